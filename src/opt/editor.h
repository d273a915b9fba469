// One thread's graph with its signatures and provers, and what all passes share: the walk over
// the roots and the commit path.
#pragma once

#include "certificate/write/proof.h"
#include "opt/mffc.h"
#include "opt/shapes.h"
#include "opt/snapshot.h"
#include "prove/ladder.h"

// Which gates a pass visits. All zero means all of them.
typedef struct {
  uint8_t todo;       // only those with this bit in their to-do marks, which the visit clears
  uint32_t one_in;    // only one in this many, at random
  bool only_late;     // passes over gates that are in time
  bool skip_lone;     // not those whose MFFC is the gate alone
  uint8_t patience;   // with shapes of root that yield nothing; 0 for no end of it
  bool any_order;     // whether gates may come before their fanins, which spares compacting
  bool keeps_numbers; // whether dead nodes stay, and with them what has replaced each
  bool is_final;      // whether the region gets no further round, so that marks need not spread
} Walk;

typedef struct {
  Aig *aig;
  Signatures *signatures;
  Ladder *ladder;
  Mffc mffc;
  Shapes shapes;
  Random random;
  Control *control;

  // The current pass.
  PhaseStats *stats;
  bool simulated; // whether it keeps the signatures up
  Walk walk;
  Vec order; // of the walk, unless that is by number
  Node next_root, end_root;

  Snapshot spare;
} Editor;

Editor *editor_new(Scope *scope, const Kernels *kernels, Stats *stats, Control *control);
// Puts the gates in order, unless any will do. With an effort, also simulates it and readies the
// ladder.
void editor_begin_pass(Editor *editor, PhaseStats *stats, Walk walk, const Effort *effort);
// The pass's next gate, in order; 0 at the end, or when the run is to stop.
Node editor_next_root(Editor *editor);
// Takes back the outputs after the first `count`, which held gates, and renumbers the graph.
void editor_drop_outputs(Editor *editor, uint32_t count);
// Replaces the root by a proved candidate, drops the drafts and marks the neighbourhood for all
// passes to revisit. Returns the number of gates saved.
int32_t editor_commit(Editor *editor, Node root, Lit candidate, const ProofHints *hints);
