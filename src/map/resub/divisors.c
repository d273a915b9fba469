#include "map/resub/divisors.h"

// A longer chain is freed all the same; it is only not counted.
enum { MOST_RELEASED = 64 };
// Signatures are global, so a divisor may have a fanin outside the window: one in so many.
enum { FANINS_PER_OUTSIDER = 4 };

Divisors divisors_new(Scope *scope, MappedNetwork *net) {
  return (Divisors){.net = net,
                    .window = node_set_new(scope),
                    .counted = node_set_new(scope),
                    .places = vec_new(scope),
                    .released = vec_new(scope)};
}

static void add_fanins(Divisors *divisors, Node gate, uint32_t most) {
  for (uint32_t i = 0; i < divisors->net->gates[gate].local.count; i++)
    if (net_fanin(divisors->net, gate, i) && divisors->window.nodes.count < most)
      node_set_insert(&divisors->window, net_fanin(divisors->net, gate, i));
}

// Whether the gate depends on little but the window. A node that is no higher than the root cannot
// be in its TFO.
static bool is_nearby(const Divisors *divisors, Node node) {
  const MappedNetwork *net = divisors->net;
  const Gate *gate = &net->gates[node];
  uint32_t outside = gate->local.count / FANINS_PER_OUTSIDER;
  for (uint32_t i = 0; i < gate->local.count; i++) {
    Node fanin = net_fanin(net, node, i);
    if (fanin && !node_set_has(&divisors->window, fanin) &&
        (!outside-- || fanin == divisors->root ||
         net->gates[fanin].level > net->gates[divisors->root].level))
      return false;
  }
  return true;
}

static void fill_window(Divisors *divisors, DivisorLimits limits) {
  const MappedNetwork *net = divisors->net;
  const Vec *nodes = &divisors->window.nodes;
  node_set_reset(&divisors->window, net->count);
  add_fanins(divisors, divisors->root, TABLE_MOST_INPUTS);
  divisors->fanins = nodes->count;
  uint32_t most_below = limits.most / 2;
  for (uint32_t i = 0; i < nodes->count && nodes->count < most_below; i++)
    add_fanins(divisors, nodes->at[i], most_below);
  for (uint32_t i = 0; i < nodes->count; i++) {
    if (net->gates[nodes->at[i]].through_box && nodes->count < limits.most)
      node_set_insert(&divisors->window, net->gates[nodes->at[i]].through_box);
    GatePin pin = net->gates[nodes->at[i]].first_out;
    for (uint32_t left = limits.fanouts; pin && left; pin = net_next_pin(net, pin), left--) {
      Node gate = pin_gate(pin);
      if (nodes->count >= limits.most)
        return;
      if (!node_set_has(&divisors->window, gate) && gate != divisors->root &&
          is_nearby(divisors, gate))
        node_set_add(&divisors->window, gate);
    }
  }
}

static void add_divisors(Divisors *divisors, Time latest) {
  const Vec *nodes = &divisors->window.nodes;
  const Gate *gates = divisors->net->gates;
  for (uint32_t i = 0; i < nodes->count; i++)
    if (divisors->places.at[i] == NO_DIVISOR &&
        (i < divisors->fanins || (gates[nodes->at[i]].arrival <= latest &&
                                  gates[nodes->at[i]].rank <= gates[divisors->root].last_rank))) {
      divisors->twins[divisors->count] = NO_DIVISOR;
      divisors->nodes[divisors->count] = nodes->at[i];
      divisors->places.at[i] = divisors->count++;
    }
}

uint32_t divisors_find(const Divisors *divisors, Node node) {
  return node_set_has(&divisors->window, node)
             ? divisors->places.at[node_set_position(&divisors->window, node)]
             : NO_DIVISOR;
}

void divisors_collect(Divisors *divisors, Node root, DivisorLimits limits) {
  const MappedNetwork *net = divisors->net;
  divisors->root = root;
  fill_window(divisors, limits);
  vec_fill(&divisors->places, divisors->window.nodes.count, NO_DIVISOR);
  divisors->count = 0;
  add_divisors(divisors, net->gates[root].required - net->target->inverter->price.delays[0]);
  divisors->timely = divisors->count;
  add_divisors(divisors, net->gates[root].required);
  for (uint32_t i = 0; net->target->library && i < divisors->count; i++) {
    const LocalFunction *local = &net->gates[divisors->nodes[i]].local;
    uint32_t twin = local->count == 1 && local->truth.words[0] == ~table_variable(0, 0)
                        ? divisors_find(divisors, lit_node(local->inputs[0]))
                        : NO_DIVISOR;
    if (twin != NO_DIVISOR) {
      divisors->twins[i] = (uint8_t)twin;
      divisors->twins[twin] = (uint8_t)i;
    }
  }
}

static void release_fanins(Divisors *divisors, Node gate) {
  for (uint32_t i = 0; i < divisors->net->gates[gate].local.count; i++)
    vec_push(&divisors->released, net_fanin(divisors->net, gate, i));
}

void divisors_detach(Divisors *divisors) {
  Vec *released = &divisors->released;
  vec_clear(released);
  release_fanins(divisors, divisors->root);
  for (uint32_t i = 0; i < released->count; i++)
    if (!--divisors->net->gates[released->at[i]].refs && released->count < MOST_RELEASED)
      release_fanins(divisors, released->at[i]);
}

void divisors_attach(Divisors *divisors) {
  for (uint32_t i = 0; i < divisors->released.count; i++)
    divisors->net->gates[divisors->released.at[i]].refs++;
}

SupportCost divisors_cost(Divisors *divisors, const Support *support) {
  const MappedNetwork *net = divisors->net;
  NodeSet *counted = &divisors->counted;
  SupportCost cost = {0, 0};
  node_set_reset(counted, net->count);
  for (uint32_t i = 0; i < support->count; i++)
    node_set_insert(counted, divisors->nodes[support->members[i]]);
  for (uint32_t i = 0; i < counted->nodes.count; i++) {
    Node node = counted->nodes.at[i];
    const Gate *gate = &net->gates[node];
    if (!net_is_gate(net, node) || gate->is_output)
      continue;
    if (gate->refs) {
      cost.burden += gate->price->area / (gate->refs + 1);
      continue;
    }
    cost.area += gate->price->area;
    for (uint32_t j = 0; j < gate->local.count; j++)
      node_set_insert(counted, net_fanin(net, node, j));
  }
  return cost;
}
