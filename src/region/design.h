// The whole netlist between rounds: AND gates, or tables or cells.
#pragma once

#include "netlist/network.h"

typedef struct {
  Circuit *circuit; // NULL if it is mapped
  uint8_t *todo;    // per node of the circuit, in its scope: as in an Aig; NULL for everything
  Mapping *mapping; // every gate of which has a table
  uint32_t depth;   // of the circuit; 0 unless it has been worked out
  bool is_borrowed; // whether the circuit's arrays are another's, and so must not change
} Design;

static inline Network design_network(Design design) {
  return (Network){design.circuit, design.mapping};
}
uint32_t design_gates(Design design);
static inline Scope *design_scope(Design design) {
  return design.mapping ? design.mapping->scope : design.circuit->scope;
}

// The rest is for AND gates.

// Copies what the outputs need, inputs first. Each `variant` from 0 to 3 gives another order.
Design design_arrange(Scope *scope, const Circuit *circuit, const uint8_t *todo, unsigned variant);

// The same in variant 0, unless the circuit has its inputs first and its gates in about such an
// order already. Then it keeps that order, which is several times as quick. Many repeated gates are
// hashed away first, since each region would otherwise work on its own copy of them. The design
// may borrow from the circuit.
Design design_adopt(Scope *scope, const Circuit *circuit);
// Copies what the design has borrowed.
void design_own(Design *design);
// Drops the gates that the outputs do not need, in place. The inputs must come first.
void design_prune(Design *design);
// Has the passes visit every gate again.
void design_mark_all(Design design);
