#include "support/compare.h"

#include "base/random.h"

static uint64_t source_value(uint32_t place) {
  static const uint64_t counting[] = {IN_A, IN_B, IN_C, IN_D, IN_E, IN_F};
  return place < sizeof counting / sizeof *counting ? counting[place] : random_at(1, place);
}

uint64_t *simulate_ports(Scope *scope, const Netlist *netlist) {
  const Circuit *logic = netlist->logic;
  uint64_t *values = NEW_ZEROED(scope, uint64_t, logic->count);
  for (Node node = 1; node < logic->count; node++) {
    if (circuit_is_gate(logic, node)) {
      values[node] = simulated(values, circuit_fanin(logic, node, 0)) &
                     simulated(values, circuit_fanin(logic, node, 1));
    } else {
      Port port = netlist_input_port(netlist, circuit_input_index(logic, node));
      uint32_t before = port.kind == PORT_LATCH ? netlist_count(netlist, PORT_INPUT) : 0;
      values[node] = source_value(before + port.index);
    }
  }
  return values;
}

static Vec sink_literals(Scope *scope, const Netlist *netlist) {
  Vec lits = vec_new(scope);
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++)
    vec_push(&lits, netlist_next(netlist, i));
  for (Port port = {PORT_OUTPUT, 0}; port.kind <= PORT_FAIRNESS; port.kind++) {
    for (port.index = 0; port.index < netlist_count(netlist, port.kind); port.index++) {
      uint32_t size = port.kind == PORT_JUSTICE ? netlist->justice_sizes.at[port.index] : 1;
      for (uint32_t i = 0; i < size; i++)
        vec_push(&lits, netlist->logic->outputs.at[netlist_position(netlist, port) + i]);
    }
  }
  return lits;
}

const char *function_difference(Scope *scope, const Netlist *a, const Netlist *b) {
  Vec of_a = sink_literals(scope, a), of_b = sink_literals(scope, b);
  if (netlist_count(a, PORT_INPUT) != netlist_count(b, PORT_INPUT) ||
      netlist_count(a, PORT_LATCH) != netlist_count(b, PORT_LATCH) || of_a.count != of_b.count)
    return "port counts";
  for (uint32_t i = 0; i < netlist_count(a, PORT_LATCH); i++)
    if (min_u32(a->latches[i].reset, RESET_DONT_CARE) !=
        min_u32(b->latches[i].reset, RESET_DONT_CARE))
      return "resets";
  const uint64_t *in_a = simulate_ports(scope, a), *in_b = simulate_ports(scope, b);
  for (uint32_t i = 0; i < of_a.count; i++)
    if (simulated(in_a, of_a.at[i]) != simulated(in_b, of_b.at[i]))
      return "functions";
  return NULL;
}
