// A root's window: a reconvergence-driven cut, and the divisors that depend on the cut alone.
// No divisor lies in the root's TFO.
#pragma once

#include "opt/mffc.h"

typedef struct {
  uint32_t leaves, divisors;
  uint32_t fanouts; // a node with more is a hub, whose fanouts are not scanned
} WindowLimits;

// A leaf of the cut while that grows.
typedef struct {
  uint64_t key;
  Node fanins[2], node;
} WindowLeaf;

typedef struct {
  NodeSet nodes; // the leaves, the root's cone with the root last, then the other divisors
  uint32_t leaves;
  Vec cone;
  Vec divisors;        // literals; first those outside the MFFC, then those inside
  uint32_t free_count; // how many lie outside

  Scope *scope;
  WindowLeaf *cut;
  uint8_t *reached; // per node; all 0 between calls
  size_t cut_capacity, reached_capacity;
  Vec edges, found, hubs;
} Window;

Window window_new(Scope *scope);
// Finds the cut and the cone above it.
void window_cut(Window *window, const Aig *aig, Node root, WindowLimits limits);
// Sorts `cone` so that each gate comes after its fanins, as the other divisors do in `nodes`.
void window_sort_cone(Window *window, const Aig *aig);
// The paper's collect_divisors. The root's MFFC must be detached at the window's leaves.
void window_collect_divisors(Window *window, const Mffc *mffc, WindowLimits limits);
