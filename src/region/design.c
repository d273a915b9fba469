#include "region/design.h"

#include "aig/aig.h"
#include "aig/strash.h"

#include <string.h>

uint32_t design_gates(Design design) {
  return design.mapping ? design.mapping->count - 1 - design.mapping->inputs
                        : circuit_gate_count(design.circuit);
}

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
  for (size_t gate = first, end = circuit->count; gate < end; gate++) {
    fanins[2 * (size_t)kept] = lit_map(map, fanins[2 * gate]);
    fanins[2 * (size_t)kept + 1] = lit_map(map, fanins[2 * gate + 1]);
    design.todo[kept] = design.todo[gate];
    map[gate] = lit_of(kept);
    kept += needed[gate];
  }
  circuit->count = kept;
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    circuit->outputs.at[i] = lit_map(map, circuit->outputs.at[i]);
  scope_free(map);
}

// The first gate that the outputs do not need, or the circuit's end. `needed` starts as all false.
static Node find_dangling(const Circuit *circuit, bool *needed) {
  const Lit *fanins = circuit->fanins;
  Node first = circuit->inputs.count + 1, end = circuit->count;
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    needed[lit_node(circuit->outputs.at[i])] = true;
  for (size_t gate = end; gate-- > first;)
    if (needed[gate])
      needed[lit_node(fanins[2 * gate])] = needed[lit_node(fanins[2 * gate + 1])] = true;
  const bool *dangling = memchr(needed + first, false, end - first);
  return dangling ? (Node)(dangling - needed) : end;
}

void design_own(Design *design) {
  Circuit *circuit = design->circuit;
  if (!design->is_borrowed)
    return;
  const Circuit lent = *circuit;
  circuit->fanins = COPY_ARRAY(circuit->scope, lent.fanins, 2 * (size_t)lent.count);
  circuit->inputs = circuit->outputs = vec_new(circuit->scope);
  vec_append(&circuit->inputs, lent.inputs.at, lent.inputs.count);
  vec_append(&circuit->outputs, lent.outputs.at, lent.outputs.count);
  design->is_borrowed = false;
}

void design_prune(Design *design) {
  bool *needed = NEW_ZEROED(design->circuit->scope, bool, design->circuit->count);
  Node dangling = find_dangling(design->circuit, needed);
  if (dangling < design->circuit->count) {
    design_own(design);
    close_gaps(*design, needed, dangling);
  }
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

// Repeated logic has repeated gates at its foot. Those have the same higher fanin, so a sample by
// that holds both.
static bool has_many_repeats(Scope *scope, const Circuit *circuit) {
  enum { SAMPLE_BITS = 6, LEAST_GATES = 1 << 14, MANY_ONE_IN = 200 };
  if (circuit_gate_count(circuit) < LEAST_GATES) // Its regions are few, and each is hashed.
    return false;
  Circuit *sample = circuit_new(scope);
  uint32_t sampled = 0;
  for (Node node = 1; node < circuit->count; node++) {
    Lit high = circuit_fanin(circuit, node, 1);
    if (lit_node(high) * 0x9e3779b1 >> (32 - SAMPLE_BITS) || !circuit_is_gate(circuit, node))
      continue;
    circuit_and(sample, circuit_fanin(circuit, node, 0), high);
    sampled++;
  }
  bool has_many = sampled - circuit_gate_count(sample) > sampled / MANY_ONE_IN;
  circuit_release(sample);
  return has_many;
}

static void hash_gates(Circuit *circuit) {
  Scope *scope = scope_child(circuit->scope);
  Strash strash = strash_new(scope, circuit, circuit->count);
  Lit *images = NEW_ARRAY(scope, Lit, circuit->count);
  strash_add(&strash, 0, images);
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    circuit->outputs.at[i] = lit_map(images, circuit->outputs.at[i]);
  scope_release(scope);
}

static Design borrow(Scope *scope, const Circuit *circuit) {
  Circuit *view = circuit_new(scope);
  *view = (Circuit){view->scope,     circuit->count,   circuit->count, circuit->fanins,
                    circuit->inputs, circuit->outputs, .table = NULL};
  Design design = {view, NEW_ARRAY(view->scope, uint8_t, view->count), .is_borrowed = true};
  design_mark_all(design);
  return design;
}

Design design_adopt(Scope *scope, const Circuit *circuit) {
  bool keeps_order = is_arranged(circuit), needs_hashing = has_many_repeats(scope, circuit);
  Design design = keeps_order ? borrow(scope, circuit) : design_arrange(scope, circuit, NULL, 0);
  if (needs_hashing) {
    design_own(&design);
    hash_gates(design.circuit);
  }
  if (keeps_order || needs_hashing)
    design_prune(&design);
  return design;
}
