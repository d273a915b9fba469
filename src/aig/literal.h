// A node is a vertex of a graph; a literal is a node or its complement. Node 0 is constant false.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t Node;
typedef uint32_t Lit;

enum { LIT_FALSE = 0, LIT_TRUE = 1, NODE_LIMIT = 1 << 30 };
#define LIT_NONE UINT32_MAX

static inline Lit lit_of(Node node) {
  return node << 1;
}
static inline Node lit_node(Lit lit) {
  return lit >> 1;
}
static inline bool lit_negated(Lit lit) {
  return lit & 1;
}
static inline Lit lit_not(Lit lit) {
  return lit ^ 1;
}
static inline Lit lit_not_if(Lit lit, bool negate) {
  return lit ^ (Lit)negate;
}
static inline Lit lit_regular(Lit lit) {
  return lit & ~(Lit)1;
}

// Translates through a table that holds a literal for each node.
static inline Lit lit_map(const Lit *map, Lit lit) {
  return lit_not_if(map[lit_node(lit)], lit_negated(lit));
}

// The two inputs of an AND gate, in the order that hashing expects.
typedef struct {
  Lit low, high;
} Fanins;

static inline Fanins fanins_of(Lit a, Lit b) {
  return (Fanins){a < b ? a : b, a < b ? b : a};
}

// The AND's value if it needs no gate, else LIT_NONE.
static inline Lit fanins_fold(Fanins fanins) {
  if (fanins.low == LIT_FALSE || fanins.low == lit_not(fanins.high))
    return LIT_FALSE;
  return fanins.low == LIT_TRUE || fanins.low == fanins.high ? fanins.high : LIT_NONE;
}

static inline uint32_t fanins_hash(Fanins fanins) {
  return (uint32_t)((fanins.low * 0x9e3779b97f4a7c15 + fanins.high * 0xc2b2ae3d27d4eb4f) >> 32);
}
