#include "map/target/target.h"

#include "base/random.h"
#include "map/target/orders.h"

// Wider cells have so many orders that folding them would take longer than a small run.
enum { MOST_FOLDED = 5 };

#define IN_ORDER                                                                                   \
  { 0, 1, 2, 3, 4, 5, 6, 7 }

static Time longest_delay(const Price *price, uint32_t inputs) {
  Time longest = 0;
  for (uint32_t i = 0; i < inputs; i++)
    longest = price->delays[i] > longest ? price->delays[i] : longest;
  return longest;
}

Target *target_of_tables(Scope *scope, uint32_t size) {
  return target_of_priced_tables(scope, size, model_of_tables(scope, NULL, 0));
}

Target *target_of_priced_tables(Scope *scope, uint32_t size, DelayModel model) {
  enum { SIZES = TABLE_MOST_INPUTS + 1 };
  Target *target = NEW(scope, Target);
  *target = (Target){
      .size = size, .phases = 1, .model = model, .classes = NEW_ZEROED(scope, Matches, SIZES)};
  Placement *placements = NEW_ZEROED(scope, Placement, SIZES + 1);
  Match *matches = NEW_ZEROED(scope, Match, SIZES);
  for (uint32_t inputs = 0; inputs < SIZES; inputs++) {
    const Price *price = &model.prices[inputs];
    if (inputs <= size &&
        (inputs <= 2 || price->area < 2 * price[-1].area - (Area)inputs * model.fanin_area))
      target->usual_size = inputs == target->usual_size + 1 ? inputs : target->usual_size;
    // The tables that use a constant or a single signal take it in.
    placements[inputs] = (Placement){
        .price = inputs > 1 ? *price : (Price){0}, .leaves = inputs, .variables = IN_ORDER};
    matches[inputs].placement = &placements[inputs];
    target->classes[inputs] = (Matches){.first = {&matches[inputs]},
                                        .area = placements[inputs].price.area,
                                        .delay = placements[inputs].price.delays[0]};
  }
  placements[SIZES] = (Placement){.price = target->model.prices[1], .leaves = 1};
  target->inverter = &placements[SIZES];
  return target;
}

// Inputs that can be exchanged all get the longest of their delays, so one order serves for all.
static Price symmetric_price(const Target *target, uint32_t function) {
  Price price = target->model.prices[function];
  Word table = target->library->functions[function].table;
  Orders orders = orders_of(table, library_cell_of(target->library, function)->input_count);
  while (next_order(&orders))
    for (uint32_t i = 0; orders.table == table && i < orders.size; i++)
      if (price.delays[orders.inputs[i]] > price.delays[i])
        price.delays[i] = price.delays[orders.inputs[i]];
  return price;
}

static Placement place(const Target *target, const UsableGate *gate, const Price *price,
                       const Orders *orders) {
  const Cell *cell = library_cell_of(target->library, gate->function);
  Placement placement = {.price.area = price->area * (cell->pin_count - cell->input_count),
                         .function = gate->function,
                         .leaves = gate->input_count,
                         .variables = IN_ORDER,
                         .table = orders->table};
  for (uint32_t pin = 0; pin < cell->input_count; pin++) {
    placement.pins[pin] = gate->ties[pin];
    for (uint8_t leaf = 0; leaf < gate->input_count; leaf++) {
      if (orders->inputs[leaf] != gate->ties[pin])
        continue;
      placement.pins[pin] = leaf;
      if (price->delays[pin] > placement.price.delays[leaf])
        placement.price.delays[leaf] = price->delays[pin];
    }
  }
  return placement;
}

static double unloaded_delay(const CellLibrary *library, const UsableGate *gate) {
  double sum = 0;
  for (uint32_t pin = 0; pin < library_cell_of(library, gate->function)->input_count; pin++)
    sum += library->functions[gate->function].arcs[pin].intrinsic;
  return sum;
}

// Of the cells of one function, a larger one counts only if it is faster by itself. One that is
// merely stronger would load its inputs, and is for the tools that size.
static bool is_outdone(const Target *target, const UsableGate *gate) {
  const CellLibrary *library = target->library;
  double margin = library_typical_load(library) > 0 ? 2 : 1, own = unloaded_delay(library, gate);
  Area area = target->model.prices[gate->function].area;
  for (const UsableGate *other = library->gates; other < library->gates + library->gate_count;
       other++)
    if (other->table == gate->table && target->model.prices[other->function].area < area &&
        unloaded_delay(library, other) <= margin * own)
      return true;
  return false;
}

// Most cuts match no cell. The filter says so from the first cache, which the classes do not fit.
enum { FILTER_BITS = 17 };

static inline uint32_t filter_place(Word table) {
  return (uint32_t)((table ^ table >> 29) * 0x9e3779b97f4a7c15 >> (WORD_BITS - FILTER_BITS));
}

