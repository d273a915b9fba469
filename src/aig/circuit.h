// Combinational logic at rest: a compact graph that only grows, with every gate after its fanins.
// Readers, writers and the whole netlist between rounds use this form; editing happens in an Aig.
#pragma once

#include "aig/literal.h"
#include "base/vec.h"

typedef struct {
  Scope *scope; // its own, a child of the one given to circuit_new
  Node count, capacity;
  Lit *fanins; // two per node; an input has LIT_NONE and its position in `inputs`
  Vec inputs;  // nodes
  Vec outputs; // literals
  Node *table; // open addressing over the gates that circuit_and made
  uint32_t table_size, table_count, table_hashed; // the last counts those in its second half
} Circuit;

Circuit *circuit_new(Scope *parent);
void circuit_release(Circuit *circuit);
// Makes room for this many nodes in all.
void circuit_reserve(Circuit *circuit, size_t nodes);

Lit circuit_add_input(Circuit *circuit);
// Adds a gate as it is, even a trivial or repeated one.
Lit circuit_append(Circuit *circuit, Lit a, Lit b);
// These fold constants and find the gates that they made before.
Lit circuit_and(Circuit *circuit, Lit a, Lit b);
Lit circuit_or(Circuit *circuit, Lit a, Lit b);
Lit circuit_xor(Circuit *circuit, Lit a, Lit b);
Lit circuit_mux(Circuit *circuit, Lit select, Lit then, Lit otherwise);
// Sizes the table of circuit_and for this many gates, which saves growing it step by step.
void circuit_reserve_table(Circuit *circuit, size_t gates);
// From here on, circuit_and does not find the gates that it made before.
void circuit_forget_table(Circuit *circuit);
// Copies by circuit_and. `images` has a literal of `to` per node of `from`: the caller gives those
// of the inputs, and gets the rest.
void circuit_copy_gates(Circuit *to, const Circuit *from, Lit *images);

static inline Lit circuit_fanin(const Circuit *circuit, Node node, int side) {
  return circuit->fanins[2 * (size_t)node + (size_t)side];
}
static inline bool circuit_is_gate(const Circuit *circuit, Node node) {
  return circuit_fanin(circuit, node, 0) != LIT_NONE;
}
static inline uint32_t circuit_input_index(const Circuit *circuit, Node input) {
  return circuit_fanin(circuit, input, 1);
}
static inline uint32_t circuit_gate_count(const Circuit *circuit) {
  return circuit->count - 1 - circuit->inputs.count;
}

// The level of each node, in an array that belongs to `scope`.
uint32_t *circuit_levels(Scope *scope, const Circuit *circuit);
// The highest level of an output. `scope` lends memory.
uint32_t circuit_depth(Scope *scope, const Circuit *circuit);
