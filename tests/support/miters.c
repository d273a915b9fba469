#include "support/miters.h"

#include "base/random.h"
#include "netlist/expand.h"
#include "support/compare.h"
#include "verify/latches.h"

const char *simulated_difference(Scope *scope, const Netlist *a, const Netlist *b) {
  Difference difference = {.in = NULL};
  a = netlist_expand(scope, a);
  Miter miter = miter_new(scope, a, netlist_expand(scope, b), &difference, NULL);
  const Circuit *circuit = miter.circuit;
  uint64_t *values = NEW_ZEROED(scope, uint64_t, circuit->count);
  for (Node node = 1; node < circuit->count; node++)
    values[node] = circuit_is_gate(circuit, node)
                       ? simulated(values, circuit_fanin(circuit, node, 0)) &
                             simulated(values, circuit_fanin(circuit, node, 1))
                       : random_at(1, node);
  for (uint32_t i = 0; i < circuit->outputs.count; i += 2)
    if (simulated(values, circuit->outputs.at[i]) != simulated(values, circuit->outputs.at[i + 1]))
      return "function";
  compare_latches(&miter, &difference, NULL);
  return difference.in;
}
