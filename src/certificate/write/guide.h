// Finds, without a search, where other gates were built for the tables or cells of a mapping: among
// the gates that depend on one's fanins alone, those that have its truth table.
#pragma once

#include "certificate/write/log.h"

// The circuit has its inputs first, and `images` has its literal per node of the mapping. Claims
// what it finds, and adds it to `known`, two by two. Returns whether the circuit's outputs, two by
// two, are then known to be equal.
bool follow_guide(const Circuit *circuit, const Mapping *mapping, const Lit *images, ProofLog *log,
                  Vec *known);
