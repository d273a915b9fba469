#include "map/target/supergates.h"

#include "base/bits.h"
#include "timing/constraints.h"

#include <stdlib.h>

enum { VARIABLES = SUPERGATE_INPUTS, FUNCTIONS = 1 << 16 };
// Only so many of the cheapest functions go into supergates of three cells, as the one inner
// function and as each of two. Dearer ones are seldom worth having, and these take some 10 ms.
enum { MOST_INNER = 1500, MOST_TWIN_INNER = 48 };
// Where cells are free, the cheapest supergates are not the shortest, and grow this often more.
enum { FREE_ROUNDS = 2, MOST_FREE_TWIN_INNER = 160 };

typedef struct {
  Scope *scope;
  const Target *target;
  Area *areas;      // per function: the least so far
  uint32_t *places; // per function: 1 plus where its supergate is
  Supergate *found;
  size_t count, capacity;
} Builder;

// The last cell of a supergate, with some of its leaves on variables and the rest on inner
// functions.
typedef struct {
  Piece piece;
  uint32_t inner;
  uint16_t cofactors[4]; // by the values of the inner functions
} Top;

static void add_supergate(Builder *builder, const Supergate *supergate) {
  builder->found = scope_reserve(builder->scope, builder->found, &builder->capacity,
                                 builder->count + 1, sizeof(Supergate));
  builder->found[builder->count++] = *supergate;
}

static void append_pieces(Supergate *supergate, const Supergate *inner) {
  uint8_t offset = (uint8_t)supergate->count;
  for (uint32_t i = 0; i < inner->count; i++) {
    Piece *piece = &supergate->pieces[supergate->count++];
    *piece = inner->pieces[i];
    for (uint32_t leaf = 0; leaf < piece->placement->leaves; leaf++)
      if (piece->leaves[leaf] >= FIRST_PIECE)
        piece->leaves[leaf] += offset;
  }
}

static void keep(Builder *builder, const Top *top, const Supergate *const inner[2],
                 uint16_t function, Area area) {
  Supergate supergate = {.table = function * (Word)0x0001000100010001, .area = area};
  Piece last = top->piece;
  for (uint32_t i = 0; i < top->inner && i < 2; i++) {
    if (supergate.count + inner[i]->count >= MOST_PIECES)
      return;
    append_pieces(&supergate, inner[i]);
    last.leaves[last.placement->leaves - top->inner + i] =
        (uint8_t)(FIRST_PIECE + supergate.count - 1);
  }
  supergate.pieces[supergate.count++] = last;
  builder->areas[function] = area;
  if (builder->places[function]) {
    builder->found[builder->places[function] - 1] = supergate;
    return;
  }
  add_supergate(builder, &supergate);
  builder->places[function] = (uint32_t)builder->count;
}

// Placements come in all orders of their leaves, so the variables can be taken in rising order.
static Top top_of(const Placement *placement, uint32_t variables, uint32_t inner) {
  Top top = {.piece.placement = placement, .inner = inner};
  uint32_t count = 0;
  for (uint32_t variable = 0; variable < VARIABLES; variable++)
    if (variables >> variable & 1)
      top.piece.leaves[count++] = (uint8_t)variable;
  for (uint32_t values = 0; values < 1U << (VARIABLES + inner); values++) {
    uint32_t minterm = values >> VARIABLES << count;
    for (uint32_t leaf = 0; leaf < count; leaf++)
      minterm |= (values >> top.piece.leaves[leaf] & 1) << leaf;
    top.cofactors[values >> VARIABLES] |=
        (uint16_t)((placement->table >> minterm & 1) << values % (1 << VARIABLES));
  }
  return top;
}

static uint16_t choose(Word select, uint16_t then, uint16_t otherwise) {
  return (uint16_t)(otherwise ^ (select & (then ^ otherwise)));
}

