// Runs a batch's files, each in a process of its own, so that a crash or a lack of memory costs
// only that file. Cores and memory are shared out as files start.
#pragma once

#include "cli/batch/journal.h"
#include "cli/batch/plan.h"
#include "cli/batch/summary.h"

typedef struct {
  const Arguments *arguments;
  const Plan *plan;
  const Journal *journal;
  Stamp settings;   // of the options that a result depends on
  unsigned jobs;    // the most files at a time
  unsigned threads; // for each file; 0 to share out `cores`
  unsigned cores;
  uint64_t memory;
} Batch;

// Fills in one outcome per job. On Ctrl-C or SIGTERM, running files wind up and no more start.
void pool_run(const Batch *batch, Outcome *outcomes);
