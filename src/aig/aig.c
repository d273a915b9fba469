#include "aig/links.h"

#include <string.h>

Aig *aig_new(Scope *scope) {
  Aig *aig = NEW(scope, Aig);
  aig->scope = scope;
  aig->outputs = aig->deadlines = aig->touched = aig->rewired = vec_new(scope);
  aig->stack = aig->pending = aig->scratch = vec_new(scope);
  aig->queue = level_queue_new(scope);
  aig->visited = node_set_new(scope);
  return aig;
}

// The bytes come last, as the compiler must assume that they overwrite the arrays' addresses.
static inline void init_node(Aig *aig, Node node, uint32_t level, uint32_t refs, uint8_t flags) {
  uint8_t *todo = aig->todo;
  aig->level[node] = level;
  aig->required[node] = NO_DEADLINE;
  aig->refs[node] = refs;
  aig->forward[node] = LIT_NONE;
  aig->first_out[node] = 0;
  aig->partners[node] = 0;
  aig->flags[node] = flags;
  todo[node] = TODO_ALL;
}

static Node new_node(Aig *aig) {
  if (aig->count == aig->capacity)
    aig_grow(aig, (size_t)aig->count + 1);
  aig->draft_end = aig->count + 1;
  return aig->count++;
}

static Node add_fixed(Aig *aig, uint32_t level, bool hidden) {
  assert(aig->count == aig->first_gate);
  Node node = new_node(aig);
  init_node(aig, node, level, 1, hidden ? NODE_HIDDEN : 0);
  aig->fanins[2 * (size_t)node] = aig->fanins[2 * (size_t)node + 1] = LIT_FALSE;
  aig->first_gate = aig->count;
  return node;
}

static void forget_gates(Aig *aig) {
  memset(aig->buckets, 0, ((size_t)aig->bucket_mask + 1) * sizeof(Node));
  vec_clear(&aig->outputs);
  vec_clear(&aig->deadlines);
  vec_clear(&aig->rewired);
  aig->gates = 0;
  aig->timed = false;
}

void aig_reset(Aig *aig, size_t expected_nodes) {
  enum { SPARE_NODES = 256 }; // for drafts and first replacements
  aig_grow(aig, expected_nodes + expected_nodes / 8 + SPARE_NODES);
  // Most look-ups miss, so chains should be short. Live gates never far outnumber the first ones.
  size_t buckets = SPARE_NODES;
  while (buckets < 2 * expected_nodes && buckets < NODE_LIMIT)
    buckets *= 2;
  aig->buckets =
      scope_reserve(aig->scope, aig->buckets, &aig->bucket_capacity, buckets, sizeof(Node));
  aig->bucket_mask = (uint32_t)buckets - 1;
  forget_gates(aig);
  aig->inputs = aig->first_gate = aig->count = 0;
  add_fixed(aig, 0, false);
}

Lit aig_add_input(Aig *aig, uint32_t level, bool hidden) {
  assert(aig->count == aig->inputs + 1);
  aig->inputs++;
  return lit_of(add_fixed(aig, level, hidden));
}

static void link_context(Aig *aig, Node gate, Fanins fanins) {
  link_gate(aig, gate, fanins);
  if (!aig_is_hidden(aig, gate))
    hash_gate(aig, gate);
}

Lit aig_add_context(Aig *aig, Lit a, Lit b, uint32_t level, bool hidden) {
  Node gate = add_fixed(aig, level, hidden);
  // Incremental simulation takes a gate's two fanins to change one at a time.
  link_context(aig, gate, fanins_of(a, a == b ? LIT_TRUE : b));
  return lit_of(gate);
}

void aig_clear_gates(Aig *aig) {
  forget_gates(aig);
  aig->count = aig->draft_end = aig->first_gate;
  for (Node node = 0; node < aig->count; node++) {
    init_node(aig, node, aig->level[node], 1, aig->flags[node] & NODE_HIDDEN);
    if (aig_has_fanins(aig, node))
      link_context(aig, node, gate_fanins(aig, node));
  }
}

Lit aig_append(Aig *aig, Fanins fanins) {
  Node gate = new_node(aig), *bucket = aig_bucket(aig, fanins);
  link_gate(aig, gate, fanins);
  aig->chain[gate] = *bucket;
  *bucket = gate;
  aig->gates++;
  init_node(aig, gate, aig_and_level(aig, fanins.low, fanins.high), 0, 0);
  return lit_of(gate);
}

Lit aig_and(Aig *aig, Lit a, Lit b) {
  Lit found = find_twin(aig, fanins_of(a, b));
  return found != LIT_NONE ? found : aig_append(aig, fanins_of(a, b));
}

void aig_add_output(Aig *aig, Lit lit, uint32_t deadline) {
  Node node = lit_node(lit);
  vec_push(&aig->outputs, lit);
  vec_push(&aig->deadlines, deadline);
  aig->refs[node] += !aig_is_output(aig, node);
  aig->flags[node] |= NODE_OUTPUT;
  aig->required[node] = min_u32(aig->required[node], deadline);
  aig->timed |= deadline != NO_DEADLINE;
}

void aig_set_todo(Aig *aig, uint8_t todo) {
  memset(aig->todo + aig->first_gate, todo, aig->count - aig->first_gate);
}

static bool is_waiting(const Aig *aig, Node node) {
  return (int)aig_is_editable(aig, node) & !node_set_has(&aig->visited, node);
}

const Vec *aig_order(Aig *aig) {
  node_set_reset(&aig->visited, aig->capacity);
  vec_reserve(&aig->visited.nodes, aig->gates);
  vec_clear(&aig->stack);
  for (Node start = aig->first_gate; start < aig->count; start++) {
    if (aig_is_dead(aig, start) || !is_waiting(aig, start))
      continue;
    for (Node gate = start;;) {
      Node low = aig_fanin_node(aig, gate, 0), high = aig_fanin_node(aig, gate, 1);
      // All gates before `start` have their places.
      if (high >= start && (is_waiting(aig, low) || is_waiting(aig, high))) {
        vec_push(&aig->stack, gate);
        gate = is_waiting(aig, low) ? low : high;
        continue;
      }
      node_set_add(&aig->visited, gate);
      if (!aig->stack.count)
        break;
      gate = vec_pop(&aig->stack);
    }
  }
  return &aig->visited.nodes;
}
