// Structural hashing of many gates that a circuit has already.
//
// No gate moves: a trivial or repeated one is left dangling. So the fanins of those further on are
// almost always known in advance, and their places in the table are fetched in good time, which
// circuit_and cannot do.
#pragma once

#include "aig/circuit.h"

typedef struct {
  Circuit *circuit;
  Vec slots;          // open addressing: a gate, with bits of its hash above it
  uint32_t node_mask; // the bits of the gate
  Node most_nodes;    // of the circuit, for which there is room
} Strash;

// The table belongs to `scope`, and has room for a circuit of so many nodes to begin with.
Strash strash_new(Scope *scope, Circuit *circuit, Node nodes);
// Takes the nodes from `first` on, and gives in `images` the literal that now stands for each.
// Their fanins before `first` must be such literals.
void strash_add(Strash *strash, Node first, Lit *images);
