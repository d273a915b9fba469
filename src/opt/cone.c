#include "opt/cone.h"

// A cut may be this many times too wide on the way to a narrow one.
enum { MOST_WIDENING = 16 };

Cone cone_new(Scope *scope, Editor *editor) {
  Vec empty = vec_new(scope);
  return (Cone){editor, empty,
                empty,  empty,
                empty,  node_set_new(scope),
                empty,  empty,
                empty,  level_queue_new(scope)};
}

static void reach(Cone *cone, Node node) {
  const Aig *aig = cone->editor->aig;
  if (node_set_insert(&cone->nodes, node) && aig_is_editable(aig, node))
    level_queue_push(&cone->queue, node, aig->level[node]);
}

// Opens the highest leaf again and again, and goes back to the last cut that was narrow enough.
static void find_leaves(Cone *cone, Node root, uint32_t most_leaves, uint32_t most_gates) {
  const Aig *aig = cone->editor->aig;
  const Vec *reached = &cone->nodes.nodes;
  Vec *opened = &cone->stack;
  node_set_reset(&cone->nodes, aig->capacity);
  level_queue_fit(&cone->queue, aig->capacity);
  vec_clear(opened);
  uint32_t kept_reached = 0, kept_opened = 0;
  for (reach(cone, root); cone->queue.count;) {
    Node gate = level_queue_pop_highest(&cone->queue);
    if (opened->count >= most_gates || reached->count - opened->count > MOST_WIDENING * most_leaves)
      continue;
    vec_push(opened, gate);
    reach(cone, aig_fanin_node(aig, gate, 0));
    reach(cone, aig_fanin_node(aig, gate, 1));
    if (reached->count - opened->count <= most_leaves) {
      kept_reached = reached->count;
      kept_opened = opened->count;
    }
  }
  vec_fill(&cone->uses, aig->count, 0);
  for (uint32_t i = 0; i < kept_reached; i++)
    cone->uses.at[reached->at[i]] = 1;
  for (uint32_t i = 0; i < kept_opened; i++)
    cone->uses.at[opened->at[i]] = 0;
}

// `uses` marks the leaves. One that lies above a gate of the cone is given up.
static void find_gates(Cone *cone, uint32_t most_gates) {
  const Aig *aig = cone->editor->aig;
  node_set_reset(&cone->nodes, aig->capacity);
  vec_fill(&cone->above, aig->count, false);
  vec_clear(&cone->leaves);
  vec_clear(&cone->stack);
  uint32_t *above = cone->above.at;
  for (Node node = 1; node < aig->count; node++) {
    bool inside = false;
    if (aig_is_editable(aig, node)) {
      Node a = aig_fanin_node(aig, node, 0), b = aig_fanin_node(aig, node, 1);
      inside = node_set_has(&cone->nodes, a) && node_set_has(&cone->nodes, b) &&
               cone->stack.count < most_gates;
      above[node] = inside | above[a] | above[b];
    }
    if (inside || (cone->uses.at[node] && !above[node])) {
      node_set_add(&cone->nodes, node);
      vec_push(inside ? &cone->stack : &cone->leaves, node);
    }
  }
}

Circuit *cone_take(Scope *scope, Cone *cone, Node root, uint32_t most_leaves, uint32_t most_gates) {
  const Aig *aig = cone->editor->aig;
  find_leaves(cone, root, most_leaves, most_gates);
  find_gates(cone, most_gates);
  const Vec *gates = &cone->stack;
  Circuit *circuit = circuit_new(scope);
  Lit *images = cone->above.at;
  vec_clear(&cone->arrivals);
  for (uint32_t i = 0; i < cone->leaves.count; i++) {
    images[cone->leaves.at[i]] = circuit_add_input(circuit);
    vec_push(&cone->arrivals, aig->level[cone->leaves.at[i]]);
  }
  for (uint32_t i = 0; i < gates->count; i++) {
    Node gate = gates->at[i];
    images[gate] = circuit_append(circuit, lit_map(images, aig_fanin(aig, gate, 0)),
                                  lit_map(images, aig_fanin(aig, gate, 1)));
    cone->uses.at[gate] = 0;
    cone->uses.at[aig_fanin_node(aig, gate, 0)]++;
    cone->uses.at[aig_fanin_node(aig, gate, 1)]++;
  }
  vec_clear(&cone->outputs);
  vec_clear(&cone->deadlines);
  for (uint32_t i = 0; i < gates->count; i++) {
    Node gate = gates->at[i];
    if (cone->uses.at[gate] == aig->refs[gate])
      continue;
    vec_push(&cone->outputs, gate);
    vec_push(&cone->deadlines, max_u32(aig_deadline(aig, gate), aig->level[gate]));
    vec_push(&circuit->outputs, images[gate]);
  }
  return circuit;
}

// Adds the gates from `top` down to the leaves to those that a proof needs.
static void add_grounds(Cone *cone, Node top) {
  const Aig *aig = cone->editor->aig;
  Vec *gates = &cone->stack;
  uint32_t next = gates->count;
  if (aig_is_editable(aig, top) && node_set_insert(&cone->nodes, top))
    vec_push(gates, top);
  for (; next < gates->count; next++)
    for (int side = 0; side < 2; side++) {
      Node fanin = aig_fanin_node(aig, gates->at[next], side);
      if (aig_is_editable(aig, fanin) && node_set_insert(&cone->nodes, fanin))
        vec_push(gates, fanin);
    }
}

static void replace_output(Cone *cone, Node root, Lit lit) {
  node_set_reset(&cone->nodes, cone->editor->aig->capacity);
  for (uint32_t i = 0; i < cone->leaves.count; i++)
    node_set_add(&cone->nodes, cone->leaves.at[i]);
  vec_clear(&cone->stack);
  add_grounds(cone, lit_node(lit));
  if (node_set_has(&cone->nodes, root))
    return;
  add_grounds(cone, root);
  ProofHints hints = hints_of_core(&cone->stack);
  editor_commit(cone->editor, root, lit, &hints);
}

void cone_put(Cone *cone, const Circuit *circuit) {
  Aig *aig = cone->editor->aig;
  uint32_t held = aig->outputs.count;
  vec_fill(&cone->above, circuit->count, LIT_FALSE);
  Lit *images = cone->above.at;
  for (Node node = 1; node < circuit->count; node++)
    images[node] = node <= cone->leaves.count
                       ? lit_of(cone->leaves.at[node - 1])
                       : aig_and(aig, lit_map(images, circuit_fanin(circuit, node, 0)),
                                 lit_map(images, circuit_fanin(circuit, node, 1)));
  proof_new_gates(aig);
  for (uint32_t i = 0; i < cone->outputs.count; i++)
    aig_add_output(aig, lit_map(images, circuit->outputs.at[i]), NO_DEADLINE);
  for (uint32_t i = 0; i < cone->outputs.count; i++) {
    Node root = cone->outputs.at[i];
    Lit lit = aig_resolve(aig, aig->outputs.at[held + i]);
    if (!aig_is_dead(aig, root))
      replace_output(cone, root, lit);
  }
  editor_drop_outputs(cone->editor, held);
}
