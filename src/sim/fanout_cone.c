#include "sim/fanout_cone.h"

#include "aig/draft.h"

FanoutCone fanout_cone_new(Scope *scope) {
  return (FanoutCone){node_set_new(scope), vec_new(scope),        vec_new(scope), NULL,
                      vec_new(scope),      level_queue_new(scope)};
}

static uint32_t distance_of(const FanoutCone *cone, const Aig *aig, Node gate) {
  uint32_t distance = UINT32_MAX;
  for (int side = 0; side < 2; side++) {
    Node fanin = aig_fanin_node(aig, gate, side);
    if (node_set_has(&cone->nodes, fanin))
      distance = min_u32(distance, cone->distances.at[node_set_position(&cone->nodes, fanin)] + 1);
  }
  return distance;
}

void fanout_cone_collect(FanoutCone *cone, const Aig *aig, Node root, uint32_t levels,
                         uint32_t most_nodes) {
  node_set_reset(&cone->nodes, aig->capacity);
  vec_clear(&cone->distances);
  vec_clear(&cone->exits);
  level_queue_fit(&cone->queue, aig->capacity);
  level_queue_push(&cone->queue, root, aig->level[root]);
  while (cone->queue.count) {
    Node gate = level_queue_pop_lowest(&cone->queue);
    uint32_t distance = gate == root ? 0 : distance_of(cone, aig, gate);
    bool exit = distance >= levels || aig_is_output(aig, gate) ||
                cone->nodes.nodes.count + cone->queue.count + aig->refs[gate] >= most_nodes;
    node_set_add(&cone->nodes, gate);
    vec_push(&cone->distances, distance);
    vec_push(&cone->exits, exit);
    if (!exit)
      FOR_EACH_FANOUT (aig, gate, edge) {
        level_queue_push(&cone->queue, edge_gate(edge), aig->level[edge_gate(edge)]);
      }
  }
}

static Lit copy_of(const FanoutCone *cone, Lit lit) {
  if (!node_set_has(&cone->nodes, lit_node(lit)))
    return lit;
  return lit_map(cone->copies.at, node_set_operand(&cone->nodes, lit));
}

// Where the copy of a gate differs from it. With one fanin the same in both, that is where the
// other fanin differs and this one lets it through, which spares solvers an XOR.
static Lit draft_difference(const FanoutCone *cone, Aig *aig, Node gate, Lit copy,
                            const Lit *differences) {
  for (int side = 0; side < 2; side++) {
    Lit same = aig_fanin(aig, gate, side);
    if (copy_of(cone, same) != same)
      continue;
    Node other = aig_fanin_node(aig, gate, !side);
    if (!node_set_has(&cone->nodes, other))
      return LIT_FALSE;
    return aig_draft_and(aig, same, differences[node_set_position(&cone->nodes, other)]);
  }
  return aig_draft_xor(aig, lit_of(gate), copy);
}

// Where an exit is observed: everywhere, unless nothing uses it but outputs with don't-cares.
static Lit draft_exit_care(FanoutCone *cone, Aig *aig, uint32_t position) {
  Node gate = cone->nodes.nodes.at[position];
  if (!cone->dont_cares || aig->first_out[gate])
    return LIT_TRUE;
  Lit free = LIT_TRUE;
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    if (lit_node(aig_resolve(aig, aig->outputs.at[i])) == gate)
      free = aig_draft_and(aig, free, cone->dont_cares[i]);
  cone->exits.at[position] = false;
  return lit_not(free);
}

Lit fanout_cone_draft_miter(FanoutCone *cone, Aig *aig) {
  const Vec *nodes = &cone->nodes.nodes;
  if (cone->exits.at[0])
    return draft_exit_care(cone, aig, 0);
  vec_fill(&cone->copies, 2 * (size_t)nodes->count, LIT_FALSE);
  Lit *copies = cone->copies.at, *differences = copies + nodes->count, observed = LIT_FALSE;
  copies[0] = lit_not(lit_of(nodes->at[0]));
  differences[0] = LIT_TRUE;
  for (uint32_t i = 1; i < nodes->count; i++) {
    Node gate = nodes->at[i];
    Lit a = copy_of(cone, aig_fanin(aig, gate, 0)), b = copy_of(cone, aig_fanin(aig, gate, 1));
    copies[i] = aig_draft_and(aig, a, b);
    differences[i] = draft_difference(cone, aig, gate, copies[i], differences);
    if (cone->exits.at[i]) {
      observed = aig_draft_or(aig, observed,
                              aig_draft_and(aig, differences[i], draft_exit_care(cone, aig, i)));
      // Beyond an exit its copy matters only where the two agree.
      copies[i] = lit_of(gate);
      differences[i] = LIT_FALSE;
    }
  }
  return observed;
}
