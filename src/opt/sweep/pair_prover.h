// Decides many pairs of literals at once, on all threads, while the graph stands still.
//
// A batch is cut into jobs by its size alone, and a job gets a fixed share of the credit and starts
// with a fresh solver. So the verdicts are the same on any number of threads.
#pragma once

#include "opt/sweep/graph.h"
#include "opt/sweep/threads.h"

enum { MOST_PAIRS = 4096, PAIR_DRAFTS = 3 * MOST_PAIRS };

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
} Pair;

typedef struct {
  SweepGraph *graph;
  SweepThreads *threads;
  Control *control;
  Effort effort;
  // Hard justifications have their own, so that hopeless ones cannot starve CaDiCaL.
  int64_t justify_credit, hard_credit, sat_credit;
  Random random;
  Pair *pairs;
  uint32_t count;

  uint32_t jobs;
  uint64_t seed;
  bool same_solver; // as the batch before, which it can be if both are a single job
  struct Solvers *solvers[WORKERS_MAX];
} PairProver;

PairProver *pair_prover_new(Scope *scope, SweepGraph *graph, SweepThreads *threads,
                            Control *control, uint64_t seed);
// Gives the starting credit. Justification earns for each gate at once, which bounds the whole
// sweep. Hard work earns for each pair, so that some credit for it keeps coming.
void pair_prover_open(PairProver *prover, const Effort *effort, uint32_t gates);
// Rewards the rungs that the pair needed.
void pair_prover_earn_gain(PairProver *prover, const Pair *decided, uint32_t gates);
// Decides the pairs, of which there are `count`. The caller empties the list.
void pair_prover_run(PairProver *prover);
// A refuted pair's counter-example, valid until the next run.
const Lit *pair_prover_cube(const PairProver *prover, const Pair *refuted);

static inline void pair_prover_add(PairProver *prover, Lit a, Lit b, bool with_sat) {
  prover->pairs[prover->count++] =
      (Pair){.a = a, .b = b, .with_sat = with_sat, .verdict = UNDECIDED};
}
