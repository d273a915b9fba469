#include "map/catalog.h"

#include "map/ones.h"
#include "map/timing.h"

#include <stdlib.h>
#include <string.h>

enum { VARIABLES = ASSEMBLY_INPUTS, FUNCTIONS = 1 << 16 };
// Only so many of the cheapest functions go into assemblies of three cells, as the one inner
// function and as each of two. Dearer ones are seldom worth having, and these take some 10 ms.
enum { MOST_INNER = 1500, MOST_TWIN_INNER = 48 };
// Where cells are free, the cheapest assemblies are not the shortest, and grow this often more.
enum { FREE_ROUNDS = 2, MOST_FREE_TWIN_INNER = 160 };

typedef struct {
  Scope *scope;
  const Target *target;
  Area *areas;      // per function: the least so far
  uint32_t *places; // per function: 1 plus where its assembly is
  Assembly *found;
  size_t count, capacity;
} Workbench;

// The last cell of an assembly, with some of its leaves on variables and the rest on inner
// functions.
typedef struct {
  Piece piece;
  uint32_t inner;
  uint16_t cofactors[4]; // by the values of the inner functions
} Top;

static void add_assembly(Workbench *bench, const Assembly *assembly) {
  bench->found = scope_reserve(bench->scope, bench->found, &bench->capacity, bench->count + 1,
                               sizeof(Assembly));
  bench->found[bench->count++] = *assembly;
}

static void append_pieces(Assembly *assembly, const Assembly *inner) {
  uint8_t offset = (uint8_t)assembly->count;
  for (uint32_t i = 0; i < inner->count; i++) {
    Piece *piece = &assembly->pieces[assembly->count++];
    *piece = inner->pieces[i];
    for (uint32_t leaf = 0; leaf < piece->placement->leaves; leaf++)
      if (piece->leaves[leaf] >= FIRST_PIECE)
        piece->leaves[leaf] += offset;
  }
}

static void keep(Workbench *bench, const Top *top, const Assembly *const inner[2],
                 uint16_t function, Area area) {
  Assembly assembly = {.table = function * (Word)0x0001000100010001, .area = area};
  Piece last = top->piece;
  for (uint32_t i = 0; i < top->inner && i < 2; i++) {
    if (assembly.count + inner[i]->count >= MOST_PIECES)
      return;
    append_pieces(&assembly, inner[i]);
    last.leaves[last.placement->leaves - top->inner + i] =
        (uint8_t)(FIRST_PIECE + assembly.count - 1);
  }
  assembly.pieces[assembly.count++] = last;
  bench->areas[function] = area;
  if (bench->places[function]) {
    bench->found[bench->places[function] - 1] = assembly;
    return;
  }
  add_assembly(bench, &assembly);
  bench->places[function] = (uint32_t)bench->count;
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

static void try_top(Workbench *bench, const Top *top, const Assembly *inners, size_t count) {
  static const Assembly nothing = {0};
  for (size_t j = 0; j < (top->inner == 2 ? count : 1); j++) {
    const Assembly *second = top->inner == 2 ? &inners[j] : &nothing;
    uint16_t low = choose(second->table, top->cofactors[2], top->cofactors[0]);
    uint16_t high = choose(second->table, top->cofactors[3], top->cofactors[1]);
    Area rest = top->piece.placement->price.area + second->area;
    for (size_t i = 0; i < (top->inner == 2 ? j : top->inner ? count : 1); i++) {
      const Assembly *first = top->inner ? &inners[i] : &nothing;
      uint16_t function = choose(first->table, high, low);
      if (rest + first->area < bench->areas[function])
        keep(bench, top, (const Assembly *[]){first, second}, function, rest + first->area);
    }
  }
}

static void try_placement(Workbench *bench, const Placement *placement, uint32_t inner,
                          const Assembly *inners, size_t count) {
  for (uint32_t variables = 0; variables < 1 << VARIABLES; variables++)
    if (placement->function < PLAIN_WIRE && count_ones(variables) + inner == placement->leaves) {
      Top top = top_of(placement, variables, inner);
      try_top(bench, &top, inners, count);
    }
}

static void try_placements(Workbench *bench, uint32_t inner, const Assembly *inners, size_t count) {
  try_placement(bench, bench->target->inverter, inner, inners, count);
  for (size_t i = 0; i < bench->target->placement_count; i++)
    try_placement(bench, bench->target->placements[i], inner, inners, count);
}

// No two assemblies compare equal, so that every qsort gives the same order.
static int by_area(const void *left, const void *right) {
  const Assembly *a = left, *b = right;
  if (a->area != b->area)
    return a->area < b->area ? -1 : 1;
  return (a->table > b->table) - (a->table < b->table);
}

static Assembly *sorted_copy(const Workbench *bench) {
  Assembly *copy = NEW_ARRAY(bench->scope, Assembly, bench->count);
  memcpy(copy, bench->found, bench->count * sizeof(Assembly));
  qsort(copy, bench->count, sizeof(Assembly), by_area);
  return copy;
}

static void try_cheapest(Workbench *bench, uint32_t inner, size_t most) {
  try_placements(bench, inner, sorted_copy(bench), bench->count < most ? bench->count : most);
}

static bool has_free_cells(const Target *target) {
  for (const UsableGate *gate = target->library->gates;
       gate < target->library->gates + target->library->gate_count; gate++)
    if (gate->table != table_variable(0, 0) && gate->input_count &&
        !cell_area(library_cell_of(target->library, gate->function)))
      return true;
  return false;
}

static void add_wide_cells(Workbench *bench) {
  const Target *target = bench->target;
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
      add_assembly(bench,
                   &(Assembly){best->table, best->price.area, {{best, {0, 1, 2, 3, 4, 5}}}, 1});
  }
}