static void try_top(Builder *builder, const Top *top, const Supergate *inners, size_t count) {
  static const Supergate nothing = {0};
  for (size_t j = 0; j < (top->inner == 2 ? count : 1); j++) {
    const Supergate *second = top->inner == 2 ? &inners[j] : &nothing;
    uint16_t low = choose(second->table, top->cofactors[2], top->cofactors[0]);
    uint16_t high = choose(second->table, top->cofactors[3], top->cofactors[1]);
    Area rest = top->piece.placement->price.area + second->area;
    for (size_t i = 0; i < (top->inner == 2 ? j : top->inner ? count : 1); i++) {
      const Supergate *first = top->inner ? &inners[i] : &nothing;
      uint16_t function = choose(first->table, high, low);
      if (rest + first->area < builder->areas[function])
        keep(builder, top, (const Supergate *[]){first, second}, function, rest + first->area);
    }
  }
}

static void try_placement(Builder *builder, const Placement *placement, uint32_t inner,
                          const Supergate *inners, size_t count) {
  for (uint32_t variables = 0; variables < 1 << VARIABLES; variables++)
    if (placement->function < PLAIN_WIRE && count_ones(variables) + inner == placement->leaves) {
      Top top = top_of(placement, variables, inner);
      try_top(builder, &top, inners, count);
    }
}

static void try_placements(Builder *builder, uint32_t inner, const Supergate *inners,
                           size_t count) {
  try_placement(builder, builder->target->inverter, inner, inners, count);
  for (size_t i = 0; i < builder->target->placement_count; i++)
    try_placement(builder, builder->target->placements[i], inner, inners, count);
}

typedef struct {
  Area area;
  Word table;
  size_t place;
} SortKey;

// No two supergates compare equal, so that every qsort gives the same order.
static int by_area(const void *left, const void *right) {
  const SortKey *a = left, *b = right;
  if (a->area != b->area)
    return a->area < b->area ? -1 : 1;
  return (a->table > b->table) - (a->table < b->table);
}

static SortKey *sorted_keys(const Builder *builder) {
  SortKey *keys = NEW_ARRAY(builder->scope, SortKey, builder->count);
  for (size_t i = 0; i < builder->count; i++)
    keys[i] = (SortKey){builder->found[i].area, builder->found[i].table, i};
  qsort(keys, builder->count, sizeof *keys, by_area);
  return keys;
}

// The smallest `most`.
static Supergate *sorted_copy(const Builder *builder, size_t most) {
  SortKey *keys = sorted_keys(builder);
  Supergate *copy = NEW_ARRAY(builder->scope, Supergate, most);
  for (size_t i = 0; i < most; i++)
    copy[i] = builder->found[keys[i].place];
  scope_free(keys);
  return copy;
}

static void try_cheapest(Builder *builder, uint32_t inner, size_t most) {
  size_t count = builder->count < most ? builder->count : most;
  try_placements(builder, inner, sorted_copy(builder, count), count);
}

static bool has_free_cells(const Target *target) {
  for (const UsableGate *gate = target->library->gates;
       gate < target->library->gates + target->library->gate_count; gate++)
    if (gate->table != table_variable(0, 0) && gate->input_count &&
        !cell_area(library_cell_of(target->library, gate->function)))
      return true;
  return false;
}

static void add_wide_cells(Builder *builder) {
  const Target *target = builder->target;
  for (size_t i = 0; i < target->placement_count; i++) {
    const Placement *placement = target->placements[i];
    if (placement->leaves <= VARIABLES)
      continue;
    const Match *match = target_first_match(
        target, target_class(target, placement->table, placement->leaves), placement->table, false);
    const Placement *best = NULL;
    for (; match; match = match->next)
      if (!match->negations && (!best || match->placement->price.area < best->price.area))
        best = match->placement;
    if (best == placement)
      add_supergate(builder,
                    &(Supergate){best->table, best->price.area, {{best, {0, 1, 2, 3, 4, 5}}}, 1});
  }
}

