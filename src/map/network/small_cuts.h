// The cuts of up to three leaves in a network of cells. They see through buffers and inverters, so
// no leaf is one.
#pragma once

#include "map/network/net.h"

#include <string.h>

enum { SMALL_CUT_LEAVES = 3, SMALL_CUTS_PER_NODE = 8 };

typedef struct {
  Node leaves[SMALL_CUT_LEAVES]; // rising
  uint8_t size;
  uint8_t table; // over three variables
} SmallCut;

typedef struct {
  Node count;
  Vec firsts; // per node
  SmallCut *cuts;
} SmallCuts;

// The network has just been loaded.
SmallCuts small_cuts_new(Scope *scope, const MappedNetwork *net);

// The list ends with a cut of no leaves.
static inline const SmallCut *small_cuts_of(const SmallCuts *cuts, Node node) {
  return &cuts->cuts[cuts->firsts.at[node]];
}

static inline bool small_cuts_match(const SmallCut *a, const SmallCut *b) {
  return a->size == b->size && !memcmp(a->leaves, b->leaves, a->size * sizeof(Node));
}
