// Picks the circuits that a class offers to rewriting, and merges their gates.
#pragma once

#include "opt/generator/search.h"

enum { MAX_CIRCUITS = 60 };

typedef struct {
  LibraryGate gates[LIBRARY_MAX_GATES];
  LibraryCircuit circuits[MAX_CIRCUITS];
  unsigned gate_count, circuit_count;
} Choice;

void choose_circuits(const Pool *pool, Truth function, Choice *choice);
