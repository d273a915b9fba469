// The graph that is edited: a structure of arrays with structural hashing, fanouts and levels.
//
// Nodes come in this order:
//   0                          constant false
//   1 .. inputs                inputs
//   .. first_gate - 1          context: gates that take part in proofs, but never change
//   .. count - 1               gates
//   .. draft_end - 1           drafts: trial gates that nothing else in the graph knows of
//
// No live gate is trivial, repeated or dangling, and its level is above its fanins' levels. Levels
// may be too high, and required times too low, until the next aig_compact. A dead node's number is
// not used again until then either. Adding a node may move the arrays.
#pragma once

#include "aig/level_queue.h"
#include "aig/node_set.h"

#include <assert.h>

// A connection into a gate: twice the gate plus the side. 0 ends a list.
typedef uint32_t Edge;

enum {
  NODE_DEAD = 1,
  NODE_OUTPUT = 2,
  NODE_HIDDEN = 4, // an input or context gate that gates must not use
};
enum { TODO_ALL = 0xff, NO_DEADLINE = 1 << 30 };

typedef struct {
  Scope *scope;
  Node inputs, first_gate, count, draft_end, capacity;
  uint32_t gates; // live ones
  bool timed;     // whether some output has a deadline; if not, `required` is not kept

  Lit *fanins;        // two per node, the lower first
  uint32_t *level;    // given, not computed, below first_gate
  uint32_t *required; // the highest level at which the node still meets all deadlines
  uint32_t *refs;     // fanouts, plus 1 for an output and 1 below first_gate
  uint8_t *flags;
  uint8_t *todo; // for the passes: a bit each, all set in a new gate
  Lit *forward;  // what replaced the node, or LIT_NONE
  Edge *first_out, *next_out, *previous_out;
  uint32_t *partners; // the partner_bit of each node with which it has, or had, a fanout in common
  Node *buckets, *chain;
  uint32_t bucket_mask;
  size_t bucket_capacity;

  Vec outputs, deadlines; // outputs are literals that may have been replaced since
  Vec touched; // by the last aig_replace: nodes, maybe dead, with new fanins or fewer fanouts
  Vec rewired; // those of them with new fanins

  struct ProofLog *proof; // NULL unless a certificate is being written

  LevelQueue queue;
  NodeSet visited;
  Vec stack, pending, scratch;
} Aig;

Aig *aig_new(Scope *scope);
// Empties the graph. Add inputs, then context, then gates, then outputs, then call aig_finish.
void aig_reset(Aig *aig, size_t expected_nodes);
Lit aig_add_input(Aig *aig, uint32_t level, bool hidden);
Lit aig_add_context(Aig *aig, Lit a, Lit b, uint32_t level, bool hidden);
Lit aig_and(Aig *aig, Lit a, Lit b);
// For a gate that is known to be neither trivial nor there already.
Lit aig_append(Aig *aig, Fanins fanins);
void aig_add_output(Aig *aig, Lit lit, uint32_t deadline);
// Drops dangling gates and works out the required times.
void aig_finish(Aig *aig);
// Drops all gates and outputs, but keeps the inputs and the context.
void aig_clear_gates(Aig *aig);
// Gives every gate these to-do bits.
void aig_set_todo(Aig *aig, uint8_t todo);

// The live gates, each after its fanins and otherwise by number. Valid until the graph is next
// used.
const Vec *aig_order(Aig *aig);

// Moves the node's fanouts and outputs to `lit`, which must not depend on it. Gates that become
// trivial or repeated are replaced in turn, and gates left dangling are deleted.
void aig_replace(Aig *aig, Node node, Lit lit);
// Deletes the node, and in turn its fanins, if nothing refers to it.
void aig_delete_dangling(Aig *aig, Node node);
// Follows replacements to the literal that now stands for this one.
Lit aig_resolve(Aig *aig, Lit lit);

