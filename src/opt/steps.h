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
} Workshop;

Workshop *workshop_new(Scope *scope, unsigned thread, const Kernels *kernels, Control *control,
                       bool tracing);
void workshop_run_step(Workshop *shop, const Step *step);
// Restores a state of the graph, and books the change in size to a phase.
void workshop_go_back(Workshop *shop, const Snapshot *state, Phase phase);
// Books the time since the start to a phase, and returns the time now.
uint64_t workshop_book(Workshop *shop, Phase phase, uint64_t start);
