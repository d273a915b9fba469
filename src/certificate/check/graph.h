// AND gates with structural hashing: whatever is built twice gets the same literal, so equal
// literals have equal functions. Node 0 is false, and the inputs follow.
#pragma once

#include "aig/literal.h"
#include "base/vec.h"

// Gates as they were listed, each after its fanins.
typedef struct {
  const Lit *fanins; // two per node; those of node 0 and the inputs mean nothing
  Node first_gate, count;
} Listing;

typedef struct {
  Scope *scope; // its own
  Node first_gate;
  Vec fanins;
  Vec over;  // per node: one gate that has it as a fanin, or 0
  Vec table; // open addressing, for the gates that found no room in `over`
  uint32_t hashed;
} Graph;

Graph *graph_new(Scope *parent, Node first_gate, Node expected_nodes);
Lit graph_and(Graph *graph, Lit a, Lit b);
// Builds all the gates. Returns a literal per node of the listing, in an array of `scope`.
Lit *graph_add(Scope *scope, Graph *graph, Listing listing);

static inline Listing graph_listing(const Graph *graph) {
  return (Listing){graph->fanins.at, graph->first_gate, graph->over.count};
}
