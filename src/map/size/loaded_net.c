#include "map/size/loaded_net.h"

// Adding up more sinks than this after each edit would take quadratic time. Such a net is a clock
// or has an ideal driver, and keeps the sum that it had.
enum { MOST_GATHERED = 512 };

static void attach_outside(LoadedNet *loaded, Node node, SinkId sink) {
  loaded->next_outside[sink - OUTSIDE] = loaded->nodes[node].first_outside;
  loaded->nodes[node].first_outside = sink;
}

static LoadedNet *loaded_net_new(MappedNetwork *net, size_t capacity, const Sizes *sizes,
                                 Tradeoff tradeoff) {
  Scope *scope = scope_child(net->scope);
  LoadedNet *loaded = NEW(scope, LoadedNet);
  *loaded = (LoadedNet){scope,
                        net,
                        sizes,
                        tradeoff,
                        .nodes = NEW_ZEROED(scope, LoadedNode, capacity),
                        .next_outside =
                            NEW_ARRAY(scope, SinkId, (size_t)net->outputs.count + net->inputs),
                        .capacity = capacity,
                        .uses = NEW_ARRAY(scope, ArcUse, sizes->model->most_arcs)};
  for (uint32_t output = 0; output < net->outputs.count; output++)
    attach_outside(loaded, lit_node(net->outputs.at[output]), OUTSIDE + output);
  return loaded;
}

// The network's gates are those of the mapping from `first` on.
static void place_pins(LoadedNet *loaded, const Mapping *mapping, Node first) {
  const MappedNetwork *net = loaded->net;
  for (Node gate = net->inputs + 1, own = first; gate < net->count; gate++, own++) {
    LoadedNode *node = &loaded->nodes[gate];
    node->first_pin = (uint32_t)loaded->pin_count;
    node->pin_room = (uint8_t)mapping_fanin_count(mapping, own);
    loaded->pin_count += node->pin_room;
    if (!mapping_shares_instance(mapping, own))
      continue;
    node->rank = FURTHER_OUTPUT;
    if (node[-1].rank == SOLE_OUTPUT)
      node[-1].rank = FIRST_OUTPUT;
  }
  loaded->pin_capacity = loaded->pin_count;
}

LoadedNet *loaded_net_of_whole(MappedNetwork *net, const Sizes *sizes, Analysis *analysis,
                               Tradeoff tradeoff) {
  LoadedNet *loaded = loaded_net_new(net, analysis->node_room, sizes, tradeoff);
  loaded->signals = analysis->signals;
  loaded->sinks = analysis->sinks;
  loaded->pins = analysis->pins;
  loaded->outside = analysis->outputs;
  place_pins(loaded, analysis->mapping, net->inputs + 1);
  loaded->pin_capacity = analysis->pin_room;
  return loaded;
}

// What is left of the node's sinks without those in the network, whose required times stay.
static Sinks sinks_outside(const LoadedNet *loaded, Node node) {
  Sinks rest = loaded->sinks[node];
  for (GatePin pin = loaded->net->gates[node].first_out; pin; pin = net_next_pin(loaded->net, pin))
    sinks_remove(&rest, loaded_net_sink(loaded, pin));
  memcpy(rest.required, loaded->sinks[node].required, sizeof rest.required);
  return rest;
}

LoadedNet *loaded_net_of_region(MappedNetwork *net, const LoadedRegion *region) {
  const Analysis *analysis = region->analysis;
  Node first = region->first;
  LoadedNet *loaded = loaded_net_new(net, net->count, region->sizes, region->tradeoff);
  Scope *scope = loaded->scope;
  loaded->signals = NEW_ARRAY(scope, Signal, net->count);
  loaded->sinks = NEW_ARRAY(scope, Sinks, net->count);
  for (Node node = 0; node < net->count; node++) {
    Node own = net_is_gate(net, node) ? first + node - net->inputs - 1
               : node                 ? region->keys->at[node - 1] + 1
                                      : 0;
    loaded->signals[node] = analysis->signals[own];
    loaded->sinks[node] = analysis->sinks[own];
  }
  place_pins(loaded, analysis->mapping, first);
  loaded->pins = copy_block(scope, analysis->pins + analysis->mapping->starts.at[first],
                            loaded->pin_count, sizeof(Sinks));
  uint32_t outputs = net->outputs.count;
  loaded->outside = NEW_ARRAY(scope, Sinks, (size_t)outputs + net->inputs);
  for (uint32_t output = 0; output < outputs; output++)
    loaded->outside[output] = sinks_outside(loaded, lit_node(net->outputs.at[output]));
  for (uint32_t input = 0; input < net->inputs; input++) {
    loaded->outside[outputs + input] = sinks_outside(loaded, 1 + input);
    attach_outside(loaded, 1 + input, OUTSIDE + outputs + input);
  }
  return loaded;
}

void loaded_net_gather(LoadedNet *loaded, Node node) {
  if (!node || loaded->net->gates[node].refs > MOST_GATHERED)
    return;
  Sinks sum = NO_SINKS;
  FOR_SINKS(sink, loaded, node) {
    sinks_add(&sum, loaded_net_sink(loaded, sink));
  }
  loaded->sinks[node] = sum;
}