static inline Lit aig_fanin(const Aig *aig, Node node, int side) {
  return aig->fanins[2 * (size_t)node + (size_t)side];
}
static inline Node aig_fanin_node(const Aig *aig, Node node, int side) {
  return lit_node(aig_fanin(aig, node, side));
}
static inline bool aig_has_fanins(const Aig *aig, Node node) {
  return node > aig->inputs;
}
static inline bool aig_is_editable(const Aig *aig, Node node) {
  return node >= aig->first_gate;
}
static inline bool aig_is_draft(const Aig *aig, Node node) {
  return node >= aig->count;
}
static inline bool aig_is_dead(const Aig *aig, Node node) {
  return aig->flags[node] & NODE_DEAD;
}
static inline bool aig_is_hidden(const Aig *aig, Node node) {
  return aig->flags[node] & NODE_HIDDEN;
}
static inline bool aig_is_output(const Aig *aig, Node node) {
  return aig->flags[node] & NODE_OUTPUT;
}
static inline uint32_t aig_lit_level(const Aig *aig, Lit lit) {
  return aig->level[lit_node(lit)];
}
static inline uint32_t aig_and_level(const Aig *aig, Lit a, Lit b) {
  return 1 + max_u32(aig_lit_level(aig, a), aig_lit_level(aig, b));
}
// Lowers a gate's level to what its fanins now need.
static inline void aig_refresh_level(Aig *aig, Node gate) {
  aig->level[gate] = aig_and_level(aig, aig_fanin(aig, gate, 0), aig_fanin(aig, gate, 1));
}
// The highest level that a replacement of the node may have.
static inline uint32_t aig_deadline(const Aig *aig, Node node) {
  return aig->timed ? aig->required[node] : NO_DEADLINE;
}

static inline uint32_t partner_bit(Node node) {
  return 1U << (node * 0x9e3779b1 >> 27);
}
// False if no gate has these two nodes as its fanins. It spares most look-ups.
static inline bool aig_may_join(const Aig *aig, Node a, Node b) {
  bool a_may = aig->partners[a] & partner_bit(b), b_may = aig->partners[b] & partner_bit(a);
  return a_may & b_may;
}
// The hash chain of all gates over two nodes, whatever their polarities. Gates whose fanins lie
// equally far apart get neighbouring chains, so that runs of gates share cache lines.
static inline Node *aig_bucket(const Aig *aig, Fanins fanins) {
  Node high = lit_node(fanins.high), distance = high - lit_node(fanins.low);
  return &aig->buckets[(2 * high + (distance * 0x9e3779b97f4a7c15 >> 32)) & aig->bucket_mask];
}
static inline Lit aig_find_gate(const Aig *aig, Fanins fanins) {
  if (aig_may_join(aig, lit_node(fanins.low), lit_node(fanins.high)))
    for (Node gate = *aig_bucket(aig, fanins); gate; gate = aig->chain[gate])
      if (aig_fanin(aig, gate, 0) == fanins.low && aig_fanin(aig, gate, 1) == fanins.high)
        return lit_of(gate);
  return LIT_NONE;
}
// The AND of two literals if it needs no new gate, else LIT_NONE.
static inline Lit aig_find(const Aig *aig, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  Lit folded = fanins_fold(fanins);
  return folded != LIT_NONE ? folded : aig_find_gate(aig, fanins);
}

// Whether some output misses its deadline.
static inline bool aig_is_late(Aig *aig) {
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    if (aig_lit_level(aig, aig_resolve(aig, aig->outputs.at[i])) > aig->deadlines.at[i])
      return true;
  return false;
}

static inline Node edge_gate(Edge edge) {
  return edge >> 1;
}
// The literal on the gate's other side.
static inline Lit aig_sibling(const Aig *aig, Edge edge) {
  return aig->fanins[edge ^ 1];
}
#define FOR_EACH_FANOUT(aig, node, edge)                                                           \
  for (Edge edge = (aig)->first_out[node]; (edge); (edge) = (aig)->next_out[edge])
