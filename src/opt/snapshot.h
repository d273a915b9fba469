// The graph's live gates and outputs, numbered afresh in topological order: for handing on a
// result, for going back to an earlier state, and for compaction.
#pragma once

#include "aig/aig.h"
#include "certificate/write/proof.h"

typedef struct {
  Node first_gate; // nodes below it keep their numbers
  Vec fanins;      // two literals per gate
  Vec todo;        // per gate
  Vec outputs, deadlines;
  Vec names; // per gate, and the end of the graph's proof log, if it has one
  ProofPosition mark;
} Snapshot;

Snapshot snapshot_new(Scope *scope);
static inline uint32_t snapshot_gates(const Snapshot *snapshot) {
  return snapshot->todo.count;
}

void aig_save(Aig *aig, Snapshot *snapshot);
// Afterwards node numbers are a topological order, and levels and required times are exact. The
// proof log forgets the steps since, so no later snapshot can be restored any more.
void aig_restore(Aig *aig, const Snapshot *snapshot);
// Saves and restores, through `spare`, if anything has changed.
void aig_compact(Aig *aig, Snapshot *spare);
