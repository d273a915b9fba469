// A round divides the netlist into regions, works on them in parallel and joins the results in a
// fixed order. What a region gets depends on the netlist, the seed and the round alone, so the
// outcome is the same for any number of threads.
#pragma once

#include "region/crew.h"
#include "region/region.h"

typedef struct {
  uint32_t region_size;
  uint32_t context; // most context gates of a region
  DepthLimits limits;
  uint32_t tries; // independent attempts at each region, of which the smallest is kept
  bool only_late; // whether regions without a late path stay as they are
  bool simulated; // whether the work needs signatures
  void (*work)(Workshop *shop, const void *argument);
  const void *argument;
} RoundPlan;

typedef struct {
  Scope *scope;
  Crew *crew;
  Design design;   // arranged
  uint32_t number; // of rounds run
} Rounds;

// Up to this many gates are not worth a second thread.
enum { ONE_THREAD_GATES = 1500 };

Rounds *rounds_new(Scope *scope, Crew *crew, const Circuit *circuit);
// A region size up to `most` that cuts even a small netlist in two, so that a second thread has
// work.
uint32_t rounds_halving_size(const Rounds *rounds, uint32_t most);
// Sweeps the netlist as a whole, on all threads. It gets no deeper.
void rounds_sweep(Rounds *rounds, const Step *step);
void rounds_run(Rounds *rounds, const char *stage, const RoundPlan *plan);