// How many inputs it has, or 0 unless its cells use just those, the first ones, and all of them.
static uint32_t list_of(const Supergate *supergate) {
  uint32_t used = 0, needed = 0;
  for (const Piece *piece = supergate->pieces; piece < supergate->pieces + supergate->count;
       piece++)
    for (uint32_t leaf = 0; leaf < piece->placement->leaves; leaf++)
      used |= (1U << piece->leaves[leaf]) % (1 << FIRST_PIECE);
  for (uint32_t input = 0; input < CELL_TABLE_INPUTS; input++)
    needed |= (uint32_t)table_depends(&supergate->table, 1, input) << input;
  return used == needed && !(used & (used + 1)) ? count_ones(used) : 0;
}

// Only the useful ones are sorted and kept.
static Supergates *make_lists(Scope *scope, Builder *builder) {
  Supergates *supergates = NEW(scope, Supergates);
  size_t count = 0;
  for (size_t i = 0; i < builder->count; i++) {
    uint32_t list = list_of(&builder->found[i]);
    builder->found[count] = builder->found[i];
    supergates->lists[list].count += list != 0;
    count += list != 0;
  }
  builder->count = count;
  for (SupergateList *list = supergates->lists; list <= supergates->lists + CELL_TABLE_INPUTS;
       list++)
    *list = (SupergateList){NEW_ARRAY(scope, Supergate, list->count),
                            NEW_ZEROED(scope, Word, list->count + SIMD_BLOCK_WORDS), 0};
  const SortKey *keys = sorted_keys(builder);
  for (size_t i = 0; i < count; i++) {
    const Supergate *supergate = &builder->found[keys[i].place];
    SupergateList *list = &supergates->lists[list_of(supergate)];
    list->supergates[list->count] = *supergate;
    list->tables[list->count++] = supergate->table;
  }
  return supergates;
}

Supergates *supergates_new(Scope *scope, const Target *target) {
  Scope *work = scope_child(scope);
  Builder builder = {.scope = work,
                     .target = target,
                     .areas = NEW_ARRAY(work, Area, FUNCTIONS),
                     .places = NEW_ZEROED(work, uint32_t, FUNCTIONS)};
  for (uint32_t function = 0; function < FUNCTIONS; function++)
    builder.areas[function] = NEVER;
  builder.areas[0] = builder.areas[FUNCTIONS - 1] = 0;
  for (uint32_t variable = 0; variable < VARIABLES; variable++)
    builder.areas[(uint16_t)table_variable(variable, 0)] = 0;

  try_placements(&builder, 0, NULL, 0);
  size_t singles = builder.count;
  const Supergate *single = sorted_copy(&builder, singles);
  try_placements(&builder, 1, single, singles);
  try_cheapest(&builder, 1, MOST_INNER);
  try_placements(&builder, 2, single, singles < MOST_TWIN_INNER ? singles : MOST_TWIN_INNER);
  bool any_free = has_free_cells(target);
  for (int round = 0; any_free && round < FREE_ROUNDS; round++) {
    try_cheapest(&builder, 2, MOST_FREE_TWIN_INNER);
    try_cheapest(&builder, 1, MOST_INNER);
  }
  add_wide_cells(&builder);
  Supergates *supergates = make_lists(scope, &builder);
  supergates->has_free_cells = any_free;
  scope_release(work);
  return supergates;
}

uint32_t supergates_below(const SupergateList *list, Area area) {
  uint32_t low = 0;
  for (uint32_t high = list->count; low < high;) {
    uint32_t middle = (low + high) / 2;
    if (list->supergates[middle].area < area)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

Time supergate_arrival(const Supergate *supergate, const Time *arrivals) {
  Time times[MOST_PIECES] = {0};
  for (uint32_t i = 0; i < supergate->count; i++) {
    const Piece *piece = &supergate->pieces[i];
    for (uint32_t leaf = 0; leaf < piece->placement->leaves; leaf++) {
      uint32_t source = piece->leaves[leaf];
      Time arrival = source < FIRST_PIECE ? arrivals[source] : times[source - FIRST_PIECE];
      times[i] = max_i64(times[i], arrival + piece->placement->price.delays[leaf]);
    }
  }
  return times[supergate->count - 1];
}
