// Each gate filed under just one of its fanins, the one with fewer fanouts. A gate that has both
// fanins in a window is found from either, and these lists are far shorter than those of fanouts.
//
// Nothing is taken out, so an entry may be of a gate that has died or has other fanins by now.
#pragma once

#include "aig/aig.h"

typedef struct {
  Node gate, other_fanin;
} FiledGate;

// So many entries may be read from the start of any list.
enum { FILED_GROUP = 4 };
// A list with more entries is only counted. Up to about here, scanning it is quicker than hashing.
enum { MOST_FILED = 24 };

typedef struct {
  uint32_t first, count;
} FiledList;

typedef struct {
  const Aig *aig;
  FiledList *lists; // per node
  FiledGate *entries;
  size_t nodes, used, list_capacity, entry_capacity;
} GateIndex;

// Files all live gates that are not hidden.
void gate_index_build(GateIndex *index);
// Files the gates that are new, and those that the last replacement rewired.
void gate_index_follow(GateIndex *index);