// How many inputs it has, or 0 unless its cells use just those, the first ones, and all of them.
static uint32_t shelf_of(const Assembly *assembly) {
  uint32_t used = 0, needed = 0;
  for (const Piece *piece = assembly->pieces; piece < assembly->pieces + assembly->count; piece++)
    for (uint32_t leaf = 0; leaf < piece->placement->leaves; leaf++)
      used |= (1U << piece->leaves[leaf]) % (1 << FIRST_PIECE);
  for (uint32_t input = 0; input < CELL_TABLE_INPUTS; input++)
    needed |= (uint32_t)table_depends(&assembly->table, 1, input) << input;
  return used == needed && !(used & (used + 1)) ? count_ones(used) : 0;
}

static Catalog *shelve(Scope *scope, const Assembly *sorted, size_t count) {
  Catalog *catalog = NEW(scope, Catalog);
  for (size_t i = 0; i < count; i++)
    catalog->shelves[shelf_of(&sorted[i])].count++;
  for (Shelf *shelf = catalog->shelves; shelf <= catalog->shelves + CELL_TABLE_INPUTS; shelf++)
    *shelf = (Shelf){NEW_ARRAY(scope, Assembly, shelf->count),
                     NEW_ZEROED(scope, Word, shelf->count + SIMD_BLOCK_WORDS), 0};
  for (size_t i = 0; i < count; i++) {
    Shelf *shelf = &catalog->shelves[shelf_of(&sorted[i])];
    shelf->assemblies[shelf->count] = sorted[i];
    shelf->tables[shelf->count++] = sorted[i].table;
  }
  catalog->shelves[0].count = 0;
  return catalog;
}

Catalog *catalog_new(Scope *scope, const Target *target) {
  Scope *work = scope_child(scope);
  Workbench bench = {.scope = work,
                     .target = target,
                     .areas = NEW_ARRAY(work, Area, FUNCTIONS),
                     .places = NEW_ZEROED(work, uint32_t, FUNCTIONS)};
  for (uint32_t function = 0; function < FUNCTIONS; function++)
    bench.areas[function] = NEVER;
  bench.areas[0] = bench.areas[FUNCTIONS - 1] = 0;
  for (uint32_t variable = 0; variable < VARIABLES; variable++)
    bench.areas[(uint16_t)table_variable(variable, 0)] = 0;

  try_placements(&bench, 0, NULL, 0);
  size_t singles = bench.count;
  const Assembly *single = sorted_copy(&bench);
  try_placements(&bench, 1, single, singles);
  try_cheapest(&bench, 1, MOST_INNER);
  try_placements(&bench, 2, single, singles < MOST_TWIN_INNER ? singles : MOST_TWIN_INNER);
  bool any_free = has_free_cells(target);
  for (int round = 0; any_free && round < FREE_ROUNDS; round++) {
    try_cheapest(&bench, 2, MOST_FREE_TWIN_INNER);
    try_cheapest(&bench, 1, MOST_INNER);
  }
  add_wide_cells(&bench);
  Catalog *catalog = shelve(scope, sorted_copy(&bench), bench.count);
  catalog->has_free_cells = any_free;
  scope_release(work);
  return catalog;
}

uint32_t shelf_count_below(const Shelf *shelf, Area area) {
  uint32_t low = 0;
  for (uint32_t high = shelf->count; low < high;) {
    uint32_t middle = (low + high) / 2;
    if (shelf->assemblies[middle].area < area)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

Time assembly_arrival(const Assembly *assembly, const Time *arrivals) {
  Time times[MOST_PIECES] = {0};
  for (uint32_t i = 0; i < assembly->count; i++) {
    const Piece *piece = &assembly->pieces[i];
    for (uint32_t leaf = 0; leaf < piece->placement->leaves; leaf++) {
      uint32_t source = piece->leaves[leaf];
      Time arrival = source < FIRST_PIECE ? arrivals[source] : times[source - FIRST_PIECE];
      times[i] = max_i64(times[i], arrival + piece->placement->price.delays[leaf]);
    }
  }
  return times[assembly->count - 1];
}
