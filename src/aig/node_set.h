// A set of nodes that remembers their order, and is emptied in constant time.
#pragma once

#include "aig/literal.h"
#include "base/vec.h"

typedef struct {
  Vec nodes;
  Vec stamps; // per node: `base` plus its position, if it is a member
  uint32_t base;
} NodeSet;

static inline NodeSet node_set_new(Scope *scope) {
  return (NodeSet){vec_new(scope), vec_new(scope), 1};
}

// Readies the set for nodes below `capacity`.
static inline void node_set_fit(NodeSet *set, Node capacity) {
  if (set->stamps.count < capacity)
    vec_extend(&set->stamps, capacity, 0);
}

// Empties the set and readies it for nodes below `capacity`.
static inline void node_set_reset(NodeSet *set, Node capacity) {
  set->base += set->nodes.count;
  vec_clear(&set->nodes);
  if (set->base > UINT32_MAX / 2) {
    vec_clear(&set->stamps);
    set->base = 1;
  }
  node_set_fit(set, capacity);
}

static inline bool node_set_has(const NodeSet *set, Node node) {
  return set->stamps.at[node] >= set->base;
}

static inline uint32_t node_set_position(const NodeSet *set, Node node) {
  return set->stamps.at[node] - set->base;
}

// Translates a literal to twice its node's position, plus its polarity.
static inline uint32_t node_set_operand(const NodeSet *set, Lit lit) {
  return lit_not_if(lit_of(node_set_position(set, lit_node(lit))), lit_negated(lit));
}

// The node must not be a member yet.
static inline void node_set_add(NodeSet *set, Node node) {
  set->stamps.at[node] = set->base + set->nodes.count;
  vec_push(&set->nodes, node);
}

// Returns whether the node is new to the set.
static inline bool node_set_insert(NodeSet *set, Node node) {
  if (node_set_has(set, node))
    return false;
  node_set_add(set, node);
  return true;
}
