// Finds small circuits for each class, by joining those of smaller functions with AND and XOR. The
// search is not exhaustive, so "least" means the least found.
#pragma once

#include "opt/generator/chain.h"

enum { POOL_CAPACITY = 400 };

// Circuits for a class's representative, in rising order of size.
typedef struct {
  Chain chains[POOL_CAPACITY];
  uint64_t hashes[POOL_CAPACITY];
  unsigned count;
} Pool;

// Fills a zeroed pool for each class. Returns false if memory is short or a class has no circuit.
bool search_circuits(const Npn *npn, Pool *pools);
