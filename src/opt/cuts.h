// Cuts of up to four leaves with their truth tables, worked out on demand and kept for one pass.
//
// A kept cut states a fact about functions, which stays true while no node's function changes. It
// may no longer be a cut of the edited graph, and its leaves may have died.
#pragma once

#include "aig/aig.h"
#include "opt/library.h"

enum { CUTS_PER_NODE = 12, NO_LEAF = NODE_LIMIT };

typedef struct {
  Node leaves[LIBRARY_VARIABLES + 1]; // rising, then NO_LEAF to the end
  uint32_t summary;                   // a bit per leaf, to rule out merges quickly
  uint16_t table;
  uint16_t size;
} SmallCut;

typedef struct {
  Scope *scope;
  const Aig *aig;
  SmallCut *cuts;
  size_t count, capacity;
  Vec first, counts; // per node; a count of 0 means not worked out yet
  Vec stack;
} Cuts;

Cuts cuts_new(Scope *scope, const Aig *aig);
void cuts_reset(Cuts *cuts);
// The gate's cuts; the last is the gate alone. Valid until the next call.
const SmallCut *cuts_of(Cuts *cuts, Node gate, uint32_t *count);
