// Simulated annealing of a whole small circuit. Moves are made on a sample of minterms. Every so
// often the circuit is proved by its exhaustive truth tables; if that fails, the counter-example
// joins the sample and the walk goes back to the last proved circuit.
#pragma once

#include "base/control.h"
#include "base/random.h"
#include "base/stats.h"
#include "start/specification.h"

typedef struct {
  // It ends after this many moves per gate, or else after this many nanoseconds.
  uint32_t sweeps;
  uint64_t nanoseconds;
  uint32_t temperature; // the percentage of moves that may add a gate at first; in the end none may
  Random *random;
  Control *control;
  PhaseStats *stats;
} Annealing;

// Returns the smallest proved circuit of the walk, and of those the last. The start must meet the
// specification and its deadlines, and so does the result.
Circuit *anneal(Scope *scope, const Specification *wanted, const Circuit *start,
                const Annealing *plan);
