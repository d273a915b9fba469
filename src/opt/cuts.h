// Cuts of up to four leaves with their truth tables, worked out on demand and kept for one pass.
//
// Rewriting wants every such cut, unranked, so a list is merged whole by a kernel. Balancing
// (timed_cuts.h) and the mapper (priority_cuts.h) have wider cuts, and must rank them.
//
// A kept cut states a fact about functions, which stays true while no node's function changes. It
// may no longer be a cut of the edited graph, and its leaves may have died.
#pragma once

#include "aig/aig.h"
#include "simd/simd.h"

typedef struct {
  Node leaves[CUT_LEAVES]; // rising, then NO_LEAF
  uint32_t size, table;
} SmallCut;

typedef struct {
  const Aig *aig;
  const Kernels *kernels;
  Vec lists;         // end to end
  Vec first, counts; // per node; a count of 0 means not worked out yet
  Vec stack;
} Cuts;

Cuts cuts_new(Scope *scope, const Aig *aig, const Kernels *kernels);
void cuts_reset(Cuts *cuts);
// The gate's cuts; the first is the gate alone. Valid until the next call.
CutList cuts_of(Cuts *cuts, Node gate);

static inline SmallCut cut_at(CutList list, uint32_t index) {
  SmallCut cut = {.table = cut_row(list, CUT_TABLE)[index]};
#pragma GCC unroll 4
  for (int place = 0; place < CUT_LEAVES; place++) {
    cut.leaves[place] = cut_row(list, place)[index];
    cut.size += cut.leaves[place] != NO_LEAF;
  }
  return cut;
}
