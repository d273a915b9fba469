// Another structure for the mapper, right by construction and with no more gates: each tree of
// AND gates that have no other fanouts is built again, its earliest inputs first. For tables, its
// inputs are also packed into as few as will hold them, level by level.
#pragma once

#include "aig/circuit.h"

// Adds the gates by circuit_and. `images` has a literal of `to` per node of `from`: the caller
// gives those of the inputs, and gets those of the trees' roots. The others are LIT_NONE.
// `table_size` is 0 for cells.
void copy_balanced(Circuit *to, const Circuit *from, Lit *images, uint32_t table_size);
