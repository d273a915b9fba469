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
// Runs until no candidate is refuted any more, or for `rounds`. Gates that were left undecided are
// tried again by the next call. Returns how many those are.
uint32_t sweep(Sweeper *sweeper, uint32_t rounds);
