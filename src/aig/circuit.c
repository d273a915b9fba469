#include "aig/circuit.h"

static Lit add_node(Circuit *circuit, Lit first, Lit second) {
  if (circuit->count == circuit->capacity)
    circuit_reserve(circuit, (size_t)circuit->count + 1);
  Node node = circuit->count++;
  circuit->fanins[2 * (size_t)node] = first;
  circuit->fanins[2 * (size_t)node + 1] = second;
  return lit_of(node);
}

Circuit *circuit_new(Scope *parent) {
  Scope *scope = scope_child(parent);
  Circuit *circuit = NEW(scope, Circuit);
  *circuit = (Circuit){.scope = scope, .inputs = vec_new(scope), .outputs = vec_new(scope)};
  add_node(circuit, LIT_NONE, LIT_NONE);
  return circuit;
}

void circuit_release(Circuit *circuit) {
  scope_release(circuit->scope);
}

void circuit_reserve(Circuit *circuit, size_t nodes) {
  if (nodes <= circuit->capacity)
    return;
  if (nodes > NODE_LIMIT)
    scope_fail(circuit->scope, STATUS_BAD_INPUT, "more than %d nodes", NODE_LIMIT);
  Node capacity = max_u32((Node)nodes, min_u32(2 * circuit->capacity, NODE_LIMIT));
  RESIZE(circuit->scope, circuit->fanins, 2 * (size_t)capacity);
  circuit->capacity = capacity;
}

Lit circuit_add_input(Circuit *circuit) {
  vec_reserve(&circuit->inputs, (size_t)circuit->inputs.count + 1);
  Lit input = add_node(circuit, LIT_NONE, circuit->inputs.count);
  vec_push(&circuit->inputs, lit_node(input));
  return input;
}

Lit circuit_append(Circuit *circuit, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  return add_node(circuit, fanins.low, fanins.high);
}

static inline bool ends_search(const Circuit *circuit, Node entry, Fanins fanins) {
  return !entry || (circuit_fanin(circuit, entry, 0) == fanins.low &&
                    circuit_fanin(circuit, entry, 1) == fanins.high);
}

// The slot that holds this gate, or the empty one where it belongs. The table is far larger than
// the caches, but fanins are mostly recent nodes. So its first half has a slot per fanin's node,
// and only a gate that finds both taken is hashed into the second.
static Node *find_slot(const Circuit *circuit, Fanins fanins) {
  uint32_t mask = circuit->table_size / 2 - 1;
  Node *slot = &circuit->table[lit_node(fanins.high) & mask];
  if (!ends_search(circuit, *slot, fanins))
    slot = &circuit->table[lit_node(fanins.low) & mask];
  for (uint32_t at = fanins_hash(fanins); !ends_search(circuit, *slot, fanins); at++)
    slot = &circuit->table[mask + 1 + (at & mask)];
  return slot;
}

static void fill_slot(Circuit *circuit, Node *slot, Node gate) {
  *slot = gate;
  circuit->table_hashed += slot >= circuit->table + circuit->table_size / 2;
}

void circuit_reserve_table(Circuit *circuit, size_t gates) {
  if (2 * gates <= circuit->table_size)
    return;
  uint32_t size = 4, old_size = circuit->table_size;
  while (size < 2 * gates && size <= NODE_LIMIT)
    size *= 2;
  Node *old = circuit->table;
  circuit->table = NEW_ZEROED(circuit->scope, Node, size);
  circuit->table_size = size;
  circuit->table_hashed = 0;
  for (uint32_t i = 0; i < old_size; i++)
    if (old[i])
      fill_slot(circuit,
                find_slot(circuit, (Fanins){circuit_fanin(circuit, old[i], 0),
                                            circuit_fanin(circuit, old[i], 1)}),
                old[i]);
  scope_free(old);
}

void circuit_forget_table(Circuit *circuit) {
  scope_free(circuit->table);
  circuit->table = NULL;
  circuit->table_size = circuit->table_count = circuit->table_hashed = 0;
}

Lit circuit_and(Circuit *circuit, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  Lit folded = fanins_fold(fanins);
  if (folded != LIT_NONE)
    return folded;
  circuit_reserve_table(circuit,
                        (size_t)max_u32(circuit->table_count, circuit->table_hashed / 2 * 3) + 1);
  Node *slot = find_slot(circuit, fanins);
  if (!*slot) {
    fill_slot(circuit, slot, lit_node(add_node(circuit, fanins.low, fanins.high)));
    circuit->table_count++;
  }
  return lit_of(*slot);
}

Lit circuit_or(Circuit *circuit, Lit a, Lit b) {
  return lit_not(circuit_and(circuit, lit_not(a), lit_not(b)));
}

Lit circuit_mux(Circuit *circuit, Lit select, Lit then, Lit otherwise) {
  if (then == otherwise)
    return then;
  Lit when_set = circuit_and(circuit, select, then);
  Lit when_clear = circuit_and(circuit, lit_not(select), otherwise);
  return circuit_or(circuit, when_set, when_clear);
}

Lit circuit_xor(Circuit *circuit, Lit a, Lit b) {
  return circuit_mux(circuit, a, lit_not(b), b);
}

void circuit_copy_gates(Circuit *to, const Circuit *from, Lit *images) {
  images[0] = LIT_FALSE;
  for (Node node = 1; node < from->count; node++)
    if (circuit_is_gate(from, node))
      images[node] = circuit_and(to, lit_map(images, circuit_fanin(from, node, 0)),
                                 lit_map(images, circuit_fanin(from, node, 1)));
}

uint32_t *circuit_levels(Scope *scope, const Circuit *circuit) {
  uint32_t *levels = NEW_ARRAY(scope, uint32_t, circuit->count);
  for (Node node = 0; node < circuit->count; node++)
    levels[node] = circuit_is_gate(circuit, node)
                       ? 1 + max_u32(levels[lit_node(circuit_fanin(circuit, node, 0))],
                                     levels[lit_node(circuit_fanin(circuit, node, 1))])
                       : 0;
  return levels;
}

uint32_t circuit_depth(Scope *scope, const Circuit *circuit) {
  uint32_t *levels = circuit_levels(scope, circuit), depth = 0;
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    depth = max_u32(depth, levels[lit_node(circuit->outputs.at[i])]);
  scope_free(levels);
  return depth;
}
