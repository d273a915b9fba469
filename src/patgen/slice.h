// The netlist as pattern generation sees it, and the slice of it that decides, for some gates,
// their values and whether those are observable: their TFO to a given depth, and all of its TFI.
// Unlike a region, a slice is never cut off, so what holds in it holds in the netlist.
#pragma once

#include "aig/aig.h"
#include "aig/circuit.h"

typedef struct {
  Circuit *circuit; // structurally hashed, with the inputs as nodes 1, 2, ...
  Lit *images;      // per node of the original
  Vec gates;        // those that some output depends on, in rising order
  bool *is_output;
  uint32_t *first_fanout; // per node, and one more: a position in `fanouts`
  Node *fanouts;          // among `gates`
} Subject;

Subject subject_new(Scope *scope, const Circuit *original);

typedef struct {
  const Subject *subject;
  NodeSet members;
  Vec sorted, spare;
  Vec lits;   // per member: its literal in the graph
  Vec inputs; // per input of the graph: its position in the subject
} Slice;

Slice slice_new(Scope *scope, const Subject *subject);
// With `all_inputs` the graph has the subject's inputs, in order, whether it uses them or not.
void slice_load(Slice *slice, Aig *aig, const Node *gates, uint32_t count, uint32_t depth,
                bool all_inputs);

// A member's literal in the graph.
static inline Lit slice_lit(const Slice *slice, Lit lit) {
  return lit_map(slice->lits.at, node_set_operand(&slice->members, lit));
}
