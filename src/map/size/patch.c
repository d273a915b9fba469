#include "map/size/patch.h"

#include <math.h>

// Other timers differ a little, so the last of a limit on slews is left unused.
static const float SLEW_HEADROOM = 0.93F;
// In the areas of a small cell: what it costs to be beyond a limit at all, and by all of it.
static const float VIOLATION_COST = 1e3F, EXCESS_COST = 1e4F;
// Moves that gain less than this share of a small cell are rounding.
static const double LEAST_GAIN = 1e-4;
// Sizes further apart than this are reached in steps.
static const float WIDEST_STEP = 2.6F;

void window_open(Window *window, LoadedNet *loaded) {
  window->loaded = loaded;
  window->count = window->removed = 0;
}

static uint32_t window_find(const Window *window, Node node) {
  for (uint32_t i = 0; i < window->count; i++)
    if (window->nodes[i] == node)
      return i;
  return NOT_FOUND;
}

uint32_t window_add(Window *window, Node node) {
  uint32_t index = window_find(window, node);
  if (index != NOT_FOUND || window->count == WINDOW_NODES)
    return index;
  window->nodes[window->count] = node;
  window->sinks[window->count] = window->loaded->sinks[node];
  return window->count++;
}

bool window_remove(Window *window, Node gate) {
  const MappedNetwork *net = window->loaded->net;
  uint32_t count = net->gates[gate].local.count;
  uint32_t index = window->count + count < WINDOW_NODES ? window_add(window, gate) : NOT_FOUND;
  if (index >= WINDOW_NODES)
    return false;
  window->removed |= 1U << index;
  const Sinks *pins = loaded_net_pins(window->loaded, gate);
  for (uint32_t i = 0; i < count; i++)
    sinks_remove(&window->sinks[window_add(window, net_fanin(net, gate, i))], &pins[i]);
  return true;
}

void window_gather(Window *window, uint32_t index) {
  const LoadedNet *loaded = window->loaded;
  Sinks sum = NO_SINKS;
  FOR_SINKS(sink, loaded, window->nodes[index]) {
    uint32_t user = sink < OUTSIDE ? window_find(window, pin_gate(sink)) : NOT_FOUND;
    if (user == NOT_FOUND || !(window->removed >> user & 1))
      sinks_add(&sum, loaded_net_sink(loaded, sink));
  }
  window->sinks[index] = sum;
}

// Adds to the cost, and raises the lateness.
static inline void charge_sinks(const Sinks *sinks, const Signal *signal, float sharpness,
                                double *cost, float *lateness) {
  for (Transition edge = RISE; edge < EDGES; edge++) {
    double weight = sinks->weights[edge];
    float arrival = signal->arrivals[edge], slew = signal->slews[edge];
    if (weight > 0) {
      arrival += (float)((sinks->lags[edge] * slew - sinks->lag_offsets[edge]) / weight);
      *cost += weight * power_of_two(arrival * sharpness);
    }
    *cost += sinks->slew_prices[edge] * slew;
    *lateness = max_float(arrival - sinks->required[edge], *lateness);
  }
}

static inline double penalty(const Sizes *sizes, const Signal *signal, const Load *load) {
  float excess = loaded_model_excess(sizes->model, signal, load, SLEW_HEADROOM);
  return excess > 0 ? sizes->unit_area * (VIOLATION_COST + EXCESS_COST * (double)excess) : 0;
}

double sinks_cost(const Sinks *sinks, const Signal *signal, float sharpness) {
  double cost = 0;
  float lateness = 0;
  charge_sinks(sinks, signal, sharpness, &cost, &lateness);
  return cost;
}

double node_time_cost(const LoadedNet *loaded, Node node) {
  const Sinks *sinks = &loaded->sinks[node];
  return sinks_cost(sinks, &loaded->signals[node], loaded->tradeoff.sharpness) +
         penalty(loaded->sizes, &loaded->signals[node], &sinks->load);
}

void window_close(Window *window) {
  const LoadedNet *loaded = window->loaded;
  double area = 0, time = 0, penalties = 0;
  float lateness = 0;
  for (uint32_t i = 0; i < window->count; i++) {
    Node node = window->nodes[i];
    if (!node)
      continue;
    charge_sinks(&window->sinks[i], &loaded->signals[node], loaded->tradeoff.sharpness, &time,
                 &lateness);
    penalties += penalty(loaded->sizes, &loaded->signals[node], &loaded->sinks[node].load);
    if (window->removed >> i & 1 && loaded->nodes[node].rank != FURTHER_OUTPUT)
      area += loaded_net_variants(loaded, node)->area;
  }
  window->time_cost = time + penalties;
  window->penalties = penalties;
  window->cost = area + window->time_cost;
  // A limit comes before the clock.
  window->most_lateness = penalties > 0 ? NO_LIMIT : lateness + loaded->tradeoff.tolerance;
}

