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
  merger->map[0] = LIT_FALSE;
  vec_reserve(&circuit->inputs, old->inputs.count);
  for (uint32_t i = 0; i < old->inputs.count; i++)
    merger->map[old->inputs.at[i]] = circuit_add_input(circuit);
  merger->strash = strash_new(scope, circuit, old->count);
  return merger;
}

// In the circuit, before hashing. The region's gates lie there from `first` on.
static inline Lit appended_lit(const Lit *map, Node begin, Node first, Lit lit) {
  Lit outside = -(Lit)(lit_node(lit) < begin);
  return lit_map(map, lit & outside) | ((lit - lit_of(begin) + lit_of(first)) & ~outside);
}

void merger_add(Merger *merger, const Snapshot *result) {
  const Partition *partition = merger->partition;
  Circuit *circuit = merger->design.circuit;
  Node begin = result->first_gate, end = partition->bounds.at[++merger->regions];
  Node first = circuit->count, gates = snapshot_gates(result);
  circuit_reserve(circuit, (size_t)first + gates);
  circuit->count += gates;
  Lit *fanins = circuit->fanins + 2 * (size_t)first, *map = merger->map;
  for (size_t i = 0; i < 2 * (size_t)gates; i++)
    fanins[i] = appended_lit(map, begin, first, result->fanins.at[i]);
  vec_reserve(&merger->gates, gates);
  Lit *images = merger->gates.at;
  strash_add(&merger->strash, first, images);

  uint8_t *todo = merger->design.todo =
      scope_reserve(circuit->scope, merger->design.todo, &merger->capacity, circuit->count, 1);
  memset(todo + first, 0, gates);
  for (uint32_t i = 0; i < gates; i++)
    todo[lit_node(images[i])] |= (uint8_t)result->todo.at[i];
  const Lit *output = result->outputs.at;
  for (Node gate = begin; gate < end; gate++)
    if (partition->shared[gate]) {
      Lit lit = *output++;
      map[gate] = lit_node(lit) < begin ? lit_map(map, lit) : lit_map(images, lit - lit_of(begin));
    }
}

Design merger_finish(Merger *merger) {
  const Vec *outputs = &merger->partition->design.circuit->outputs;
  Circuit *circuit = merger->design.circuit;
  vec_fill(&circuit->outputs, outputs->count, LIT_FALSE);
  for (uint32_t i = 0; i < outputs->count; i++)
    circuit->outputs.at[i] = lit_map(merger->map, outputs->at[i]);
  scope_free(merger->strash.slots.at);
  scope_free(merger->map);

  return merger->design;
}
