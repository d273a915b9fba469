// A root's window: a reconvergence-driven cut, and the divisors that depend on the cut alone.
// No divisor lies in the root's TFO.
#pragma once

#include "opt/mffc.h"

typedef struct {
  uint32_t leaves, divisors;
  uint32_t fanouts; // a node with more is a hub, whose fanouts are not scanned
} WindowLimits;

typedef struct {
  NodeSet nodes; // the leaves, the root's cone and the other divisors, each after its fanins
  uint32_t leaves;
  Vec divisors;        // literals; first those outside the MFFC, then those inside
  uint32_t free_count; // how many lie outside

  NodeSet reached;
  Vec cut, stack, hubs;
} Window;

Window window_new(Scope *scope);
// Finds the cut and the cone above it.
void window_cut(Window *window, const Aig *aig, Node root, WindowLimits limits);
// The paper's collect_divisors. The root's MFFC must be detached at the window's leaves.
void window_collect_divisors(Window *window, const Mffc *mffc, WindowLimits limits);
