#include "map/network/net.h"

#include <assert.h>

MappedNetwork net_new(Scope *scope, const Target *target) {
  return (MappedNetwork){.scope = scope,
                         .target = target,
                         .outputs = vec_new(scope),
                         .queue = level_queue_new(scope),
                         .stack = vec_new(scope)};
}

static GatePin *next_of(MappedNetwork *net, GatePin pin) {
  return &net->gates[pin_gate(pin)].next_out[pin % TABLE_MOST_INPUTS];
}
static GatePin *previous_of(MappedNetwork *net, GatePin pin) {
  return &net->gates[pin_gate(pin)].previous_out[pin % TABLE_MOST_INPUTS];
}

static void connect(MappedNetwork *net, Node node, const LocalFunction *local, uint32_t function) {
  Gate *gate = &net->gates[node];
  gate->local = *local;
  gate->function = function;
  gate->price = &net->target->model.prices[net->target->library ? function : local->count];
  for (uint32_t i = 0; i < local->count; i++) {
    Gate *fanin = &net->gates[lit_node(local->inputs[i])];
    gate->next_out[i] = fanin->first_out;
    gate->previous_out[i] = 0;
    // GatePin 0 is spare, so an empty list needs no branch.
    fanin->first_out = *previous_of(net, fanin->first_out) = node * TABLE_MOST_INPUTS + i;
    fanin->refs++;
  }
}

// Leaves the old fanins on the stack.
static void disconnect(MappedNetwork *net, Node node) {
  const Gate *gate = &net->gates[node];
  for (uint32_t i = 0; i < gate->local.count; i++) {
    Gate *fanin = &net->gates[net_fanin(net, node, i)];
    GatePin next = gate->next_out[i], previous = gate->previous_out[i];
    *previous_of(net, next) = previous;
    *(previous ? next_of(net, previous) : &fanin->first_out) = next;
    fanin->refs--;
    vec_push(&net->stack, net_fanin(net, node, i));
  }
}

static void delete_dangling(MappedNetwork *net) {
  while (net->stack.count) {
    Node node = vec_pop(&net->stack);
    if (net_is_gate(net, node) && !net->gates[node].refs && !net->gates[node].is_dead) {
      net->gates[node].is_dead = true;
      disconnect(net, node);
    }
  }
}

static void fanin_arrivals(const MappedNetwork *net, Node node, Time *arrivals) {
  for (uint32_t i = 0; i < net->gates[node].local.count; i++)
    arrivals[i] = net->gates[net_fanin(net, node, i)].arrival;
}

void net_refresh(MappedNetwork *net, Node node) {
  Gate *gate = &net->gates[node];
  gate->level = 1;
  gate->rank = 0;
  for (uint32_t i = 0; i < gate->local.count; i++) {
    const Gate *fanin = &net->gates[net_fanin(net, node, i)];
    gate->level = max_u32(gate->level, fanin->level + 1);
    gate->rank = max_u32(gate->rank, fanin->rank);
  }
  Time arrivals[TABLE_MOST_INPUTS] = {0};
  fanin_arrivals(net, node, arrivals);
  gate->arrival = gate_arrival(&net->target->model, gate->price, arrivals, gate->local.count);
}

static Node add_node(MappedNetwork *net) {
  if (net->count == UINT32_MAX / TABLE_MOST_INPUTS)
    scope_fail(net->scope, STATUS_NO_MEMORY, "out of memory: too many gates in one region");
  net->gates =
      scope_reserve(net->scope, net->gates, &net->capacity, (size_t)net->count + 1, sizeof(Gate));
  net->gates[net->count] = (Gate){.forward = LIT_NONE, .required = NEVER, .last_rank = ANY_RANK};
  return net->count++;
}

Lit net_add(MappedNetwork *net, const LocalFunction *local, uint32_t function) {
  Node node = add_node(net);
  connect(net, node, local, function);
  net_refresh(net, node);
  return lit_of(node);
}

// Returns a bit for each fanin that is now required earlier, or of a lower rank.
static uint32_t require_fanins(MappedNetwork *net, Node node) {
  const Gate *gate = &net->gates[node];
  Time arrivals[TABLE_MOST_INPUTS], room[TABLE_MOST_INPUTS];
  fanin_arrivals(net, node, arrivals);
  const Time *delays =
      fanin_delays(&net->target->model, gate->price, arrivals, gate->local.count, room);
  uint32_t changed = 0;
  for (uint32_t i = 0; i < gate->local.count; i++) {
    Gate *fanin = &net->gates[net_fanin(net, node, i)];
    changed |= (uint32_t)(gate->required - delays[i] < fanin->required ||
                          gate->last_rank < fanin->last_rank)
               << i;
    fanin->required = min_i64(fanin->required, gate->required - delays[i]);
    fanin->last_rank = min_u32(fanin->last_rank, gate->last_rank);
  }
  return changed;
}

