#include "map/size/fanouts.h"

#include "map/target/compose.h"

#include <math.h>

enum { MOST_LISTED = 48, MOST_RELATIVES = 3, MOST_SIBLINGS_SEEN = 12 };
// Single sinks are moved only between nets that pay this share of a small cell for their time.
static const double LEAST_EXCHANGE_COST = 0.05;

typedef struct {
  SinkId id;
  double urgency;
} Listed;

// Those that may move, the most urgent for their load first.
static uint32_t list_sinks(const LoadedNet *loaded, Node node, Listed *list) {
  const Signal *signal = &loaded->signals[node];
  double growth[EDGES];
  for (Transition edge = RISE; edge < EDGES; edge++)
    growth[edge] = power_of_two(signal->arrivals[edge] * loaded->tradeoff.sharpness);
  uint32_t count = 0;
  FOR_SINKS(sink, loaded, node) {
    if (count == MOST_LISTED)
      break;
    if (!loaded_net_may_move(loaded, node, sink))
      continue;
    const Sinks *sinks = loaded_net_sink(loaded, sink);
    Listed listed = {sink,
                     (sinks->weights[RISE] * growth[RISE] + sinks->weights[FALL] * growth[FALL]) /
                         (1 + sinks->load.capacitances[RISE] /
                                  max_float(loaded->sizes->typical_load, 1 / NO_LIMIT))};
    uint32_t at = count++;
    for (; at && list[at - 1].urgency < listed.urgency; at--)
      list[at] = list[at - 1];
    list[at] = listed;
  }
  return count;
}

// Puts a node into the window, to be sized if it can be.
static void open_driver(Window *window, Node node) {
  if (!loaded_net_is_sizable(window->loaded, node) || !window_remove(window, node))
    window_add(window, node);
}

// Returns the driver's number in the patch, where it has these sinks.
static uint32_t add_driver(Patch *patch, Window *window, Node node, const Sinks *sinks) {
  uint32_t index = window_add(window, node);
  if (window->removed >> index & 1)
    return patch_add_copy(patch, window, node, sinks);
  patch->sinks[index] = sinks;
  return index;
}

typedef enum { BY_BUFFER, BY_COPY, BY_INVERTERS, SPLIT_KINDS } SplitKind;

typedef struct {
  Patch patch;
  Sinks kept, moved;
  uint32_t first_moved;
} Split;

// The size that is the cheapest for these sinks, if its driver were a typical one.
static uint32_t repeater_for(const LoadedNet *loaded, uint32_t function, const Sinks *sinks,
                             double price) {
  const Sizes *sizes = loaded->sizes;
  const Variants *variants = &sizes->variants[function];
  float load = sinks->load.capacitances[RISE] + wire_load(sizes->model->cells, sinks->load.count);
  double least = HUGE_VAL;
  for (const Variant *size = variants->sizes; size < variants->sizes + variants->size_count;
       size++) {
    double area = sizes->variants[size->function].area;
    if (area >= least)
      break;
    const TimedFunction *timed = &sizes->model->cells->functions[size->function];
    double cost =
        area + price * (sizes_stage_delay(sizes, size->function, 0, load) +
                        sizes->typical_resistance * timed->inputs->load.capacitances[RISE]);
    if (cost < least && 2 * load < timed->output->max_load) {
      least = cost;
      function = size->function;
    }
  }
  return function;
}

static void plan_split(Split *split, Window *window, Node node, SplitKind kind) {
  const LoadedNet *loaded = window->loaded;
  const Sizes *sizes = loaded->sizes;
  Patch *patch = &split->patch;
  *patch = (Patch){0};
  uint32_t driver = add_driver(patch, window, node, &split->kept);
  if (kind == BY_COPY) {
    patch->cells[patch_add_copy(patch, window, node, &split->moved) - WINDOW_NODES].node = 0;
    return;
  }
  float sharpness = loaded->tradeoff.sharpness;
  double price = sinks_cost(&split->moved, &loaded->signals[node], sharpness) * sharpness * LN_2;
  if (kind == BY_INVERTERS)
    driver = patch_add(
        patch,
        (PatchCell){sizes->variants[sizes->inverter].sizes->function, .inputs = {(uint8_t)driver}},
        NULL);
  uint32_t function = kind == BY_BUFFER ? sizes->buffer : sizes->inverter;
  patch_add(patch,
            (PatchCell){repeater_for(loaded, function, &split->moved, price),
                        .inputs = {(uint8_t)driver}},
            &split->moved);
}

