#include "map/network/shadow.h"

#include "aig/draft.h"

Shadow shadow_new(Scope *scope, Aig *aig, MappedNetwork *net, Formulas *formulas) {
  Vec empty = vec_new(scope);
  return (Shadow){aig, net, formulas, empty, node_set_new(scope), empty, empty, empty};
}

static Lit add_gate(void *aig, Lit a, Lit b) {
  return aig_and(aig, a, b);
}
static Lit add_draft(void *aig, Lit a, Lit b) {
  return aig_draft_and(aig, a, b);
}

static inline Lit build(Shadow *shadow, const LocalFunction *function, AndFunction add) {
  Lit inputs[TABLE_MOST_INPUTS];
  for (uint32_t i = 0; i < function->count; i++)
    inputs[i] = lit_map(shadow->lits.at, function->inputs[i]);
  return formula_build(formula_of(shadow->formulas, function->truth), inputs, function->count, add,
                       shadow->aig);
}

void shadow_follow(Shadow *shadow, bool cone_changed) {
  const MappedNetwork *net = shadow->net;
  aig_draft_clear(shadow->aig);
  while (shadow->lits.count < net->count)
    vec_push(&shadow->lits, build(shadow, &net->gates[shadow->lits.count].local, add_gate));
  for (uint32_t i = 0; cone_changed && i < shadow->cone.nodes.count; i++) {
    Node node = shadow->cone.nodes.at[i];
    if (!shadow->exits.at[i] && !net->gates[node].is_dead)
      shadow->lits.at[node] = build(shadow, &net->gates[node].local, add_gate);
  }
}

void shadow_load(Shadow *shadow, const Lit *inputs) {
  aig_clear_gates(shadow->aig);
  vec_fill(&shadow->lits, 1, LIT_FALSE);
  vec_append(&shadow->lits, inputs, shadow->net->inputs);
  shadow_follow(shadow, false);
}

Lit shadow_draft(Shadow *shadow, const LocalFunction *function) {
  return build(shadow, function, add_draft);
}

static uint32_t distance_of(const Shadow *shadow, Node gate) {
  uint32_t distance = UINT32_MAX;
  for (uint32_t i = 0; i < shadow->net->gates[gate].local.count; i++) {
    Node fanin = net_fanin(shadow->net, gate, i);
    if (node_set_has(&shadow->cone, fanin))
      distance =
          min_u32(distance, shadow->distances.at[node_set_position(&shadow->cone, fanin)] + 1);
  }
  return distance;
}

static void collect_cone(Shadow *shadow, Node root, uint32_t levels, uint32_t most_nodes) {
  MappedNetwork *net = shadow->net;
  node_set_reset(&shadow->cone, net->count);
  vec_clear(&shadow->distances);
  vec_clear(&shadow->exits);
  level_queue_fit(&net->queue, (Node)net->capacity);
  level_queue_push(&net->queue, root, net->gates[root].level);
  while (net->queue.count) {
    Node node = level_queue_pop_lowest(&net->queue);
    const Gate *gate = &net->gates[node];
    uint32_t distance = node == root ? 0 : distance_of(shadow, node);
    bool exit = distance >= levels || gate->is_output ||
                shadow->cone.nodes.count + net->queue.count + gate->refs >= most_nodes;
    node_set_add(&shadow->cone, node);
    vec_push(&shadow->distances, distance);
    vec_push(&shadow->exits, exit);
    for (GatePin pin = exit ? 0 : gate->first_out; pin; pin = net_next_pin(net, pin))
      level_queue_push(&net->queue, pin_gate(pin), net->gates[pin_gate(pin)].level);
  }
}

static Lit draft_copy(Shadow *shadow, const LocalFunction *function, Formula formula, bool value) {
  Lit inputs[TABLE_MOST_INPUTS];
  for (uint32_t i = 0; i < function->count; i++) {
    Node fanin = lit_node(function->inputs[i]);
    inputs[i] = node_set_has(&shadow->cone, fanin)
                    ? shadow->copies.at[2 * node_set_position(&shadow->cone, fanin) + value]
                    : lit_map(shadow->lits.at, function->inputs[i]);
  }
  return formula_build(formula, inputs, function->count, add_draft, shadow->aig);
}

// The inputs through which the root reaches the gate, as a bit each.
static uint32_t changing_inputs(const Shadow *shadow, const LocalFunction *function) {
  uint32_t inputs = 0;
  for (uint32_t i = 0; i < function->count; i++) {
    Node fanin = lit_node(function->inputs[i]);
    inputs |= (uint32_t)(node_set_has(&shadow->cone, fanin) &&
                         !shadow->exits.at[node_set_position(&shadow->cone, fanin)])
              << i;
  }
  return inputs;
}

// Where the gate's two copies differ. With one changing input, that is where this input differs
// and the others let it through, which spares the solvers an XOR.
static Lit draft_difference(Shadow *shadow, uint32_t position, const Lit *differences) {
  const LocalFunction *function = &shadow->net->gates[shadow->cone.nodes.at[position]].local;
  uint32_t changing = changing_inputs(shadow, function);
  bool several = changing & (changing - 1);
  Lit *copies = &shadow->copies.at[2 * (size_t)position], difference = LIT_FALSE;
  if (several || !shadow->exits.at[position]) {
    Formula formula = formula_of(shadow->formulas, function->truth);
    for (int value = 0; value < 2; value++)
      copies[value] = draft_copy(shadow, function, formula, value);
  }
  if (several) {
    difference = aig_draft_xor(shadow->aig, copies[0], copies[1]);
  } else if (changing) {
    uint32_t input = (uint32_t)__builtin_ctz(changing);
    LocalFunction sensitive = *function;
    sensitive.truth = truth_xor(function->truth, truth_flip(function->truth, input));
    difference = aig_draft_and(
        shadow->aig, shadow_draft(shadow, &sensitive),
        differences[node_set_position(&shadow->cone, lit_node(function->inputs[input]))]);
  }
  return difference;
}

Lit shadow_draft_care(Shadow *shadow, Node root, uint32_t levels, uint32_t most_nodes) {
  collect_cone(shadow, root, levels, most_nodes);
  const Vec *nodes = &shadow->cone.nodes;
  if (shadow->exits.at[0])
    return LIT_TRUE;
  vec_fill(&shadow->copies, 3 * (size_t)nodes->count, LIT_TRUE);
  Lit *copies = shadow->copies.at, *differences = copies + 2 * (size_t)nodes->count;
  Lit observed = copies[0] = LIT_FALSE;
  for (uint32_t i = 1; i < nodes->count; i++) {
    differences[i] = draft_difference(shadow, i, differences);
    if (shadow->exits.at[i]) {
      observed = aig_draft_or(shadow->aig, observed, differences[i]);
      // Beyond an exit its copies matter only where they agree, and so equal the exit itself.
      copies[2 * (size_t)i] = copies[2 * (size_t)i + 1] = shadow->lits.at[nodes->at[i]];
    }
  }
  return observed;
}
