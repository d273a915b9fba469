#include "region/merger.h"

#include <string.h>

enum { GATES_PER_HASHED_GATE = 4 };

static void make_room(Merger *merger, size_t nodes) {
  Circuit *circuit = merger->design.circuit;
  circuit_reserve(circuit, nodes);
  if (merger->design.todo && merger->capacity == circuit->capacity)
    return;
  merger->capacity = circuit->capacity;
  RESIZE(circuit->scope, merger->design.todo, merger->capacity);
  RESIZE(merger->scope, merger->gate_over, merger->capacity);
}

static void clear_nodes(Merger *merger, Node first, size_t count) {
  memset(merger->design.todo + first, 0, count);
  memset(merger->gate_over + first, 0, count * sizeof(Node));
}

Merger *merger_new(Scope *parent, const Partition *partition) {
  const Circuit *old = partition->design.circuit;
  Scope *scope = scope_child(parent);
  Merger *merger = NEW(scope, Merger);
  Circuit *circuit = circuit_new(scope);
  *merger = (Merger){.scope = scope,
                     .partition = partition,
                     .design = {circuit, NULL},
                     .map = NEW_ARRAY(scope, Lit, old->count),
                     .gates = vec_new(scope)};
  make_room(merger, old->count);
  clear_nodes(merger, 0, (size_t)old->inputs.count + 1);
  circuit_reserve_table(circuit, circuit_gate_count(old) / GATES_PER_HASHED_GATE);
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

// The circuit's table is far larger than the caches. So each node has room for one gate over it,
// and only a gate that finds no room at either fanin goes into the table.
static Lit join(Merger *merger, Fanins fanins) {
  Circuit *circuit = merger->design.circuit;
  for (int side = 0; side < 2 && fanins_fold(fanins) == LIT_NONE; side++) {
    Node *gate = &merger->gate_over[lit_node(side ? fanins.low : fanins.high)];
    if (!*gate)
      return lit_of(*gate = lit_node(circuit_append(circuit, fanins.low, fanins.high)));
    if ((circuit_fanin(circuit, *gate, 0) == fanins.low) &&
        (circuit_fanin(circuit, *gate, 1) == fanins.high))
      return lit_of(*gate);
  }
  return circuit_and(circuit, fanins.low, fanins.high);
}

void merger_add(Merger *merger, const Snapshot *result) {
  const Partition *partition = merger->partition;
  Node begin = result->first_gate, end = partition->bounds.at[++merger->regions];
  Node first = merger->design.circuit->count;
  make_room(merger, (size_t)first + snapshot_gates(result));
  clear_nodes(merger, first, snapshot_gates(result));
  vec_reserve(&merger->gates, snapshot_gates(result));
  for (size_t i = 0; i < snapshot_gates(result); i++) {
    Lit lit = join(merger, fanins_of(merged_lit(merger, begin, result->fanins.at[2 * i]),
                                     merged_lit(merger, begin, result->fanins.at[2 * i + 1])));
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
  scope_free(merger->gate_over);
  return merger->design;
}
