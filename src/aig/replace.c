// In-place replacement, with the merges that it sets off and the updating of levels.
#include "aig/links.h"

static bool is_replaced(const Aig *aig, Node node) {
  return aig->forward[node] != LIT_NONE;
}

Lit aig_resolve(Aig *aig, Lit lit) {
  Lit end = lit;
  while (is_replaced(aig, lit_node(end)))
    end = lit_map(aig->forward, end);
  while (is_replaced(aig, lit_node(lit))) {
    Lit next = lit_map(aig->forward, lit);
    aig->forward[lit_node(lit)] = lit_not_if(end, lit_negated(lit));
    lit = next;
  }
  return end;
}

void aig_delete_dangling(Aig *aig, Node node) {
  if (aig->refs[node] || aig_is_dead(aig, node))
    return;
  vec_clear(&aig->stack);
  vec_push(&aig->stack, node);
  while (aig->stack.count) {
    Node gate = vec_pop(&aig->stack);
    if (!is_replaced(aig, gate))
      unhash_gate(aig, gate);
    aig->flags[gate] |= NODE_DEAD;
    aig->gates--;
    for (int side = 0; side < 2; side++) {
      Node fanin = aig_fanin_node(aig, gate, side);
      unlink_edge(aig, 2 * gate + (Edge)side);
      vec_push(aig->refs[fanin] ? &aig->touched : &aig->stack, fanin);
    }
  }
}

// Queues an unhashed gate for replacement. Both nodes are held until the whole cascade is over,
// because a later merge may still lead to either.
static void schedule(Aig *aig, Node gate, Lit lit) {
  aig->forward[gate] = lit;
  aig->refs[gate]++;
  aig->refs[lit_node(lit)]++;
  vec_push(&aig->pending, gate);
  vec_push(&aig->pending, lit_node(lit));
}

static void move_edge(Aig *aig, Edge edge, Lit target) {
  Node gate = edge_gate(edge);
  bool stays = !is_replaced(aig, gate);
  Lit moved = lit_not_if(target, lit_negated(aig->fanins[edge]));
  Fanins fanins = fanins_of(moved, aig_sibling(aig, edge));
  if (stays)
    unhash_gate(aig, gate);
  unlink_gate(aig, gate);
  link_gate(aig, gate, fanins);
  if (!stays)
    return;
  Lit twin = find_twin(aig, fanins);
  if (twin != LIT_NONE) {
    schedule(aig, gate, twin);
    return;
  }
  hash_gate(aig, gate);
  vec_push(&aig->touched, gate);
  vec_push(&aig->rewired, gate);
}

static void move_references(Aig *aig, Node gate) {
  Lit target = aig_resolve(aig, lit_of(gate));
  Node node = lit_node(target);
  while (aig->first_out[gate])
    move_edge(aig, aig->first_out[gate], target);
  if (aig_is_output(aig, gate)) {
    aig->flags[gate] &= (uint8_t)~NODE_OUTPUT;
    aig->refs[gate]--;
    aig->refs[node] += !aig_is_output(aig, node);
    aig->flags[node] |= NODE_OUTPUT;
  }
  aig->required[node] = min_u32(aig->required[node], aig->required[gate]);
  vec_push(&aig->touched, node);
}

static bool is_live_gate(const Aig *aig, Node node) {
  return aig_is_editable(aig, node) && !aig_is_dead(aig, node);
}

// Only rises are passed on: they keep levels a topological order, which falls cannot upset.
static void pass_level_up(Aig *aig, Node gate, uint32_t headroom) {
  uint32_t old_level = aig->level[gate];
  aig_refresh_level(aig, gate);
  if (aig->level[gate] <= old_level)
    return;
  aig->level[gate] += headroom;
  FOR_EACH_FANOUT (aig, gate, edge) {
    if (aig->level[edge_gate(edge)] <= aig->level[gate])
      level_queue_push(&aig->queue, edge_gate(edge), aig->level[edge_gate(edge)]);
  }
}

// In a deep graph each rise would go all the way to the outputs. So without deadlines, one that has
// come this far goes on with room for the next few.
enum { FAR_RISE = 200, HEADROOM = 64 };

static void raise_levels(Aig *aig) {
  for (uint32_t i = 0; i < aig->touched.count; i++)
    if (is_live_gate(aig, aig->touched.at[i]))
      pass_level_up(aig, aig->touched.at[i], 0);
  for (uint32_t count = 1; aig->queue.count; count++)
    pass_level_up(aig, level_queue_pop_lowest(&aig->queue),
                  count == FAR_RISE && !aig->timed ? HEADROOM : 0);
}

static void pass_required_time_down(Aig *aig, Node gate) {
  uint32_t required = max_u32(aig->required[gate], 1) - 1;
  for (int side = 0; side < 2; side++) {
    Node fanin = aig_fanin_node(aig, gate, side);
    if (aig->required[fanin] > required && aig_is_editable(aig, fanin)) {
      aig->required[fanin] = required;
      level_queue_push(&aig->queue, fanin, aig->level[fanin]);
    }
  }
}

static void tighten_required_times(Aig *aig) {
  for (uint32_t i = 0; i < aig->touched.count; i++)
    if (is_live_gate(aig, aig->touched.at[i]))
      pass_required_time_down(aig, aig->touched.at[i]);
  while (aig->queue.count)
    pass_required_time_down(aig, level_queue_pop_highest(&aig->queue));
}

void aig_replace(Aig *aig, Node node, Lit lit) {
  assert(aig_is_editable(aig, node) && !aig_is_dead(aig, node) && lit_node(lit) != node);
  assert(!aig_is_dead(aig, lit_node(lit)) && !aig_is_hidden(aig, lit_node(lit)));
  vec_clear(&aig->touched);
  vec_clear(&aig->rewired);
  vec_clear(&aig->pending);
  unhash_gate(aig, node);
  schedule(aig, node, lit);
  for (uint32_t i = 0; i < aig->pending.count; i += 2)
    move_references(aig, aig->pending.at[i]);
  for (uint32_t i = 0; i < aig->pending.count; i++) {
    aig->refs[aig->pending.at[i]]--;
    aig_delete_dangling(aig, aig->pending.at[i]);
  }
  level_queue_fit(&aig->queue, aig->capacity);
  raise_levels(aig);
  if (aig->timed)
    tighten_required_times(aig);
}

void aig_finish(Aig *aig) {
  for (Node gate = aig->count; gate-- > aig->first_gate;) {
    if (!aig->refs[gate])
      aig_delete_dangling(aig, gate);
    else if (aig->timed)
      for (int side = 0; side < 2; side++) {
        uint32_t *required = &aig->required[aig_fanin_node(aig, gate, side)];
        *required = min_u32(*required, max_u32(aig->required[gate], 1) - 1);
      }
  }
  vec_clear(&aig->touched);
}
