// Drafts: gates built on trial, for candidates and miters. A draft has fanins and a level, but no
// fanouts, references or hash entry, so it costs little to make and nothing to drop. Adding a real
// gate drops all drafts.
#pragma once

#include "aig/aig.h"

// These return a real literal where the graph has one.
Lit aig_draft_and(Aig *aig, Lit a, Lit b);
Lit aig_draft_or(Aig *aig, Lit a, Lit b);
Lit aig_draft_xor(Aig *aig, Lit a, Lit b);

// Drops the drafts from `first` on.
static inline void aig_draft_rewind(Aig *aig, Node first) {
  aig->draft_end = first;
}
static inline void aig_draft_clear(Aig *aig) {
  aig_draft_rewind(aig, aig->count);
}

// Turns the drafts that `lit` depends on into gates and returns the real literal. If they would
// pass through `forbidden`, returns LIT_NONE and leaves no new gate.
Lit aig_draft_realise(Aig *aig, Lit lit, Node forbidden);
