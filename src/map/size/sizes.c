#include "map/size/sizes.h"

#include "map/target/orders.h"

#include <stdlib.h>

enum { TYPICAL_FANOUT = 2, REPEATER_FANOUT = 10, HEAVY_FANOUT = 40, SLEW_ROUNDS = 3 };
enum { MOST_SWAPS = 15 }; // as many as six inputs have pairs
// The share of a slew that shows in the delay of the next cell.
static const float SLEW_IN_DELAY = 0.3F;
// Leakage adds up to this share of a small cell's area, which is less than any two sizes differ by.
static const float LEAKAGE_SHARE = 0.01F;
// A size must beat each smaller one by this much in some respect to be worth trying.
static const float LEAST_LEAD = 0.97F;

// The mean over the output's edges of the slowest arc from the input.
static ArcSample mean_sample(const Sizes *sizes, uint32_t function, uint32_t input, float load) {
  const TimedPin *pin = sizes->model->cells->functions[function].output;
  ArcSample slowest[EDGES] = {0}, mean = {0};
  for (uint32_t i = 0; i < pin->arc_count; i++) {
    const TimingArc *arc = &pin->arcs[i];
    if (arc->input != input)
      continue;
    ArcSample sample = arc_sample(pin, arc, sizes->typical_slew, axis_place(&pin->loads, load));
    if (sample.delay.value > slowest[arc->to].delay.value)
      slowest[arc->to] = sample;
  }
  mean.delay.value = (slowest[RISE].delay.value + slowest[FALL].delay.value) / 2;
  mean.slew.value = max_float((slowest[RISE].slew.value + slowest[FALL].slew.value) / 2, 0);
  return mean;
}

float sizes_stage_delay(const Sizes *sizes, uint32_t function, uint32_t input, float load) {
  ArcSample sample = mean_sample(sizes, function, input, load);
  return sample.delay.value + SLEW_IN_DELAY * (sample.slew.value - sizes->typical_slew);
}

static bool is_sizable(const CellLibrary *library, uint32_t function) {
  const Cell *cell = library_cell_of(library, function);
  return cell->input_count && cell->input_count <= CELL_TABLE_INPUTS &&
         cell->pin_count == cell->input_count + 1;
}

// The smallest cell with these many inputs, or else any. NOT_FOUND if the library has no logic.
static uint32_t smallest_gate(const CellLibrary *library, uint32_t inputs) {
  uint32_t best = NOT_FOUND;
  for (uint32_t function = 0; function < library->function_count; function++) {
    const Cell *cell = library_cell_of(library, function);
    const Cell *rival = best == NOT_FOUND ? NULL : library_cell_of(library, best);
    if (cell->input_count && !cell->dont_use &&
        (!rival || (cell->input_count == inputs &&
                    (rival->input_count != inputs || cell->area < rival->area))))
      best = function;
  }
  return best;
}

static void find_typical(Sizes *sizes, const CellLibrary *library) {
  const TimedCells *cells = sizes->model->cells;
  uint32_t gate = smallest_gate(library, 2);
  const float *capacitances = cells->functions[gate].inputs->load.capacitances;
  sizes->typical_load = (capacitances[RISE] + capacitances[FALL]) / 2 + wire_load(cells, 1);
  float load = sizes->typical_load;
  for (int round = 0; round < SLEW_ROUNDS; round++)
    sizes->typical_slew = mean_sample(sizes, gate, 0, (TYPICAL_FANOUT + 1) * load).slew.value;
  float added = sizes_stage_delay(sizes, gate, 0, (TYPICAL_FANOUT + 1) * load) -
                sizes_stage_delay(sizes, gate, 0, TYPICAL_FANOUT * load);
  sizes->typical_resistance =
      (load > 0 ? added / load : 0) + wire_resistance(cells, TYPICAL_FANOUT);
  float area = (float)library_cell_of(library, smallest_gate(library, 1))->area;
  sizes->unit_area = area > 0 ? area : 1;
}

static void price_cells(Sizes *sizes, const CellLibrary *library) {
  double usual = library_cell_of(library, smallest_gate(library, 2))->leakage;
  for (uint32_t function = 0; function < library->function_count; function++) {
    const Cell *cell = library_cell_of(library, function);
    double leakage = cell->leakage > 0 ? cell->leakage / (cell->leakage + usual) : 0;
    sizes->variants[function].area =
        (float)(cell->area + (1 + leakage) * LEAKAGE_SHARE * sizes->unit_area);
  }
}

// A size by what speaks against it; less is better in each.
enum { BY_INPUTS, BY_LIGHT_DELAY, BY_HEAVY_DELAY, BY_LIMIT, RESPECTS };

typedef struct {
  Variant variant;
  float area, respects[RESPECTS];
} Candidate;

static Candidate candidate_of(const Sizes *sizes, uint32_t function) {
  const TimedFunction *timed = &sizes->model->cells->functions[function];
  Candidate candidate = {.variant.function = function, .area = sizes->variants[function].area};
  for (uint32_t i = 0; i < timed->input_count; i++) {
    candidate.respects[BY_INPUTS] += timed->inputs[i].load.capacitances[RISE];
    candidate.respects[BY_LIGHT_DELAY] +=
        mean_sample(sizes, function, i, sizes->typical_load).delay.value;
    candidate.respects[BY_HEAVY_DELAY] +=
        sizes_stage_delay(sizes, function, i, HEAVY_FANOUT * sizes->typical_load);
  }
  candidate.respects[BY_LIMIT] = 1 / timed->output->max_load;
  return candidate;
}

