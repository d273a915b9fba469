// What all rounds of a run share, whether they work on gates or on a mapped network: the threads
// with their workshops, and the patterns that one round hands to the next.
#pragma once

#include "base/workers.h"
#include "opt/steps.h"
#include "region/region.h"
#include "run/run.h"

typedef struct {
  Scope *scope;
  Run *run;
  PatternSources sources;
  Patterns *carried; // a bounded store of counter-examples, which later rounds start from
  Patterns *saved;   // NULL, or the given patterns and every counter-example
  bool carry;        // whether there may be later rounds
  uint32_t rounds;   // that have been run
  Workers *workers;
  Workshop *shops[WORKERS_MAX];
  RegionLoader *loaders[WORKERS_MAX];
} Crew;

// Without `given` patterns, signatures start random.
Crew *crew_new(Scope *scope, Run *run, uint32_t inputs, const Patterns *given, bool save);
// For a job to call, with its worker's scope. The seed depends on the round and the job alone.
Workshop *crew_shop(Crew *crew, Scope *scope, unsigned worker, size_t job);
// For a job that has its workshop.
RegionLoader *crew_loader(Crew *crew, unsigned worker);
// Runs a round's jobs, and adds the workshops' statistics to the run's.
void crew_run(Crew *crew, const char *stage, size_t jobs, Job job, void *argument);

// The counter-examples that one job found.
typedef struct {
  Vec log;
  uint32_t opened;
} Lessons;

Lessons lessons_of(Scope *scope, const Signatures *signatures);
// Call it in the order of the jobs.
void crew_learn(Crew *crew, const Lessons *lessons);
