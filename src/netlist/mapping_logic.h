// A mapped network as AND gates.
#pragma once

#include "netlist/formula.h"
#include "netlist/mapping.h"

// Adds the gates by circuit_and. `images` has a literal of `to` per node of the mapping: the caller
// gives those of the inputs, and gets the rest.
void mapping_add_logic(Circuit *to, const Mapping *mapping, Formulas *formulas, Lit *images);
// The same function, with the same inputs and outputs. Its inputs are nodes 1, 2, ...
Circuit *mapping_logic(Scope *parent, const Mapping *mapping);