void loaded_net_time(LoadedNet *loaded, Node node) {
  const TimedCells *cells = loaded->sizes->model->cells;
  const Gate *gate = &loaded->net->gates[node];
  Signal *signal = &loaded->signals[node];
  if (net_is_gate(loaded->net, node))
    *signal = signal_of_cell(cells, gate->function, loaded->signals, gate->local.inputs,
                             &loaded->sinks[node]);
  else
    signal_reload(signal, cells, &loaded->sinks[node].load);
}

// The old array may belong to the analysis.
static void *enlarged(const LoadedNet *loaded, const void *array, size_t count, size_t room,
                      size_t size) {
  return memcpy(scope_zeroed(loaded->scope, room, size), array, count * size);
}

void loaded_net_adopt(LoadedNet *loaded, Node gate, OutputRank rank) {
  if (gate >= loaded->capacity) {
    size_t old = loaded->capacity;
    loaded->capacity = 2 * (size_t)gate;
    loaded->nodes = enlarged(loaded, loaded->nodes, old, loaded->capacity, sizeof(LoadedNode));
    loaded->signals = enlarged(loaded, loaded->signals, old, loaded->capacity, sizeof(Signal));
    loaded->sinks = enlarged(loaded, loaded->sinks, old, loaded->capacity, sizeof(Sinks));
  }
  LoadedNode *node = &loaded->nodes[gate];
  uint32_t count = loaded->net->gates[gate].local.count;
  if (count > node->pin_room) {
    node->first_pin = (uint32_t)loaded->pin_count;
    node->pin_room = (uint8_t)count;
    loaded->pin_count += count;
  }
  if (loaded->pin_count > loaded->pin_capacity) {
    size_t old = loaded->pin_capacity;
    loaded->pin_capacity = 2 * loaded->pin_count;
    loaded->pins = enlarged(loaded, loaded->pins, old, loaded->pin_capacity, sizeof(Sinks));
  }
  node->rank = (uint8_t)rank;
  const TimedFunction *timed =
      &loaded->sizes->model->cells->functions[loaded->net->gates[gate].function];
  for (uint32_t i = 0; i < count; i++)
    loaded_net_pins(loaded, gate)[i] =
        rank == FURTHER_OUTPUT ? NO_SINKS : sinks_of_pin(&timed->inputs[i]);
}

void loaded_net_pass_back(LoadedNet *loaded, Node gate) {
  Node first = gate;
  while (loaded->nodes[first].rank == FURTHER_OUTPUT)
    first--;
  sinks_pass_through_cell(loaded->signals, gate, loaded->net->gates[gate].local.inputs,
                          &loaded->sinks[gate], loaded_net_pins(loaded, first), loaded->uses,
                          loaded->tradeoff.sharpness);
}

// A port may have its name from the input that it is on, or from another port on its net.
bool loaded_net_may_move(const LoadedNet *loaded, Node from, SinkId sink) {
  const Sinks *sinks = loaded_net_sink(loaded, sink);
  if (sinks->has_clock || !sinks->load.count)
    return false;
  return !sinks->ports || (net_is_gate(loaded->net, from) &&
                           (!loaded->tradeoff.ports_own_nets || loaded->sinks[from].ports == 1));
}

bool loaded_net_may_take(const LoadedNet *loaded, Node node, const Sinks *sinks) {
  return !sinks->ports || !loaded->tradeoff.ports_own_nets || !node ||
         (net_is_gate(loaded->net, node) && !loaded->sinks[node].ports);
}

static void move_output(LoadedNet *loaded, SinkId sink, Node from, Node to) {
  MappedNetwork *net = loaded->net;
  SinkId *link = &loaded->nodes[from].first_outside;
  while (*link != sink)
    link = &loaded->next_outside[*link - OUTSIDE];
  *link = loaded->next_outside[sink - OUTSIDE];
  attach_outside(loaded, to, sink);
  net->outputs.at[sink - OUTSIDE] = lit_of(to);
  net->gates[to].refs += !net->gates[to].is_output;
  net->gates[to].is_output = true;
  net->gates[from].is_output = loaded->nodes[from].first_outside;
  net->gates[from].refs -= !net->gates[from].is_output;
}

void loaded_net_move(LoadedNet *loaded, SinkId sink, Node from, Node to) {
  MappedNetwork *net = loaded->net;
  if (sink >= OUTSIDE) {
    move_output(loaded, sink, from, to);
    return;
  }
  Node gate = pin_gate(sink);
  do {
    LocalFunction local = net->gates[gate].local;
    local.inputs[sink % TABLE_MOST_INPUTS] = lit_of(to);
    if (!net->gates[gate].is_dead)
      net_rewire(net, gate, &local, net->gates[gate].function);
  } while (++gate < net->count && loaded->nodes[gate].rank == FURTHER_OUTPUT);
}

void loaded_net_replace(LoadedNet *loaded, Node node, Lit lit) {
  for (SinkId *first = &loaded->nodes[node].first_outside, sink; (sink = *first);) {
    *first = loaded->next_outside[sink - OUTSIDE];
    attach_outside(loaded, lit_node(lit), sink);
  }
  net_replace(loaded->net, node, lit);
}
