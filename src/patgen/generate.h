// Pattern generation for a whole circuit. Gates are dealt out to jobs in order and cubes are packed
// in the jobs' order, so the patterns are the same for any number of threads.
#pragma once

#include "aig/circuit.h"
#include "run/run.h"
#include "sim/patterns.h"

typedef struct {
  Patterns *patterns;
  // Literals of the circuit's gates, proved never to be true, or never observable when true.
  Vec constants, unobservable;
  uint32_t undecided;                       // values of gates that a limit left short of patterns
  uint32_t random, generated;               // patterns added, before ranking
  uint64_t distinctions, distinctions_kept; // as in patgen/rank.h, if the patterns were ranked
} Generation;

// Adds to `given`, which may be NULL. The result belongs to `scope`.
Generation generate_patterns(Scope *scope, Run *run, const Circuit *circuit, const Patterns *given);
