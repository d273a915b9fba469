// The classes of nodes that no pattern has told apart, up to complement.
//
// Signatures are not kept. Each job simulates a slice of two words, into which it has packed its
// share of the counter-examples, and adds to a hash per member. Nodes that stand alone drop out,
// and with them the logic that only they needed, so later rounds cost less.
#pragma once

#include "opt/sweep/graph.h"
#include "opt/sweep/threads.h"

enum { NO_CLASS = NODE_LIMIT };

// An assignment under which a watched pair differs.
typedef struct {
  bool found;
  size_t job;
  uint32_t pair;
  Vec cube;
} WatchedDifference;

typedef struct {
  SweepGraph *graph;
  SweepThreads *threads;
  const PatternSources *sources;
  const uint32_t *keys; // as signatures_start takes them; NULL for the inputs' positions
  const Vec *watched;   // NULL, or pairs of literals that are to be compared in every pattern
  WatchedDifference difference;

  Vec members;       // rising
  uint64_t *hashes;  // per member
  Node *first;       // per node: the first member of its class, or NO_CLASS
  Vec active;        // rising: the members, the watched nodes and their TFI
  uint8_t *needed;   // per node: whether it is active
  Vec cubes, starts; // the counter-examples for the next refinement, and where each begins
  Vec table;

  uint32_t stored_words, slices; // of the current refinement
  uint64_t words;                // simulated so far
  struct Simulator *simulators[WORKERS_MAX];
} Classes;

// At first all live nodes are in one class. `sources` and `keys` must outlive the classes.
Classes *classes_new(Scope *scope, SweepGraph *graph, SweepThreads *threads,
                     const PatternSources *sources, const uint32_t *keys);
// Takes literals of input nodes.
void classes_add_cube(Classes *classes, const Lit *cube, uint32_t size);
// Splits the classes by the stored patterns, the first time, by the cubes added since the last
// time, and by fresh random patterns.
void classes_refine(Classes *classes);