double window_bound(const Window *window) {
  static const double ROUNDING = 1e-5;
  return window->cost * (1 - ROUNDING) - LEAST_GAIN * window->loaded->sizes->unit_area;
}

uint32_t patch_add(Patch *patch, PatchCell cell, const Sinks *sinks) {
  patch->cells[patch->count] = cell;
  patch->sinks[WINDOW_NODES + patch->count] = sinks;
  return WINDOW_NODES + patch->count++;
}

uint32_t patch_add_copy(Patch *patch, Window *window, Node gate, const Sinks *sinks) {
  const MappedNetwork *net = window->loaded->net;
  PatchCell cell = {.function = net->gates[gate].function, .node = gate};
  for (uint32_t i = 0; i < net->gates[gate].local.count; i++)
    cell.inputs[i] =
        (uint8_t)(net_fanin(net, gate, i) ? window_find(window, net_fanin(net, gate, i))
                                          : PATCH_FALSE + net->gates[gate].local.inputs[i]);
  return patch_add(patch, cell, sinks);
}

static double patch_area(const Patch *patch, const Sizes *sizes) {
  double area = 0;
  for (uint32_t i = 0; i < patch->count; i++)
    if (patch->cells[i].rank != FURTHER_OUTPUT)
      area += sizes->variants[patch->cells[i].function].area;
  return area;
}

// As signal_of_cell, without the slopes.
static inline Signal time_cell(const TimedCells *cells, const PatchCell *cell,
                               const Signal *signals, const Load *load) {
  const TimedPin *pin = cells->functions[cell->function].output;
  Signal signal = {.arrivals = {NO_ARRIVAL, NO_ARRIVAL}, .driver = pin};
  load_with_wire(cells, load, signal.loads);
  signal.resistance = wire_resistance(cells, load->count);
  Place places[EDGES];
  for (Transition edge = RISE; edge < EDGES; edge++)
    places[edge] = axis_place(&pin->loads, signal.loads[edge]);
  for (uint32_t i = 0; i < pin->arc_count; i++) {
    const TimingArc *arc = &pin->arcs[i];
    const Signal *input = &signals[cell->inputs[arc->input]];
    ArcSample sample = arc_sample(pin, arc, input->slews[arc->from], places[arc->to]);
    signal.arrivals[arc->to] =
        max_float(arrival_at_pin(input, arc) + sample.delay.value, signal.arrivals[arc->to]);
    signal.slews[arc->to] = max_float(sample.slew.value, signal.slews[arc->to]);
  }
  return signal;
}

void patch_price(Patch *patch, const Window *window, double bound) {
  const LoadedNet *loaded = window->loaded;
  const TimedCells *cells = loaded->sizes->model->cells;
  float sharpness = loaded->tradeoff.sharpness, lateness = -NO_LIMIT;
  double cost = patch_area(patch, loaded->sizes), penalties = 0;
  patch->cost = HUGE_VAL;
  if (cost >= bound)
    return;
  Load loads[PATCH_TRUE + 1];
  Signal signals[PATCH_TRUE + 1];
  loads[PATCH_FALSE] = loads[PATCH_TRUE] = NO_LOAD;
  signals[PATCH_FALSE] = signals[PATCH_TRUE] = loaded->signals[0];
  for (uint32_t i = 0; i < window->count; i++)
    loads[i] = (patch->sinks[i] ? patch->sinks[i] : &window->sinks[i])->load;
  for (uint32_t i = 0; i < patch->count; i++) {
    const Sinks *sinks = patch->sinks[WINDOW_NODES + i];
    const TimedFunction *timed = &cells->functions[patch->cells[i].function];
    loads[WINDOW_NODES + i] = sinks ? sinks->load : NO_LOAD;
    for (uint32_t pin = 0; patch->cells[i].rank != FURTHER_OUTPUT && pin < timed->input_count;
         pin++)
      load_add(&loads[patch->cells[i].inputs[pin]], &timed->inputs[pin].load);
  }
  for (uint32_t i = 0; i < window->count; i++) {
    signals[i] = loaded->signals[window->nodes[i]];
    if (window->removed >> i & 1 || !window->nodes[i])
      continue;
    signal_reload(&signals[i], cells, &loads[i]);
    charge_sinks(patch->sinks[i] ? patch->sinks[i] : &window->sinks[i], &signals[i], sharpness,
                 &cost, &lateness);
    penalties += penalty(loaded->sizes, &signals[i], &loads[i]);
  }
  for (uint32_t cell = 0; cost < bound && cell < patch->count; cell++) {
    uint32_t i = WINDOW_NODES + cell;
    signals[i] = time_cell(cells, &patch->cells[cell], signals, &loads[i]);
    if (patch->sinks[i])
      charge_sinks(patch->sinks[i], &signals[i], sharpness, &cost, &lateness);
    penalties += penalty(loaded->sizes, &signals[i], &loads[i]);
  }
  if (cost + penalties < bound && lateness <= window->most_lateness &&
      (penalties <= 0 || window->penalties > 0))
    patch->cost = cost + penalties;
}

