// Ranking patterns by what they distinguish, which also compacts a set: keep the first ones.
//
// A gate has three distinctions: from constant 0, where both fanins are 1, and from each fanin,
// where that one alone is 1. Patterns are chosen greedily. A rare distinction is worth less each
// time it is made again, and a common one nothing.
#pragma once

#include "aig/circuit.h"
#include "sim/patterns.h"

typedef struct {
  Vec columns;                 // the best first
  uint64_t distinctions, kept; // those that all patterns make, and that the chosen ones do
} Ranking;

// Chooses at most `most` patterns. The circuit's inputs are nodes 1, 2, ...
Ranking rank_patterns(Scope *scope, const Circuit *circuit, const Patterns *patterns, uint32_t most,
                      const Kernels *kernels);
