// Another structure for the mapper, right by construction and with no more gates: each tree of
// AND gates that have no other fanouts is built again, its earliest inputs first.
#pragma once

#include "aig/circuit.h"

// Adds the gates by circuit_and. `images` has a literal of `to` per node of `from`: the caller
// gives those of the inputs, and gets those of the trees' roots. The others are LIT_NONE.
void copy_balanced(Circuit *to, const Circuit *from, Lit *images);
