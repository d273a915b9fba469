// Comparison of netlists by simulation, whatever the order of their logic's inputs and outputs.
#pragma once

#include "aig/netlist.h"

// A value per node under 64 patterns. The first six inputs and latches take all combinations.
uint64_t *simulate_ports(Scope *scope, const Netlist *netlist);
static inline uint64_t simulated(const uint64_t *values, Lit lit) {
  return lit_negated(lit) ? ~values[lit_node(lit)] : values[lit_node(lit)];
}

// What differs in the port counts, the resets or the functions, or NULL. Properties count as
// further outputs.
const char *function_difference(Scope *scope, const Netlist *a, const Netlist *b);