static Matches *class_slot(const Target *target, Word table) {
  for (uint64_t at = random_mix(table);; at++) {
    Matches *slot = &target->classes[at & target->class_mask];
    if (slot->table == table || (!slot->first[0] && !slot->first[1]))
      return slot;
  }
}

static bool is_no_worse(const Placement *a, const Placement *b) {
  for (uint32_t leaf = 0; leaf < a->leaves; leaf++)
    if (a->price.delays[leaf] > b->price.delays[leaf])
      return false;
  return a->leaves <= b->leaves && a->price.area <= b->price.area;
}

typedef struct {
  Scope *scope;
  Target *target;
  Match *spare;
  uint32_t spare_count, class_count;
} Filler;

static void grow_classes(Filler *filler) {
  Target *target = filler->target;
  Matches *old = target->classes;
  size_t old_size = old ? (size_t)target->class_mask + 1 : 0;
  target->class_mask = old ? 4 * target->class_mask + 3 : (1 << 10) - 1;
  target->classes = NEW_ZEROED(filler->scope, Matches, (size_t)target->class_mask + 1);
  for (size_t i = 0; i < old_size; i++)
    if (old[i].first[0] || old[i].first[1])
      *class_slot(target, old[i].table) = old[i];
  scope_free(old);
}

static bool has_no_worse(const Target *target, Word table, const Placement *placement,
                         uint32_t negations) {
  const Matches *matches = class_slot(target, table ^ -(table & 1));
  for (const Match *match = matches->first[table & 1]; match; match = match->next)
    if (match->negations == negations && is_no_worse(match->placement, placement))
      return true;
  return false;
}

static void add_match(Filler *filler, Word table, const Placement *placement, uint32_t negations) {
  enum { MATCHES_PER_BLOCK = 4096 };
  if (has_no_worse(filler->target, table, placement, negations))
    return;
  if (2 * filler->class_count > filler->target->class_mask)
    grow_classes(filler);
  if (!filler->spare_count) {
    filler->spare = NEW_ARRAY(filler->scope, Match, MATCHES_PER_BLOCK);
    filler->spare_count = MATCHES_PER_BLOCK;
  }
  Matches *matches = class_slot(filler->target, table ^ -(table & 1));
  if (!matches->first[0] && !matches->first[1]) {
    *matches = (Matches){table ^ -(table & 1), {NULL, NULL}, INT64_MAX, INT64_MAX};
    filler->class_count++;
    uint32_t place = filter_place(matches->table);
    filler->target->class_filter[place / WORD_BITS] |= (Word)1 << place % WORD_BITS;
  }
  Match *match = &filler->spare[--filler->spare_count];
  Match **place = &matches->first[table & 1];
  while (*place && (*place)->placement->price.area < placement->price.area)
    place = &(*place)->next;
  *match = (Match){placement, *place, negations, {0}};
  *place = match;
  for (uint32_t leaf = 0; leaf < placement->leaves; leaf++)
    match->literals[leaf] = (uint8_t)(2 * placement->variables[leaf] + (negations >> leaf & 1));
  Time delay = longest_delay(&placement->price, placement->leaves);
  matches->area = placement->price.area < matches->area ? placement->price.area : matches->area;
  matches->delay = delay < matches->delay ? delay : matches->delay;
}

static const Placement *keep(Filler *filler, Placement placement) {
  Placement *kept = NEW(filler->scope, Placement);
  *kept = placement;
  return kept;
}

// The leaves to complement if these variables are. The leaves from `size` on are second ones.
static uint32_t leaf_negations(const Placement *placement, uint32_t size, uint32_t negations) {
  for (uint32_t leaf = size; leaf < placement->leaves; leaf++)
    negations |= (~negations >> placement->variables[leaf] & 1) << leaf;
  return negations;
}

// Returns NULL if another placement does as well.
static const Placement *add_matches(Filler *filler, Placement placement, uint32_t size) {
  Word table = placement.table;
  if (has_no_worse(filler->target, table, &placement, leaf_negations(&placement, size, 0)))
    return NULL;
  const Placement *kept = keep(filler, placement);
  Cost *least = &filler->target->least[size];
  *least = (Cost){min_i64(least->area, kept->price.area),
                  min_i64(least->delay, longest_delay(&kept->price, kept->leaves))};
  for (uint32_t step = 1; step <= 1U << size; step++) {
    uint32_t gray_code = (step - 1) ^ (step - 1) >> 1;
    add_match(filler, table, kept, leaf_negations(kept, size, gray_code));
    table = table_flipped(&table, min_u32((uint32_t)__builtin_ctz(step), CELL_TABLE_INPUTS - 1), 0);
  }
  return kept;
}

static bool is_binate(Truth truth, uint32_t variable) {
  Truth low = truth_cofactor(truth, variable, false), high = truth_cofactor(truth, variable, true);
  return !truth_is_false(truth_minus(low, high)) && !truth_is_false(truth_minus(high, low));
}

