// A round divides the netlist into regions, works on them in parallel and joins the results in a
// fixed order. What a region gets depends on the netlist, the seed and the round alone, so the
// outcome is the same for any number of threads.
#pragma once

#include "base/workers.h"
#include "opt/steps.h"
#include "region/region.h"
#include "run/run.h"

typedef struct {
  uint32_t region_size;
  uint32_t context;     // most context gates of a region
  uint32_t depth_limit; // or NO_DEADLINE
  uint32_t tries;       // independent attempts at each region, of which the smallest is kept
  bool simulated;       // whether the work needs signatures
  void (*work)(Workshop *shop, const void *argument);
  const void *argument;
} RoundPlan;

typedef struct {
  Scope *scope;
  Run *run;
  Design design; // arranged
  PatternSources sources;
  Patterns *carried;      // a bounded store of counter-examples, which later rounds start from
  Patterns *saved;        // NULL, or the given patterns and every counter-example
  bool carry;             // whether there may be later rounds
  uint32_t number;        // of rounds run
  uint64_t most_patterns; // that the signatures of one region have held, over time
  Workers *workers;
  struct Station *stations[WORKERS_MAX];
} Rounds;

// Without `given` patterns, signatures start random.
Rounds *rounds_new(Scope *scope, Run *run, const Circuit *circuit, const Patterns *given,
                   bool save);
void rounds_run(Rounds *rounds, const char *stage, const RoundPlan *plan);
