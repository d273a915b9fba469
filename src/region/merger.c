#include "region/merger.h"

#include <string.h>

Merger *merger_new(Scope *parent, const Partition *partition) {
  const Circuit *old = partition->design.circuit;
  Scope *scope = scope_child(parent);
  Merger *merger = NEW(scope, Merger);
  Circuit *circuit = circuit_new(scope);
  *merger = (Merger){.scope = scope,
                     .partition = partition,
                     .design = {circuit, .todo = NEW_ZEROED(circuit->scope, uint8_t, old->count)},
                     .capacity = old->count,
                     .map = NEW_ARRAY(scope, Lit, old->count),
                     .gates = vec_new(scope)};
  circuit_reserve(circuit, old->count);
  circuit_reserve_table(circuit, circuit_gate_count(old));
  vec_grow(&merger->gates, 1);
  merger->map[0] = LIT_FALSE;
  vec_reserve(&circuit->inputs, old->inputs.count);
  for (uint32_t i = 0; i < old->inputs.count; i++)
    merger->map[old->inputs.at[i]] = circuit_add_input(circuit);
  return merger;
}

static Lit merged_lit(const Merger *merger, Node begin, Lit lit) {
  bool outside = lit_node(lit) < begin;
  return lit_map(outside ? merger->map : merger->gates.at, outside ? lit : lit - lit_of(begin));
}

void merger_add(Merger *merger, const Snapshot *result) {
  const Partition *partition = merger->partition;
  Node begin = result->first_gate, end = partition->bounds.at[++merger->regions];
  Circuit *circuit = merger->design.circuit;
  merger->design.todo = scope_reserve(circuit->scope, merger->design.todo, &merger->capacity,
                                      (size_t)circuit->count + snapshot_gates(result), 1);
  memset(merger->design.todo + circuit->count, 0, snapshot_gates(result));
  vec_reserve(&merger->gates, snapshot_gates(result));
  for (size_t i = 0; i < snapshot_gates(result); i++) {
    Lit lit = circuit_and(circuit, merged_lit(merger, begin, result->fanins.at[2 * i]),
                          merged_lit(merger, begin, result->fanins.at[2 * i + 1]));
    merger->gates.at[i] = lit;
    merger->design.todo[lit_node(lit)] |= (uint8_t)result->todo.at[i];
  }
  const Lit *output = result->outputs.at;
  for (Node gate = begin; gate < end; gate++)
    if (partition->shared[gate])
      merger->map[gate] = merged_lit(merger, begin, *output++);
}

Design merger_finish(Merger *merger) {
  const Vec *outputs = &merger->partition->design.circuit->outputs;
  Circuit *circuit = merger->design.circuit;
  vec_fill(&circuit->outputs, outputs->count, LIT_FALSE);
  for (uint32_t i = 0; i < outputs->count; i++)
    circuit->outputs.at[i] = lit_map(merger->map, outputs->at[i]);
  circuit_forget_table(circuit);
  scope_free(merger->map);

  return merger->design;
}
