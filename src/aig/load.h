// A whole circuit as a graph to edit. Parts of one are loaded by region/region.h and
// patgen/slice.h.
#pragma once

#include "aig/aig.h"
#include "aig/circuit.h"

// Replaces what the graph held, and fills `lits` with a literal per node of the circuit. Dangling
// gates become outputs after the circuit's own, as dropping them would renumber the others.
void aig_load(Aig *aig, const Circuit *circuit, Lit *lits);