static int by_area(const void *left, const void *right) {
  const Candidate *a = left, *b = right;
  if (a->area != b->area)
    return a->area < b->area ? -1 : 1;
  return a->variant.function < b->variant.function ? -1 : 1;
}

static bool is_outdone(const Candidate *candidate, const Candidate *smaller) {
  for (int i = 0; i < RESPECTS; i++)
    if (candidate->respects[i] < smaller->respects[i] * LEAST_LEAD)
      return false;
  return true;
}

// Finds an order of the candidate's inputs in which it has this table.
static bool find_order(const CellLibrary *library, uint64_t table, uint32_t size,
                       Variant *variant) {
  uint64_t own = library->functions[variant->function].table;
  if (__builtin_popcountll(own) != __builtin_popcountll(table))
    return false;
  Orders orders = orders_of(own, size);
  while (orders.table != table)
    if (!next_order(&orders))
      return false;
  for (uint32_t variable = 0; variable < size; variable++)
    variant->inputs[orders.inputs[variable]] = (uint8_t)variable;
  return true;
}

// `all` has the usable cells, the smallest first.
static void list_sizes(Scope *scope, const CellLibrary *library, const Candidate *all,
                       uint32_t count, uint32_t function, Variants *variants) {
  enum { MOST_SIZES = 24 };
  Candidate kept[MOST_SIZES];
  uint32_t size = library_cell_of(library, function)->input_count, found = 0;
  for (uint32_t i = 0; i < count && found < MOST_SIZES; i++) {
    if (library_cell_of(library, all[i].variant.function)->input_count != size)
      continue;
    kept[found] = all[i];
    bool is_new =
        find_order(library, library->functions[function].table, size, &kept[found].variant);
    for (uint32_t j = 0; is_new && j < found; j++)
      is_new = !is_outdone(&kept[found], &kept[j]);
    found += is_new;
  }
  Variant *sizes = NEW_ARRAY(scope, Variant, found);
  for (uint32_t i = 0; i < found; i++)
    sizes[i] = kept[i].variant;
  variants->sizes = sizes;
  variants->size_count = found;
}

// Those that exchange two pins, or two pairs of pins that cannot be exchanged singly.
static void list_swaps(Scope *scope, const CellLibrary *library, uint32_t function,
                       Variants *variants) {
  uint64_t table = library->functions[function].table;
  Orders orders = orders_of(table, library_cell_of(library, function)->input_count);
  Variant swaps[MOST_SWAPS];
  uint32_t count = 0;
  while (count < MOST_SWAPS && next_order(&orders)) {
    if (orders.table != table)
      continue;
    uint32_t moved = 0, exchangeable = 0;
    bool is_exchange = true;
    for (uint32_t i = 0; i < orders.size; i++) {
      Word swapped = table;
      is_exchange &= orders.inputs[orders.inputs[i]] == i;
      if (orders.inputs[i] <= i)
        continue;
      table_swap(&swapped, 1, i, orders.inputs[i]);
      moved++;
      exchangeable += swapped == table;
    }
    if (!is_exchange || moved > 2 || (moved == 2 && exchangeable))
      continue;
    swaps[count].function = function;
    memcpy(swaps[count++].inputs, orders.inputs, CELL_TABLE_INPUTS);
  }
  variants->swaps = copy_block(scope, swaps, count, sizeof *swaps);
  variants->swap_count = count;
}

// By the product of area and delay, in which the load on its own driver counts.
static uint32_t best_repeater(const Sizes *sizes, const CellLibrary *library, const Candidate *all,
                              uint32_t count, uint64_t table) {
  uint32_t best = NOT_FOUND;
  float least = NO_LIMIT;
  for (const Candidate *candidate = all; candidate < all + count; candidate++) {
    uint32_t function = candidate->variant.function;
    if (library_cell_of(library, function)->input_count != 1 ||
        library->functions[function].table != table)
      continue;
    float delay = sizes_stage_delay(sizes, function, 0, REPEATER_FANOUT * sizes->typical_load) +
                  sizes->typical_resistance * candidate->respects[BY_INPUTS];
    if (best == NOT_FOUND || delay * candidate->area < least) {
      least = delay * candidate->area;
      best = function;
    }
  }
  return best;
}

const Sizes *sizes_new(Scope *scope, const LoadedModel *model, const CellLibrary *library) {
  Sizes *sizes = NEW(scope, Sizes);
  sizes->model = model;
  sizes->variants = NEW_ZEROED(scope, Variants, library->function_count);
  find_typical(sizes, library);
  price_cells(sizes, library);
  Candidate *all = NEW_ARRAY(scope, Candidate, library->function_count);
  uint32_t count = 0;
  for (uint32_t function = 0; function < library->function_count; function++)
    if (is_sizable(library, function) && !library_cell_of(library, function)->dont_use)
      all[count++] = candidate_of(sizes, function);
  qsort(all, count, sizeof *all, by_area);
  for (uint32_t function = 0; function < library->function_count; function++) {
    if (!is_sizable(library, function))
      continue;
    list_sizes(scope, library, all, count, function, &sizes->variants[function]);
    list_swaps(scope, library, function, &sizes->variants[function]);
  }
  sizes->buffer = best_repeater(sizes, library, all, count, cell_input_table(0));
  sizes->inverter = best_repeater(sizes, library, all, count, ~cell_input_table(0));
  scope_free(all);
  return sizes;
}
