#include "region/design.h"

#include "aig/aig.h"

#include <string.h>

typedef struct {
  const Circuit *from;
  const uint8_t *todo;
  Design to;
  Lit *map;
  Vec stack;
  int first_side;
} Arranger;

static Lit copy_cone(Arranger *arranger, Lit top) {
  Lit *map = arranger->map;
  for (Node node = lit_node(top); map[lit_node(top)] == LIT_NONE;) {
    Lit a = circuit_fanin(arranger->from, node, arranger->first_side);
    Lit b = circuit_fanin(arranger->from, node, !arranger->first_side);
    if (map[lit_node(a)] == LIT_NONE || map[lit_node(b)] == LIT_NONE) {
      vec_push(&arranger->stack, node);
      node = lit_node(map[lit_node(a)] == LIT_NONE ? a : b);
      continue;
    }
    map[node] = circuit_append(arranger->to.circuit, lit_map(map, a), lit_map(map, b));
    arranger->to.todo[lit_node(map[node])] = arranger->todo ? arranger->todo[node] : TODO_ALL;
    if (arranger->stack.count)
      node = vec_pop(&arranger->stack);
  }
  return lit_map(map, top);
}

Design design_arrange(Scope *scope, const Circuit *circuit, const uint8_t *todo, unsigned variant) {
  Circuit *copy = circuit_new(scope);
  circuit_reserve(copy, circuit->count);
  Scope *work = scope_child(scope);
  Arranger arranger = {circuit,
                       todo,
                       {copy, .todo = NEW_ARRAY(copy->scope, uint8_t, circuit->count)},
                       NEW_ARRAY(work, Lit, circuit->count),
                       vec_new(work),
                       variant / 2 % 2 != 0};
  memset(arranger.map, -1, circuit->count * sizeof(Lit));
  arranger.map[0] = LIT_FALSE;
  vec_reserve(&copy->inputs, circuit->inputs.count);
  for (uint32_t i = 0; i < circuit->inputs.count; i++)
    arranger.map[circuit->inputs.at[i]] = circuit_add_input(copy);
  uint32_t outputs = circuit->outputs.count;
  vec_fill(&copy->outputs, outputs, LIT_FALSE);
  for (uint32_t i = 0; i < outputs; i++) {
    uint32_t output = variant % 2 ? outputs - 1 - i : i;
    copy->outputs.at[output] = copy_cone(&arranger, circuit->outputs.at[output]);
  }
  scope_release(work);
  return arranger.to;
}

// The nodes before `first` stay where they are.
static void close_gaps(Design design, const bool *needed, Node first) {
  Circuit *circuit = design.circuit;
  Lit *fanins = circuit->fanins, *map = NEW_ARRAY(circuit->scope, Lit, circuit->count);
  Node kept = first;
  for (Node node = 0; node < first; node++)
    map[node] = lit_of(node);
  for (size_t gate = first, end = circuit->count; gate < end; gate++)
    if (needed[gate]) {
      fanins[2 * (size_t)kept] = lit_map(map, fanins[2 * gate]);
      fanins[2 * (size_t)kept + 1] = lit_map(map, fanins[2 * gate + 1]);
      design.todo[kept] = design.todo[gate];
      map[gate] = lit_of(kept++);
    }
  circuit->count = kept;
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    circuit->outputs.at[i] = lit_map(map, circuit->outputs.at[i]);
  scope_free(map);
}

void design_prune(Design design) {
  Circuit *circuit = design.circuit;
  Lit *fanins = circuit->fanins;
  Node first = circuit->inputs.count + 1, end = circuit->count;
  bool *needed = NEW_ZEROED(circuit->scope, bool, end);
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    needed[lit_node(circuit->outputs.at[i])] = true;
  for (size_t gate = end; gate-- > first;)
    if (needed[gate])
      needed[lit_node(fanins[2 * gate])] = needed[lit_node(fanins[2 * gate + 1])] = true;
  const bool *dangling = memchr(needed + first, false, end - first);
  if (dangling)
    close_gaps(design, needed, (Node)(dangling - needed));
  scope_free(needed);
}

void design_mark_all(Design design) {
  memset(design.todo, TODO_ALL, design.circuit->count);
}

// In a depth-first order, most gates come straight after one of their fanins.
static bool is_arranged(const Circuit *circuit) {
  uint32_t inputs = circuit->inputs.count, following = 0;
  if (inputs && vec_top(&circuit->inputs) != inputs)
    return false;
  for (Node gate = inputs + 1; gate < circuit->count; gate++)
    following += lit_node(circuit_fanin(circuit, gate, 1)) == gate - 1;
  return following > circuit_gate_count(circuit) / 2;
}

Design design_adopt(Scope *scope, const Circuit *circuit) {
  if (!is_arranged(circuit))
    return design_arrange(scope, circuit, NULL, 0);
  Circuit *copy = circuit_new(scope);
  circuit_reserve(copy, circuit->count);
  copy->count = circuit->count;
  memcpy(copy->fanins, circuit->fanins, 2 * (size_t)circuit->count * sizeof(Lit));
  vec_append(&copy->inputs, circuit->inputs.at, circuit->inputs.count);
  vec_append(&copy->outputs, circuit->outputs.at, circuit->outputs.count);
  Design design = {copy, .todo = NEW_ARRAY(copy->scope, uint8_t, circuit->count)};
  design_mark_all(design);
  design_prune(design);
  return design;
}
