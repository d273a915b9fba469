// What all rounds of a run share: the threads with their working state, and the patterns that one
// round hands to the next.
#pragma once

#include "map/optimizer.h"

#include "region/region.h"

typedef struct {
  Optimizer *optimizer;
  RegionLoader loader;
  MappedOptimizer *mapped; // NULL until a mapped round needs it
} DriverThread;

typedef struct {
  Scope *scope;
  Run *run;
  const Target *target;         // NULL for AND gates
  const Supergates *supergates; // NULL unless it is of cells
  PatternSources sources;
  Patterns *carried; // a bounded store of counter-examples, which later rounds start from
  Patterns *saved;   // NULL, or the given patterns and every counter-example
  uint32_t rounds;   // that have been run
  Workers *workers;
  DriverThread *threads[WORKERS_MAX];
} Driver;

// Without `given` patterns, signatures start random.
Driver *driver_new(Scope *scope, Run *run, uint32_t inputs, const Patterns *given, bool save);
// Hands the saved patterns to `scope`, unless `saved` is NULL.
void driver_save_patterns(Driver *driver, Scope *scope, Patterns **saved);
// For a job to call, with its worker's scope. The seed depends on the round and the job alone.
DriverThread *driver_thread(Driver *driver, Scope *scope, unsigned worker, size_t job);
// Runs a round's jobs, and adds the threads' statistics to the run's.
void driver_run(Driver *driver, const char *stage, size_t jobs, Job job, void *argument);
// For a sweep of the whole netlist on all threads. The caller adds its subject and its effort.
struct SweepSetup driver_sweep_setup(Driver *driver);
// Takes a job's log of counter-examples, and the words of room that it opened, as in signatures.h.
// Call it in the order of the jobs. `carry` says whether a later round may want them.
void driver_keep_counterexamples(Driver *driver, const Vec *log, uint32_t opened, bool carry);
