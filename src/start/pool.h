// The starting structures of one function, as they are collected. Whatever made a circuit, it gets
// in only by meeting the specification on every minterm.
#pragma once

#include "base/random.h"
#include "start/specification.h"

enum { MOST_STARTS = 32 };

typedef struct {
  Scope *scope; // of the circuits
  Scope *work;
  const Specification *wanted;
  Random *random;
  Lit inputs[MOST_SPECIFIED_INPUTS];
  SimulationRows scratch;
  Circuit *starts[MOST_STARTS];
  uint32_t count;
} StartPool;

StartPool start_pool_new(Scope *scope, Scope *work, const Specification *wanted, Random *random);
// An empty circuit with the function's inputs.
Circuit *start_pool_blank(const StartPool *pool);
// Takes the circuit over. Returns whether it meets the specification.
bool start_pool_add(StartPool *pool, Circuit *circuit);
// The same for a circuit that has no outputs yet, but `signals` that may determine them. The
// outputs are added as decision diagrams of those.
bool start_pool_add_over(StartPool *pool, Circuit *circuit, const Lit *signals, uint32_t count);
