// Which nodes may share their signature, up to complement, with another. A node that does not is
// equal to none, and stays so under further patterns and under edits that keep all functions.
#pragma once

#include "sim/signatures.h"

typedef struct {
  Vec slots;  // per node: a hash of its signature, and in the end whether another has that too
  Vec counts; // two bits per slot: whether one node has it, and whether another does
} Repeats;

Repeats repeats_new(Scope *scope);
void repeats_find(Repeats *repeats, const Signatures *signatures);
// For a node that the graph had at the time.
static inline bool repeats_has(const Repeats *repeats, Node node) {
  return repeats->slots.at[node];
}
