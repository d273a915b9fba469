// Comparison of netlists by simulation, whatever the order of their logic's inputs and outputs.
#pragma once

#include "netlist/netlist.h"

// The values of the first six inputs and latches, which take all combinations.
#define IN_A 0xaaaaaaaaaaaaaaaaULL
#define IN_B 0xccccccccccccccccULL
#define IN_C 0xf0f0f0f0f0f0f0f0ULL
#define IN_D 0xff00ff00ff00ff00ULL
#define IN_E 0xffff0000ffff0000ULL
#define IN_F 0xffffffff00000000ULL

// A value per node under 64 patterns.
uint64_t *simulate_ports(Scope *scope, const Netlist *netlist);
static inline uint64_t simulated(const uint64_t *values, Lit lit) {
  return lit_negated(lit) ? ~values[lit_node(lit)] : values[lit_node(lit)];
}

// What differs in the port counts, the resets or the functions, or NULL. Properties count as
// further outputs.
const char *function_difference(Scope *scope, const Netlist *a, const Netlist *b);
