// Decides many pairs of literals at once, on all threads, while the graph stands still.
//
// A batch is cut into jobs by its size alone, and a job gets a fixed share of the credit and starts
// with a fresh solver. So the verdicts are the same on any number of threads.
#pragma once

#include "opt/sweep/graph.h"
#include "opt/sweep/hands.h"

enum { MOST_CASES = 4096, COURT_DRAFTS = 3 * MOST_CASES };

typedef struct {
  Lit a, b;
  bool with_sat;

  Lit goal;
  bool tried; // false if credit or time ran out first
  Verdict verdict;
  bool was_hard;
  Rung rung;
  unsigned worker;
  uint32_t cube, cube_size;
} Case;

typedef struct {
  SweepGraph *graph;
  Hands *hands;
  Control *control;
  Effort effort;
  // Hard justifications have their own, so that hopeless ones cannot starve CaDiCaL.
  int64_t justify_credit, hard_credit, sat_credit;
  Random random;
  Case *cases;
  uint32_t count;

  uint32_t jobs;
  uint64_t seed;
  bool same_solver; // as the batch before, which it can be if both are a single job
  struct Bench *benches[WORKERS_MAX];
} Court;

Court *court_new(Scope *scope, SweepGraph *graph, Hands *hands, Control *control, uint64_t seed);
// Gives the starting credit. Justification earns for each gate at once, which bounds the whole
// sweep. Hard work earns for each case, so that some credit for it keeps coming.
void court_open(Court *court, const Effort *effort, uint32_t gates);
// Rewards the rungs that the case needed.
void court_earn_gain(Court *court, const Case *decided, uint32_t gates);
// Decides the cases, of which there are `count`. The caller empties the list.
void court_sit(Court *court);
// A refuted case's counter-example, valid until the next sitting.
const Lit *court_cube(const Court *court, const Case *refuted);

static inline void court_add(Court *court, Lit a, Lit b, bool with_sat) {
  court->cases[court->count++] = (Case){.a = a, .b = b, .with_sat = with_sat, .verdict = UNDECIDED};
}
