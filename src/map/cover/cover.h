// A covering of a graph of choices by tables or cells, while it is being chosen: each node's cuts,
// and for each phase of the node the match that makes it.
#pragma once

#include "map/cover/choices.h"
#include "map/target/target.h"
#include "timing/constraints.h"

// Cuts are most of the mapper's memory, so they have room for no more leaves than the target takes.
// The table follows, and depends on every leaf.
typedef struct {
  uint32_t
      matches; // which of the target's classes; NO_MATCHES if it only serves to make larger cuts
  uint32_t size;
  Node leaves[]; // rising
} NodeCut;

enum { ESTIMATE_UNIT = 16, NO_CUT = UINT8_MAX };

// One phase of a node.
typedef struct {
  Time arrival, required;
  Area flow;          // its cone's area, shared out among its fanouts
  const Match *match; // NULL for an input, and for an inverter on the other phase
  uint32_t refs;      // by the outputs and the slots in use
  // Of the references that other nodes will end up making, in ESTIMATE_UNITs: to it, and to either
  // phase.
  uint32_t estimate, node_estimate;
  uint8_t cut;
  bool inverts;
} Slot;

typedef struct {
  const Target *target;
  const Choices *choices;
  const Kernels *kernels;
  Slot *slots; // phase p of node n is slot n * phases + p
  char *cuts;
  uint8_t *cut_counts;
  uint32_t most_cuts, words;
  uint32_t kept_cuts; // by the pass at hand
  size_t table_offset, cut_bytes;
} Cover;

static inline NodeCut *cover_cut(const Cover *cover, Node node, uint32_t index) {
  return (NodeCut *)(cover->cuts + ((size_t)node * cover->most_cuts + index) * cover->cut_bytes);
}

static inline Word *cut_table(const Cover *cover, const NodeCut *cut) {
  return (Word *)((const char *)cut + cover->table_offset);
}

// A table takes in any complement, so the two literals of a node then share one slot.
static inline uint32_t cover_slot(const Cover *cover, Lit lit) {
  return cover->target->phases == 2 ? lit : lit_node(lit);
}

static inline uint32_t cover_leaf_slot(const Cover *cover, const NodeCut *cut, const Match *match,
                                       uint32_t leaf) {
  return cut->leaves[match->placement->variables[leaf]] * cover->target->phases +
         (match->negations >> leaf & 1);
}

// Writes the slots that a slot uses, and returns how many.
static inline uint32_t cover_fanins(const Cover *cover, uint32_t index, uint32_t *fanins) {
  const Slot *slot = &cover->slots[index];
  fanins[0] = index ^ 1;
  if (!slot->match)
    return slot->inverts;
  const NodeCut *cut = cover_cut(cover, index >> (cover->target->phases - 1), slot->cut);
  uint32_t count = slot->match->placement->leaves;
  for (uint32_t leaf = 0; leaf < count; leaf++)
    fanins[leaf] = cover_leaf_slot(cover, cut, slot->match, leaf);
  return count;
}
