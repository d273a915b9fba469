#include "opt/sweep/graph.h"

#include <string.h>

static inline Lit set_gate(SweepGraph *graph, Node gate, Lit a, Lit b) {
  Aig *bare = &graph->bare;
  Word *words = graph->guides.matrix.rows;
  bare->fanins[2 * (size_t)gate] = a;
  bare->fanins[2 * (size_t)gate + 1] = b;
  bare->level[gate] = aig_and_level(bare, a, b);
  words[gate] =
      (words[lit_node(a)] ^ -(Word)lit_negated(a)) & (words[lit_node(b)] ^ -(Word)lit_negated(b));
  return lit_of(gate);
}

static void count_references(Aig *bare, const Vec *outputs) {
  for (Node node = 0; node < (outputs ? bare->first_gate : bare->count); node++)
    bare->refs[node] = 1;
  for (uint32_t i = 0; outputs && i < outputs->count; i++)
    bare->refs[lit_node(outputs->at[i])]++;
  for (Node gate = bare->count; gate-- > bare->first_gate;)
    if (bare->refs[gate])
      for (int side = 0; side < 2; side++)
        bare->refs[aig_fanin_node(bare, gate, side)]++;
}

SweepGraph *sweep_graph_new(Scope *scope, SweepSubject subject, const Kernels *kernels,
                            uint64_t seed, Node drafts) {
  if (subject.count > NODE_LIMIT - drafts)
    scope_fail(scope, STATUS_NO_MEMORY, "out of memory: more than %d nodes", NODE_LIMIT);
  SweepGraph *graph = NEW(scope, SweepGraph);
  Node capacity = subject.count + drafts;
  Word *words = NEW_ARRAY(scope, Word, capacity);
  *graph = (SweepGraph){.bare = {.inputs = subject.inputs,
                                 .first_gate = subject.inputs + 1,
                                 .count = subject.count,
                                 .draft_end = subject.count,
                                 .capacity = capacity,
                                 .fanins = NEW_ARRAY(scope, Lit, 2 * (size_t)capacity),
                                 .level = NEW_ARRAY(scope, uint32_t, capacity),
                                 .refs = NEW_ZEROED(scope, uint32_t, capacity)},
                        .guides = {.aig = &graph->bare, .kernels = kernels, .matrix = {words, 1}},
                        .forward = NEW_ARRAY(scope, Lit, subject.count),
                        .merged = vec_new(scope),
                        .stack = vec_new(scope)};
  memset(graph->bare.fanins, 0, 2 * (size_t)graph->bare.first_gate * sizeof(Lit));
  memset(graph->bare.level, 0, graph->bare.first_gate * sizeof(uint32_t));
  for (Node input = 0; input <= subject.inputs; input++) {
    words[input] = input ? random_at(seed, input) : 0;
    graph->forward[input] = lit_of(input);
  }
  for (Node gate = subject.inputs + 1; gate < subject.count; gate++)
    graph->forward[gate] = set_gate(graph, gate, subject.fanins[2 * (size_t)gate],
                                    subject.fanins[2 * (size_t)gate + 1]);
  count_references(&graph->bare, subject.outputs);
  return graph;
}

static Lit draft_and(SweepGraph *graph, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  Lit folded = fanins_fold(fanins);
  assert(graph->bare.draft_end < graph->bare.capacity);
  return folded != LIT_NONE ? folded
                            : set_gate(graph, graph->bare.draft_end++, fanins.low, fanins.high);
}

Lit sweep_graph_draft_xor(SweepGraph *graph, Lit a, Lit b) {
  Lit only_a = draft_and(graph, a, lit_not(b));
  Lit only_b = draft_and(graph, lit_not(a), b);
  return lit_not(draft_and(graph, lit_not(only_a), lit_not(only_b)));
}

uint32_t sweep_graph_merge(SweepGraph *graph, Lit a, Lit b) {
  uint32_t *refs = graph->bare.refs, died = 0;
  Fanins pair = fanins_of(a, b);
  Node gate = lit_node(pair.high);
  assert(refs[gate] && refs[lit_node(pair.low)] && lit_node(pair.low) != gate);
  graph->forward[gate] = lit_not_if(pair.low, lit_negated(pair.high));
  refs[lit_node(pair.low)] += refs[gate];
  refs[gate] = 0;
  vec_push(&graph->merged, gate);
  for (vec_push(&graph->stack, gate); graph->stack.count; died++) {
    Fanins fanins = sweep_graph_fanins(graph, vec_pop(&graph->stack));
    if (!--refs[lit_node(fanins.low)])
      vec_push(&graph->stack, lit_node(fanins.low));
    if (!--refs[lit_node(fanins.high)])
      vec_push(&graph->stack, lit_node(fanins.high));
  }
  return died;
}

// Per first node of a class: its literal in terms of the shallowest member. That member is above
// the levels that its fanins' classes end with, so the choices close no cycle.
static Lit *choose_members(Scope *scope, const SweepGraph *graph) {
  const Aig *bare = &graph->bare;
  Lit *chosen = NEW_ARRAY(scope, Lit, bare->count);
  uint32_t *levels = NEW_ZEROED(scope, uint32_t, bare->count);
  for (Node node = 0; node < bare->count; node++) {
    chosen[node] = lit_of(node);
    if (!aig_has_fanins(bare, node))
      continue;
    Fanins fanins = sweep_graph_fanins(graph, node);
    Lit first = sweep_graph_resolve(graph, lit_of(node));
    levels[node] = 1 + max_u32(levels[lit_node(fanins.low)], levels[lit_node(fanins.high)]);
    if (levels[node] < levels[lit_node(first)]) {
      levels[lit_node(first)] = levels[node];
      chosen[lit_node(first)] = lit_not_if(lit_of(node), lit_negated(first));
    }
  }
  scope_free(levels);
  return chosen;
}

Circuit *sweep_graph_result(Scope *scope, const SweepGraph *graph, const Vec *outputs) {
  Lit *chosen = choose_members(scope, graph);
  Circuit *circuit = circuit_new(scope);
  circuit_reserve(circuit, graph->bare.count);
  for (Node input = 0; input < graph->bare.inputs; input++)
    circuit_add_input(circuit);
  for (Node gate = graph->bare.first_gate; gate < graph->bare.count; gate++) {
    Fanins fanins = sweep_graph_fanins(graph, gate);
    circuit_append(circuit, lit_map(chosen, fanins.low), lit_map(chosen, fanins.high));
  }
  for (uint32_t i = 0; i < outputs->count; i++)
    vec_push(&circuit->outputs, lit_map(chosen, sweep_graph_resolve(graph, outputs->at[i])));
  scope_free(chosen);
  return circuit;
}
