// SAT sweeping: merges the nodes that are equal, complementary or constant, wherever they lie.
//
// It works in rounds. Each simulates the graph and folds the signatures into a hash per node, so
// that classes only ever split, then tries each gate against the first node of its class. The
// counter-examples are packed into the next round's patterns rather than simulated one by one.
#pragma once

#include "opt/editor.h"

typedef struct Sweeper Sweeper;

// The signatures need at least one stored word. The sweeper is good until the next pass begins.
Sweeper *sweeper_new(Scope *scope, Editor *editor);
// From now on, nothing is tried for this gate, though others may still be merged with it.
void sweeper_ignore(Sweeper *sweeper, Node gate);
// Runs until no candidate is refuted any more, for `rounds`, or until more than `patience` gates
// have been left undecided. Those are tried again by the next call.
void sweep(Sweeper *sweeper, uint32_t rounds, uint32_t patience);
