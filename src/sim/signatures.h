// Simulation signatures: a row of bits per node, as a bounded cache of patterns.
//
// The first words hold stored patterns and never change. The others are the room: random columns
// into which counter-examples are packed as cubes. When a cube fits nowhere, the oldest word of
// the room gives way to fresh random columns. A column that is not in use repeats one that is, so
// it needs no mask and tells nothing apart.
#pragma once

#include "aig/aig.h"
#include "sim/patterns.h"

// What a graph's signatures start from.
typedef struct {
  const Patterns *given;   // all of its columns are used, and its seed fills the room
  const Patterns *carried; // more stored columns, or NULL
  uint32_t least_words;
  bool random_room; // whether the room starts as random patterns, rather than out of use
  bool unlogged;    // whether nobody will read the log, which can outgrow the graph many times
} PatternSources;

typedef struct {
  Aig *aig;
  const Kernels *kernels;
  Matrix matrix; // a row per node, drafts included
  size_t row_capacity;

  const Patterns *given, *carried;
  Vec keys; // per input node: its position in `given`, or more if the store does not know it
  uint32_t stored_words, room_words;
  uint32_t opened;   // words of the room ever put to use; number g lies in place g % room_words
  Word *fixed;       // per input node and word of the room: the bits that cubes rely on
  size_t fixed_size; // its capacity
  // The cubes whose inputs the store knows, each as its column counted from the end of `given`,
  // its size and its literals as in patterns.h.
  Vec log;
  bool unlogged;
  uint64_t work;      // edges along which changes were followed, or the same in time
  uint64_t most_work; // at which the current insertion turns to a plain pass
  Vec order;          // the live gates, as of when the graph had `ordered_nodes` nodes
  Node ordered_nodes;
  LevelQueue queue;
  Vec noticing;    // the fanouts that can notice a node's change
  uint8_t *values; // room for a byte per literal
  size_t value_capacity;
  Vec changed; // the inputs, then the gates, that the current insertion has changed
} Signatures;

Signatures *signatures_new(Scope *scope, Aig *aig, const Kernels *kernels);
// Gives the graph's inputs their values, and empties the log. `keys` has one per input node.
void signatures_start(Signatures *signatures, const PatternSources *sources, const uint32_t *keys);
// For a graph that gets none, so that those of the last one cannot be used by mistake.
static inline void signatures_stop(Signatures *signatures) {
  signatures->given = NULL;
}
// Simulates everything; node numbers must be a topological order.
void signatures_simulate(Signatures *signatures);
// The same with the live gates in this order.
void signatures_simulate_in_order(Signatures *signatures, const Vec *order);
// Simulates the nodes and drafts from `first` on.
void signatures_extend(Signatures *signatures, Node first);
// Re-simulates the TFO of the nodes that the last replacement touched, as far as values change.
void signatures_follow_replacement(Signatures *signatures);

// Adds a counter-example, as literals of input nodes, re-simulating the TFO of the inputs that
// change, in one word; a cube that opens a new word takes a full simulation. Drafts are not kept
// up.
void signatures_insert(Signatures *signatures, const Vec *cube);

static inline Word *signature_of(const Signatures *signatures, Node node) {
  return matrix_row(signatures->matrix, node);
}

static inline Word signature_word(const Signatures *signatures, Lit lit, size_t word) {
  return signature_of(signatures, lit_node(lit))[word] ^ -(Word)lit_negated(lit);
}

// LIT_FALSE or LIT_TRUE if the node has that value in every pattern, else LIT_NONE.
Lit signature_constant(const Signatures *signatures, Node node);
bool signatures_equal(const Signatures *signatures, Lit a, Lit b);
