// The graph that is swept. A whole netlist has to fit, so it keeps only what the solvers read: no
// fanouts and no hashing. Numbers are a topological order, and a merge sends the later node to the
// earlier one. Fanins follow only when they are refreshed; until then they stay valid.
#pragma once

#include "aig/circuit.h"
#include "sim/signatures.h"

typedef struct {
  Aig bare;          // fanins, levels, references and counts alone; a dead gate has no references
  Signatures guides; // one word of random patterns
  Lit *forward;      // per node: what it was merged into, or itself
  Vec merged;        // nodes, in the order of their merges
  Vec stack;
} SweepGraph;

// Logic with its inputs first and each gate after its fanins.
typedef struct {
  const Lit *fanins;
  Node inputs, count;
  const Vec *outputs; // NULL to keep every gate alive
} SweepSubject;

// It has room for `drafts` drafts.
SweepGraph *sweep_graph_new(Scope *scope, SweepSubject subject, const Kernels *kernels,
                            uint64_t seed, Node drafts);
// A literal that is true where the two differ. It takes up to three drafts.
Lit sweep_graph_draft_xor(SweepGraph *graph, Lit a, Lit b);
// Merges two equal literals of live nodes, and returns the number of gates that die of it.
uint32_t sweep_graph_merge(SweepGraph *graph, Lit a, Lit b);
// The logic after all merges, no deeper than before: each class takes the fanins of its shallowest
// member. So its gates are in no topological order, and may dangle.
Circuit *sweep_graph_result(Scope *scope, const SweepGraph *graph, const Vec *outputs);

static inline Lit sweep_graph_resolve(const SweepGraph *graph, Lit lit) {
  for (Lit next; (next = lit_map(graph->forward, lit)) != lit;)
    lit = next;
  return lit;
}

static inline Fanins sweep_graph_fanins(const SweepGraph *graph, Node gate) {
  return fanins_of(sweep_graph_resolve(graph, aig_fanin(&graph->bare, gate, 0)),
                   sweep_graph_resolve(graph, aig_fanin(&graph->bare, gate, 1)));
}

static inline Fanins sweep_graph_refresh(SweepGraph *graph, Node gate) {
  Fanins fanins = sweep_graph_fanins(graph, gate);
  graph->bare.fanins[2 * (size_t)gate] = fanins.low;
  graph->bare.fanins[2 * (size_t)gate + 1] = fanins.high;
  return fanins;
}

static inline bool sweep_graph_is_live(const SweepGraph *graph, Node node) {
  return graph->bare.refs[node];
}

// The node's literal that is false in the first pattern.
static inline Lit sweep_graph_normal(const SweepGraph *graph, Node node) {
  return lit_not_if(lit_of(node), graph->guides.matrix.rows[node] & 1);
}
