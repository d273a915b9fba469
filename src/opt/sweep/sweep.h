// SAT sweeping: merges the nodes that are equal, complementary or constant, wherever they lie.
//
// It works in rounds. Each splits the classes by the last round's counter-examples, and then tries
// each gate against the first node of its class. That goes in waves: a pair waits for all pairs in
// its TFI, whose merges make it easy, and the pairs of one wave are decided in parallel.
#pragma once

#include "certificate/write/proof.h"
#include "opt/sweep/classes.h"
#include "opt/sweep/pair_prover.h"

typedef struct SweepSetup {
  SweepSubject subject;
  const PatternSources *sources;
  const uint32_t *keys; // as signatures_start takes them; NULL for the inputs' positions
  Effort effort;
  uint64_t seed;
  uint32_t most_logged; // numbers in the log
  const Kernels *kernels;
  Control *control;
  const char *stage; // under which to report progress; NULL unless the caller owns the control
  Workers *workers;  // NULL for the calling thread alone
  ProofLog *proof;   // may be NULL; it has names for the subject's nodes
  Stats *stats;
  Trace *trace; // may be NULL
} SweepSetup;

typedef struct {
  Scope *scope; // its own, a child of the one given to sweeper_new
  SweepSetup setup;
  SweepGraph *graph;
  SweepThreads *threads;
  Classes *classes;
  PairProver *prover;
  Vec log; // the first counter-examples, over the inputs' positions, as in signatures.h

  uint8_t *marks;
  uint32_t *waves; // per node
  Vec order, wave_ends, twins, given_up;
  uint32_t unsettled; // pairs that this round leaves for the next
  int64_t literals_left;
} Sweeper;

Sweeper *sweeper_new(Scope *parent, const SweepSetup *setup);
// Hands in the statistics, and frees all but the graph and the log, which last as long as
// `parent`.
void sweeper_release(Sweeper *sweeper);
// From now on, nothing is tried for this gate, though others may still be merged with it.
void sweeper_ignore(Sweeper *sweeper, Node gate);
// Runs until no candidate is refuted any more, for `rounds`, until a watched pair differs, or until
// more than `patience` gates have been left undecided. Those are tried again by the next call.
void sweep(Sweeper *sweeper, uint32_t rounds, uint32_t patience);
