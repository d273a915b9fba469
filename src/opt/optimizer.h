// A step is one pass of one technique over a region. This is where a thread keeps the techniques'
// working state, and where their time and gains are booked.
#pragma once

#include "opt/balance.h"
#include "opt/reassociate.h"
#include "opt/resub.h"
#include "opt/rewrite.h"

typedef struct {
  Phase phase; // the technique
  Walk walk;
  Effort effort; // of the ladder; all zero for a step that needs no signatures
  ResubOptions resub;
  RewriteOptions rewrite;
  BalanceOptions balance;
  uint32_t sweep_rounds;
} Step;

static inline bool step_needs_signatures(const Step *step) {
  return step->effort.justify_income.per_root > 0;
}

typedef struct {
  Scope *scope;
  unsigned thread;
  Editor *editor;
  Resub *resub;
  Rewriter *rewriter;
  Reassociator *reassociator;
  Sums *sums; // NULL until the first balancing
  Stats stats;
  Trace trace;
} Optimizer;

Optimizer *optimizer_new(Scope *scope, unsigned thread, const Kernels *kernels, Control *control,
                         bool tracing);
void optimizer_run_step(Optimizer *optimizer, const Step *step);
// Restores a state of the graph, and books the change in size to a phase.
void optimizer_restore(Optimizer *optimizer, const Snapshot *state, Phase phase);
// Books the time since the start to a phase, and returns the time now.
uint64_t optimizer_book(Optimizer *optimizer, Phase phase, uint64_t start);
