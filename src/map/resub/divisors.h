// A root's divisors in the mapped network, and what each would cost it to use. No divisor lies in
// the root's TFO.
#pragma once

#include "map/network/net.h"
#include "map/resub/supports.h"

typedef struct {
  uint32_t most;    // up to MOST_DIVISORS
  uint32_t fanouts; // of each that are looked at
} DivisorLimits;

enum { NO_DIVISOR = UINT8_MAX };

typedef struct {
  MappedNetwork *net;
  Node root;
  Node nodes[MOST_DIVISORS];    // the root's fanins come first
  uint8_t twins[MOST_DIVISORS]; // the complement, across an inverter, or NO_DIVISOR
  uint32_t count, fanins;
  uint32_t timely; // those after these are too late for a gate, but could take the root's place

  NodeSet window, counted;
  Vec places; // per node of the window: which divisor it is
  Vec released;
} Divisors;

Divisors divisors_new(Scope *scope, MappedNetwork *net);
void divisors_collect(Divisors *divisors, Node root, DivisorLimits limits);
// The divisor that a node is, or NO_DIVISOR.
uint32_t divisors_find(const Divisors *divisors, Node node);

// While the root is detached, the gates that only it needs have no references. The network must not
// be edited until it is attached again.
void divisors_detach(Divisors *divisors);
void divisors_attach(Divisors *divisors);
static inline bool divisor_is_freed(const Divisors *divisors, uint32_t divisor) {
  Node node = divisors->nodes[divisor];
  return net_is_gate(divisors->net, node) && !divisors->net->gates[node].refs;
}

typedef struct {
  Area area; // of the gates that would be freed otherwise
  // A share of each member that others use too. Moves that lower it drain gates of their fanouts,
  // until those can go.
  Area burden;
} SupportCost;

// For a detached root.
SupportCost divisors_cost(Divisors *divisors, const Support *support);
