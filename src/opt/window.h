// A root's window: a reconvergence-driven cut, and the divisors that depend on the cut alone.
// No divisor lies in the root's TFO.
#pragma once

#include "opt/gate_index.h"
#include "opt/mffc.h"

typedef struct {
  uint32_t leaves, divisors;
} WindowLimits;

// A hub has more fanouts than a list of the index may have gates. If its own list is too long, the
// gates there join it to other hubs, and are found by hashing for this many.
enum { MOST_HUBS = 8 };

typedef struct {
  NodeSet nodes; // the leaves, the root's cone with the root last, then the other divisors
  uint32_t leaves;
  Vec cone;
  Vec divisors;        // literals; first those outside the MFFC, then those inside
  uint32_t free_count; // how many lie outside

  GateIndex index; // which the user builds and keeps up

  Scope *scope;
  uint64_t *keys;
  FiledGate *waiting;
  uint8_t *reached; // per node; all 0 between calls
  size_t key_capacity, waiting_count, waiting_capacity, reached_capacity;
  Vec cut, found;
  Node hubs[MOST_HUBS + 1];
  uint32_t hub_count;
  bool lacks_list; // whether some hub's was too long
} Window;

Window window_new(Scope *scope, const Aig *aig);
// Finds the cut and the cone above it.
void window_cut(Window *window, const Aig *aig, Node root, WindowLimits limits);
// Sorts `cone` so that each gate comes after its fanins, as the other divisors do in `nodes`.
void window_sort_cone(Window *window, const Aig *aig);
// The paper's collect_divisors. The root's MFFC must be detached at the window's leaves.
void window_collect_divisors(Window *window, const Mffc *mffc, WindowLimits limits);
