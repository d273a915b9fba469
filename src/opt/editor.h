// One thread's graph with its signatures and provers, and what all passes share: the walk over
// the roots and the commit path.
#pragma once

#include "aig/snapshot.h"
#include "opt/mffc.h"
#include "prove/ladder.h"

typedef struct {
  Aig *aig;
  Signatures *signatures;
  Ladder *ladder;
  Mffc mffc;
  Random random;
  Control *control;

  // The current pass.
  PhaseStats *stats;
  bool simulated; // whether it keeps the signatures up
  uint32_t one_in; // it visits only one gate in this many, at random, if that is more than 1
  uint8_t todo;   // its bit in the gates' to-do marks; 0 to visit them all
  Node next_root, end_root;

  Snapshot spare;
} Editor;

Editor *editor_new(Scope *scope, const Kernels *kernels, Stats *stats, Control *control);
// Compacts the graph. With an effort, also simulates it and readies the ladder.
void editor_begin_pass(Editor *editor, PhaseStats *stats, uint8_t todo, const Effort *effort);
// The pass's next gate, in topological order; 0 at the end, or when the run is to stop.
Node editor_next_root(Editor *editor);
// Replaces the root by a proved candidate, drops the drafts and marks the neighbourhood for all
// passes to revisit. Returns the number of gates saved.
int32_t editor_commit(Editor *editor, Node root, Lit candidate);