// Leaves the best way to split in `best`, at the sizes that are there. The node keeps none of the
// listed sinks, or the most urgent 1, 2, 4 and so on.
static void choose_split(Split *best, Window *window, Node node, SplitKind kind, const Listed *list,
                         uint32_t count) {
  const LoadedNet *loaded = window->loaded;
  Split split = {.moved = NO_SINKS};
  best->patch = (Patch){.cost = HUGE_VAL};
  uint32_t place = 1;
  while (2 * place < count)
    place *= 2;
  for (split.first_moved = count;; place /= 2) {
    while (split.first_moved > place)
      sinks_add(&split.moved, loaded_net_sink(loaded, list[--split.first_moved].id));
    split.kept = loaded->sinks[node];
    sinks_remove(&split.kept, &split.moved);
    if (split.moved.load.count && (split.kept.load.count || kind != BY_COPY)) {
      plan_split(&split, window, node, kind);
      patch_price(&split.patch, window, best->patch.cost);
      if (split.patch.cost < best->patch.cost)
        *best = split;
    }
    if (!place)
      break;
  }
  for (uint32_t i = 0; best->patch.cost < HUGE_VAL && i < PATCH_NODES; i++)
    if (best->patch.sinks[i])
      best->patch.sinks[i] = best->patch.sinks[i] == &split.kept ? &best->kept : &best->moved;
}

static bool has_split(const Window *window, SplitKind kind) {
  const Sizes *sizes = window->loaded->sizes;
  return kind == BY_COPY     ? window->removed
         : kind == BY_BUFFER ? sizes->buffer != NOT_FOUND
                             : sizes->buffer == NOT_FOUND && sizes->inverter != NOT_FOUND;
}

// What a split could save at the very most.
static double split_prospect(const LoadedNet *loaded, Node node) {
  double prospect = node_time_cost(loaded, node);
  if (!loaded_net_is_sizable(loaded, node))
    return prospect;
  const Variants *variants = loaded_net_variants(loaded, node);
  return prospect + variants->area - loaded->sizes->variants[variants->sizes->function].area;
}

uint32_t fanouts_split(LoadedNet *loaded, Node node) {
  const Sizes *sizes = loaded->sizes;
  if (loaded->sinks[node].load.capacitances[RISE] <= 2 * sizes->typical_load &&
      loaded->sinks[node].load.count <= 2 &&
      loaded_model_excess(sizes->model, &loaded->signals[node], &loaded->sinks[node].load, 1) <= 0)
    return 0;
  if (split_prospect(loaded, node) <= sizes->unit_area)
    return 0;
  Listed list[MOST_LISTED];
  uint32_t count = list_sinks(loaded, node, list);
  Window window;
  window_open(&window, loaded);
  open_driver(&window, node);
  window_close(&window);
  Split splits[SPLIT_KINDS], *best = NULL;
  for (SplitKind kind = 0; count && kind < SPLIT_KINDS; kind++) {
    Split *split = &splits[kind];
    if (!has_split(&window, kind))
      continue;
    choose_split(split, &window, node, kind, list, count);
    for (uint32_t cell = 0; split->patch.cost < HUGE_VAL && cell < split->patch.count; cell++)
      patch_try_sizes(&split->patch, &window, cell);
    if (split->patch.cost < (best ? best->patch.cost : window_bound(&window)))
      best = split;
  }
  if (!best)
    return 0;
  patch_build(&best->patch, &window);
  for (uint32_t i = best->first_moved; i < count; i++)
    loaded_net_move(loaded, list[i].id, node, best->patch.cells[best->patch.count - 1].node);
  patch_settle(&best->patch, &window);
  return 1;
}

static bool has_table(const LoadedNet *loaded, Node node, Word table) {
  const LocalFunction *local = &loaded->net->gates[node].local;
  return local->count == 1 && local->truth.words[0] == table && loaded_net_is_sizable(loaded, node);
}

// Whether they have the same fanins, in any order, and the same function of them.
static bool is_twin(const LocalFunction *a, const LocalFunction *b) {
  Word own[CELL_TABLE_INPUTS], other[CELL_TABLE_INPUTS];
  for (uint32_t i = 0; i < a->count; i++) {
    uint32_t in_a = 0, in_b = 0;
    while (a->inputs[in_a] != a->inputs[i])
      in_a++;
    while (in_b < a->count && a->inputs[in_b] != b->inputs[i])
      in_b++;
    if (in_b == a->count)
      return false;
    own[i] = cell_input_table(in_a);
    other[i] = cell_input_table(in_b);
  }
  return cell_compose(a->truth.words[0], own, a->count) ==
         cell_compose(b->truth.words[0], other, a->count);
}

// Nodes with the gate's function: the one that it repeats, and its twins.
static uint32_t find_relatives(const LoadedNet *loaded, Node gate, bool may_have_twins,
                               Node *relatives) {
  const MappedNetwork *net = loaded->net;
  const LocalFunction *local = &net->gates[gate].local;
  Node fanin = net_fanin(net, gate, 0);
  uint32_t count = 0;
  if (has_table(loaded, gate, cell_input_table(0)))
    relatives[count++] = fanin;
  else if (has_table(loaded, gate, ~cell_input_table(0)) &&
           has_table(loaded, fanin, ~cell_input_table(0)))
    relatives[count++] = net_fanin(net, fanin, 0);
  if (!may_have_twins)
    return count;
  for (uint32_t i = 1; i < local->count; i++)
    if (net->gates[net_fanin(net, gate, i)].refs < net->gates[fanin].refs)
      fanin = net_fanin(net, gate, i);
  GatePin pin = net->gates[fanin].first_out;
  for (int seen = 0; pin && seen < MOST_SIBLINGS_SEEN && count < MOST_RELATIVES;
       pin = net_next_pin(net, pin), seen++) {
    const LocalFunction *other = &net->gates[pin_gate(pin)].local;
    if (pin_gate(pin) != gate && other->count == local->count &&
        loaded_net_is_sizable(loaded, pin_gate(pin)) && is_twin(local, other))
      relatives[count++] = pin_gate(pin);
  }
  return count;
}