// `base` is the cell that the variant is one of.
static bool try_variant(Patch *patch, const Window *window, PatchCell *cell, const PatchCell *base,
                        const Variant *variant) {
  PatchCell before = *cell;
  double cost = patch->cost;
  cell->function = variant->function;
  for (uint32_t i = 0; i < CELL_TABLE_INPUTS; i++)
    cell->inputs[i] = base->inputs[variant->inputs[i]];
  patch_price(patch, window, cost);
  if (patch->cost < cost)
    return true;
  *cell = before;
  patch->cost = cost;
  return false;
}

void patch_try_sizes(Patch *patch, const Window *window, uint32_t cell) {
  const Variants *all = window->loaded->sizes->variants;
  const PatchCell base = patch->cells[cell];
  const Variants *variants = &all[base.function];
  uint32_t larger = 0;
  for (uint32_t i = 0; i < variants->size_count; i++) {
    const Variant *size = &variants->sizes[i];
    float area = all[size->function].area;
    if (size->function == base.function || (i && area * WIDEST_STEP < variants->area))
      continue;
    if (area > variants->area && (area - variants->area >= window->cost ||
                                  (larger++ && area > variants->area * WIDEST_STEP)))
      return;
    try_variant(patch, window, &patch->cells[cell], &base, size);
  }
}

void patch_try_swaps(Patch *patch, const Window *window, uint32_t cell) {
  const Variants *variants = &window->loaded->sizes->variants[patch->cells[cell].function];
  for (uint32_t i = 0; i < variants->swap_count; i++) {
    const PatchCell base = patch->cells[cell];
    try_variant(patch, window, &patch->cells[cell], &base, &variants->swaps[i]);
  }
}

static Lit input_lit(const Patch *patch, const Window *window, uint32_t input) {
  if (input >= PATCH_FALSE)
    return input - PATCH_FALSE;
  return lit_of(input < WINDOW_NODES ? window->nodes[input]
                                     : patch->cells[input - WINDOW_NODES].node);
}

void patch_build(Patch *patch, const Window *window) {
  LoadedNet *loaded = window->loaded;
  const CellLibrary *library = loaded->net->target->library;
  for (PatchCell *cell = patch->cells; cell < patch->cells + patch->count; cell++) {
    LocalFunction local = {.truth = truth_of_table(&library->functions[cell->function].table, 1),
                           .count = library_cell_of(library, cell->function)->input_count};
    for (uint32_t i = 0; i < local.count; i++)
      local.inputs[i] = input_lit(patch, window, cell->inputs[i]);
    if (cell->node)
      net_rewire(loaded->net, cell->node, &local, cell->function);
    else
      cell->node = lit_node(net_add(loaded->net, &local, cell->function));
    loaded_net_adopt(loaded, cell->node, cell->rank);
  }
}

static bool is_live_leaf(const Window *window, uint32_t index) {
  Node node = window->nodes[index];
  return node && !(window->removed >> index & 1) && !window->loaded->net->gates[node].is_dead;
}

void patch_settle(const Patch *patch, const Window *window) {
  LoadedNet *loaded = window->loaded;
  for (uint32_t i = window->count; i-- > 0;)
    if (is_live_leaf(window, i)) {
      loaded_net_gather(loaded, window->nodes[i]);
      loaded_net_time(loaded, window->nodes[i]);
    }
  for (uint32_t i = 0; i < patch->count; i++) {
    loaded_net_gather(loaded, patch->cells[i].node);
    loaded_net_time(loaded, patch->cells[i].node);
  }
  for (uint32_t i = patch->count; i-- > 0;) {
    loaded_net_gather(loaded, patch->cells[i].node);
    loaded_net_pass_back(loaded, patch->cells[i].node);
  }
  for (uint32_t i = 0; patch->count && i < window->count; i++)
    if (is_live_leaf(window, i))
      loaded_net_gather(loaded, window->nodes[i]);
}