// Makes the last of `size` variables the complement of each other one in turn, where that gives
// the function something that the cell could not do.
// NOLINTNEXTLINE(misc-no-recursion): once per variable.
static void add_folds(Filler *filler, const Placement *placement, uint32_t size) {
  Truth truth = truth_of_table(&placement->table, 1);
  uint32_t last = size - 1;
  for (uint8_t variable = 0; variable < last && !is_binate(truth, last); variable++) {
    Truth folded = truth_mux(truth_variable(variable), truth_cofactor(truth, last, false),
                             truth_cofactor(truth, last, true));
    bool is_new = !is_binate(truth, variable) && is_binate(folded, variable);
    for (uint32_t other = 0; other < last; other++)
      is_new &= truth_depends(folded, other);
    for (uint32_t leaf = size; leaf < placement->leaves; leaf++)
      is_new &= placement->variables[leaf] != last;
    Placement fold = *placement;
    fold.variables[last] = variable;
    fold.table = folded.words[0];
    if (is_new && add_matches(filler, fold, last))
      add_folds(filler, &fold, last);
  }
}

static void add_placement(Filler *filler, Placement placement) {
  Target *target = filler->target;
  const Placement *kept = add_matches(filler, placement, placement.leaves);
  if (!kept)
    return;
  target->placements = scope_reserve(filler->scope, target->placements, &target->placement_capacity,
                                     target->placement_count + 1, sizeof kept);
  target->placements[target->placement_count++] = kept;
}

static bool is_preferred(const Placement *a, const Placement *b) {
  return !b || !b->leaves || a->price.area < b->price.area ||
         (a->price.area == b->price.area && a->price.delays[0] < b->price.delays[0]);
}

static void add_gate(Filler *filler, const UsableGate *gate) {
  Target *target = filler->target;
  Orders orders = orders_of(gate->table, gate->input_count);
  Price price = symmetric_price(target, gate->function);
  Placement first = place(target, gate, &price, &orders);
  if (gate->table == ~table_variable(0, 0) && is_preferred(&first, target->inverter))
    target->inverter = keep(filler, first);
  if (gate->input_count < 2 || is_outdone(target, gate))
    return;
  if (gate->input_count == 2 && __builtin_parityll(gate->table % 16) &&
      is_preferred(&first, &target->simplest))
    target->simplest = first;
  target->size = max_u32(target->size, gate->input_count);
  do
    add_placement(filler, place(target, gate, &price, &orders));
  while (next_order(&orders));
}

Target *target_of_cells(Scope *scope, const CellLibrary *library) {
  return target_of_priced_cells(scope, library, model_of_cells(scope, library));
}

Target *target_of_priced_cells(Scope *scope, const CellLibrary *library, DelayModel model) {
  Target *target = NEW(scope, Target);
  *target = (Target){.library = library, .phases = 2, .model = model};
  target->class_filter = NEW_ZEROED(scope, Word, (1 << FILTER_BITS) / WORD_BITS);
  Filler filler = {.scope = scope, .target = target};
  for (uint32_t size = 0; size <= CELL_TABLE_INPUTS; size++)
    target->least[size] = (Cost){NEVER, NEVER};
  grow_classes(&filler);
  add_placement(&filler, (Placement){.function = PLAIN_FALSE});
  add_placement(&filler, (Placement){.function = PLAIN_TRUE, .table = ~(Word)0});
  add_placement(&filler,
                (Placement){.function = PLAIN_WIRE, .leaves = 1, .table = table_variable(0, 0)});
  for (uint32_t gate = 0; gate < library->gate_count; gate++)
    add_gate(&filler, &library->gates[gate]);
  for (size_t i = 0; i < target->placement_count; i++)
    if (target->placements[i]->leaves > 2 && target->placements[i]->leaves <= MOST_FOLDED)
      add_folds(&filler, target->placements[i], target->placements[i]->leaves);
  for (uint32_t size = CELL_TABLE_INPUTS;
       size-- > 0;) // A size without cells must not bar its cuts.
    target->least[size] = (Cost){min_i64(target->least[size].area, target->least[size + 1].area),
                                 min_i64(target->least[size].delay, target->least[size + 1].delay)};
  return target;
}

uint32_t target_class(const Target *target, Word table, uint32_t size) {
  if (!target->library)
    return size;
  if (!table_bit(target->class_filter, filter_place(table ^ -(table & 1))))
    return NO_MATCHES;
  const Matches *matches = class_slot(target, table ^ -(table & 1));
  return matches->first[0] || matches->first[1] ? (uint32_t)(matches - target->classes)
                                                : NO_MATCHES;
}

uint32_t placement_fanins(const Target *target, const Placement *placement, const Lit *leaves,
                          Lit *fanins) {
  uint32_t count = library_cell_of(target->library, placement->function)->input_count;
  for (uint32_t pin = 0; pin < count; pin++)
    fanins[pin] = placement->pins[pin] < TIED_TO_0
                      ? leaves[placement->pins[pin]]
                      : lit_not_if(LIT_FALSE, placement->pins[pin] == TIED_TO_1);
  return count;
}
