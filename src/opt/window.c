#include "opt/window.h"

// Gates between two hubs are found by hashing instead, at four look-ups a pair.
enum { MOST_HUBS = 6 };

Window window_new(Scope *scope) {
  Window window = {.nodes = node_set_new(scope), .reached = node_set_new(scope)};
  window.divisors = window.cut = window.stack = window.hubs = vec_new(scope);
  return window;
}

// The leaf whose fanins add the fewest leaves, and of those the highest; `count` if none fits.
static uint32_t best_leaf(const Window *window, const Aig *aig, uint32_t most_leaves) {
  const Vec *cut = &window->cut;
  const uint64_t per_leaf = (uint64_t)UINT32_MAX + 1;
  uint64_t best_key = (cut->count < most_leaves ? 3 : 2) * per_leaf;
  uint32_t best = cut->count;
  for (uint32_t i = 0; i < cut->count; i++) {
    Node leaf = cut->at[i];
    uint64_t added = (uint64_t)!node_set_has(&window->reached, aig_fanin_node(aig, leaf, 0)) +
                     !node_set_has(&window->reached, aig_fanin_node(aig, leaf, 1));
    uint64_t key = aig_has_fanins(aig, leaf) ? added * per_leaf + ~aig->level[leaf] : UINT64_MAX;
    best = key < best_key ? i : best;
    best_key = key < best_key ? key : best_key;
  }
  return best;
}

static void expand(Window *window, const Aig *aig, Node gate) {
  for (int side = 0; side < 2; side++)
    if (node_set_insert(&window->reached, aig_fanin_node(aig, gate, side)))
      vec_push(&window->cut, aig_fanin_node(aig, gate, side));
}

static void add_cone(Window *window, const Aig *aig, Node root) {
  NodeSet *nodes = &window->nodes;
  vec_clear(&window->stack);
  for (Node gate = root;;) {
    Node low = aig_fanin_node(aig, gate, 0), high = aig_fanin_node(aig, gate, 1);
    if (node_set_has(nodes, low) && node_set_has(nodes, high)) {
      node_set_add(nodes, gate);
      if (gate == root)
        return;
      gate = vec_pop(&window->stack);
    } else {
      vec_push(&window->stack, gate);
      gate = node_set_has(nodes, low) ? high : low;
    }
  }
}

void window_cut(Window *window, const Aig *aig, Node root, WindowLimits limits) {
  Vec *cut = &window->cut;
  node_set_reset(&window->reached, aig->capacity);
  vec_clear(cut);
  expand(window, aig, root);
  while (window->reached.nodes.count < limits.divisors) {
    uint32_t best = best_leaf(window, aig, limits.leaves);
    if (best == cut->count)
      break;
    Node gate = cut->at[best];
    cut->at[best] = cut->at[--cut->count];
    expand(window, aig, gate);
  }
  node_set_reset(&window->nodes, aig->capacity);
  for (uint32_t i = 0; i < cut->count; i++)
    node_set_add(&window->nodes, cut->at[i]);
  window->leaves = cut->count;
  add_cone(window, aig, root);
}

static bool can_divide(const Aig *aig, Node node, Node root) {
  return !aig_is_hidden(aig, node) && aig->level[node] <= aig_deadline(aig, root) && node != root;
}

static void add_side_gate(Window *window, const Aig *aig, Node gate, Node root) {
  if (can_divide(aig, gate, root) && node_set_insert(&window->nodes, gate))
    vec_push(&window->divisors, lit_of(gate));
}

static void scan_hub(Window *window, const Aig *aig, Lit hub, Node root) {
  if (window->hubs.count == MOST_HUBS)
    return;
  for (uint32_t i = 0; i < window->hubs.count; i++)
    for (int signs = 0; signs < 4; signs++) {
      Lit gate =
          aig_find(aig, lit_not_if(hub, signs % 2), lit_not_if(window->hubs.at[i], signs / 2));
      if (gate != LIT_NONE)
        add_side_gate(window, aig, lit_node(gate), root);
    }
  vec_push(&window->hubs, hub);
}

void window_collect_divisors(Window *window, const Mffc *mffc, WindowLimits limits) {
  const Aig *aig = mffc->aig;
  const Vec *nodes = &window->nodes.nodes;
  Vec *divisors = &window->divisors;
  Node root = mffc->root;
  vec_clear(divisors);
  vec_clear(&window->hubs);
  for (uint32_t i = 0; i < nodes->count; i++)
    if (aig->refs[nodes->at[i]] && can_divide(aig, nodes->at[i], root))
      vec_push(divisors, lit_of(nodes->at[i]));
  for (uint32_t i = 0; i < divisors->count && divisors->count < limits.divisors; i++) {
    Node node = lit_node(divisors->at[i]);
    if (aig->refs[node] > limits.fanouts) {
      scan_hub(window, aig, lit_of(node), root);
      continue;
    }
    FOR_EACH_FANOUT (aig, node, edge) {
      Node sibling = lit_node(aig_sibling(aig, edge));
      if (node_set_has(&window->nodes, sibling) && sibling != root)
        add_side_gate(window, aig, edge_gate(edge), root);
    }
  }
  window->free_count = divisors->count = min_u32(divisors->count, limits.divisors);
  for (uint32_t i = 1; i < mffc->gates.count; i++)
    vec_push(divisors, lit_of(mffc->gates.at[i]));
}