void net_load(MappedNetwork *net, const Mapping *mapping, const Timing *timing) {
  net->count = 0;
  net->inputs = mapping->inputs;
  net->timed = timing_binds(timing) || timing->output_ranks;
  add_node(net);
  for (uint32_t i = 0; i < mapping->inputs; i++) {
    Node input = add_node(net);
    net->gates[input].arrival = timing_arrival(timing, i);
    net->gates[input].rank = timing->input_ranks ? timing->input_ranks[i] : 0;
  }
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    LocalFunction local = mapping_local_function(mapping, gate);
    net_add(net, &local, mapping_function(mapping, gate));
  }
  vec_clear(&net->outputs);
  for (uint32_t i = 0; i < mapping->outputs.count; i++) {
    Gate *gate = &net->gates[lit_node(mapping->outputs.at[i])];
    vec_push(&net->outputs, mapping->outputs.at[i]);
    gate->refs += !gate->is_output;
    gate->is_output = true;
    gate->required = min_i64(gate->required, max_i64(timing_deadline(timing, i), gate->arrival));
    if (timing->output_ranks)
      gate->last_rank = min_u32(gate->last_rank, timing->output_ranks[i]);
  }
  for (Node gate = net->count; net->timed && gate-- > net->inputs + 1;)
    require_fanins(net, gate);
}

static void enqueue(MappedNetwork *net, Node node) {
  level_queue_fit(&net->queue, (Node)net->capacity);
  if (net_is_gate(net, node))
    level_queue_push(&net->queue, node, net->gates[node].level);
}

// Only rises are passed on, from the queued gates.
static void raise_times(MappedNetwork *net) {
  while (net->queue.count) {
    Node node = level_queue_pop_lowest(&net->queue);
    const Gate *gate = &net->gates[node];
    uint32_t level = gate->level, rank = gate->rank;
    Time arrival = gate->arrival;
    net_refresh(net, node);
    bool later = net->timed && (gate->arrival > arrival || gate->rank > rank);
    for (GatePin pin = later || gate->level > level ? gate->first_out : 0; pin;
         pin = *next_of(net, pin))
      if (later || net->gates[pin_gate(pin)].level <= gate->level)
        enqueue(net, pin_gate(pin));
  }
}

static void tighten_required_times(MappedNetwork *net, Node top) {
  if (net->timed)
    enqueue(net, top);
  while (net->queue.count) {
    Node node = level_queue_pop_highest(&net->queue);
    for (uint32_t left = require_fanins(net, node); left; left &= left - 1)
      enqueue(net, net_fanin(net, node, (uint32_t)__builtin_ctz(left)));
  }
}

void net_rewire(MappedNetwork *net, Node gate, const LocalFunction *local, uint32_t function) {
  disconnect(net, gate);
  connect(net, gate, local, function);
  delete_dangling(net);
  enqueue(net, gate);
  raise_times(net);
  tighten_required_times(net, gate);
}

static void move_pin(MappedNetwork *net, GatePin pin, Lit lit) {
  Node node = pin_gate(pin);
  LocalFunction local = net->gates[node].local;
  local.inputs[pin % TABLE_MOST_INPUTS] = lit;
  if (!net->target->library)
    function_simplify(&local);
  disconnect(net, node);
  connect(net, node, &local, net->gates[node].function);
  enqueue(net, node);
}

void net_replace(MappedNetwork *net, Node node, Lit lit) {
  Gate *gate = &net->gates[node], *other = &net->gates[lit_node(lit)];
  assert(lit <= LIT_TRUE || !lit_negated(lit) || (!net->target->library && !gate->is_output));
  while (gate->first_out)
    move_pin(net, gate->first_out, lit);
  gate->forward = lit;
  gate->refs = 0;
  other->refs += gate->is_output && !other->is_output;
  other->is_output |= gate->is_output;
  other->required = min_i64(other->required, gate->required);
  other->last_rank = min_u32(other->last_rank, gate->last_rank);
  raise_times(net);
  tighten_required_times(net, lit_node(lit));
  vec_push(&net->stack, node);
  delete_dangling(net);
}

static Lit save_gate(Mapping *mapping, const Gate *gate, const Lit *images) {
  LocalFunction local = gate->local;
  for (uint32_t i = 0; i < local.count; i++)
    local.inputs[i] = lit_map(images, local.inputs[i]);
  return mapping->library
             ? mapping_add_cell(mapping, gate->function, local.inputs)
             : mapping_add_table(mapping, local.inputs, local.count, local.truth.words);
}

Mapping *net_save(Scope *parent, MappedNetwork *net) {
  Mapping *mapping = mapping_new(parent, net->target->library, net->inputs);
  Lit *images = NEW_ARRAY(mapping->scope, Lit, net->count);
  for (Node node = 0; node < net->count; node++)
    images[node] = net_is_gate(net, node) ? LIT_NONE : lit_of(node);
  for (uint32_t i = 0; i < net->outputs.count; i++) {
    Lit output = net->outputs.at[i];
    while (net->gates[lit_node(output)].forward != LIT_NONE)
      output = net->gates[lit_node(output)].forward;
    for (vec_push(&net->stack, lit_node(output)); net->stack.count;) {
      Node node = vec_top(&net->stack);
      uint32_t waiting = net->stack.count;
      for (uint32_t j = images[node] == LIT_NONE ? net->gates[node].local.count : 0; j-- > 0;)
        if (images[net_fanin(net, node, j)] == LIT_NONE)
          vec_push(&net->stack, net_fanin(net, node, j));
      if (net->stack.count == waiting && images[vec_pop(&net->stack)] == LIT_NONE)
        images[node] = save_gate(mapping, &net->gates[node], images);
    }
    vec_push(&mapping->outputs, lit_map(images, output));
  }
  scope_free(images);
  return mapping;
}