// Whether the node could have so many more sinks, whatever its size. It only saves pricing them.
static bool has_room(const LoadedNet *loaded, Node node, uint32_t more) {
  const Load *load = &loaded->sinks[node].load;
  const TimedPin *driver = loaded->signals[node].driver;
  uint32_t most = loaded->sizes->model->conditions.max_fanout;
  return (!most || load->count + more <= most) &&
         (!driver || load->fanout_load * (float)(load->count + more) <=
                         driver->max_fanout * (float)load->count);
}

static bool merge(LoadedNet *loaded, Node gate, Node heir) {
  const MappedNetwork *net = loaded->net;
  if (!heir || !has_room(loaded, heir, max_u32(loaded->sinks[gate].load.count, 1) - 1) ||
      !loaded_net_may_take(loaded, heir, &loaded->sinks[gate]) || loaded->sinks[gate].has_clock ||
      loaded->sinks[heir].has_clock)
    return false;
  Window window;
  window_open(&window, loaded);
  window_remove(&window, gate);
  Node fanin = net_fanin(net, gate, 0);
  if (net->gates[fanin].refs == 1 && has_table(loaded, fanin, ~cell_input_table(0)) &&
      net_fanin(net, fanin, 0) == heir)
    window_remove(&window, fanin);
  open_driver(&window, heir);
  uint32_t index = window_add(&window, heir);
  if (net->gates[heir].refs <= MOST_LISTED)
    window_gather(&window, index);
  window_close(&window);
  Sinks all = window.sinks[index];
  sinks_add(&all, &window.sinks[0]);
  Patch patch = {0};
  add_driver(&patch, &window, heir, &all);
  patch_price(&patch, &window, HUGE_VAL);
  if (patch.count)
    patch_try_sizes(&patch, &window, 0);
  if (patch.cost >= window_bound(&window))
    return false;
  patch_build(&patch, &window);
  loaded_net_replace(loaded, gate, lit_of(heir));
  patch_settle(&patch, &window);
  return true;
}

// Moves single sinks, other than the cells between the two nodes.
static uint32_t hand_over(LoadedNet *loaded, Node from, Node to) {
  const MappedNetwork *net = loaded->net;
  Node before = net_is_gate(net, to) ? net_fanin(net, to, 0) : 0;
  if (!has_room(loaded, to, 1))
    return 0;
  Listed list[MOST_LISTED];
  uint32_t count = list_sinks(loaded, from, list), moves = 0;
  Window window;
  for (uint32_t i = 0, opened = UINT32_MAX; i < count && loaded->sinks[from].load.count > 1; i++) {
    Node user = list[i].id < OUTSIDE ? pin_gate(list[i].id) : NOT_FOUND;
    const Sinks *sink = loaded_net_sink(loaded, list[i].id);
    if (user == to || user == before || !loaded_net_may_take(loaded, to, sink))
      continue;
    if (opened != moves) {
      window_open(&window, loaded);
      window_add(&window, from);
      window_add(&window, to);
      window_close(&window);
      opened = moves;
    }
    Sinks fewer = window.sinks[0], more = window.sinks[1];
    sinks_remove(&fewer, sink);
    sinks_add(&more, sink);
    Patch patch = {.sinks = {&fewer, &more}};
    patch_price(&patch, &window, window_bound(&window));
    if (patch.cost == HUGE_VAL)
      continue;
    loaded_net_move(loaded, list[i].id, from, to);
    patch_settle(&patch, &window);
    moves++;
  }
  return moves;
}

uint32_t fanouts_share(LoadedNet *loaded, Node gate, bool may_have_twins) {
  Node relatives[MOST_RELATIVES];
  uint32_t count = find_relatives(loaded, gate, may_have_twins, relatives), moves = 0;
  for (uint32_t i = 0; i < count; i++)
    if (merge(loaded, gate, relatives[i]))
      return 1;
  for (uint32_t i = 0; i < count; i++)
    if (relatives[i] && !loaded->sinks[relatives[i]].has_clock &&
        node_time_cost(loaded, gate) + node_time_cost(loaded, relatives[i]) >
            LEAST_EXCHANGE_COST * loaded->sizes->unit_area)
      moves += hand_over(loaded, gate, relatives[i]) + hand_over(loaded, relatives[i], gate);
  return moves;
}
