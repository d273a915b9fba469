#include "aig/strash.h"

enum { AHEAD = 24 }; // gates, which cover a trip to memory

static inline Fanins fanins_at(const Lit *fanins, size_t gate) {
  return fanins_of(fanins[2 * gate], fanins[2 * gate + 1]);
}

static inline uint32_t home_of(Strash strash, Fanins fanins) {
  return (uint32_t)((uint64_t)fanins_hash(fanins) * strash.slots.count >> 32);
}

// Returns the gate that has these fanins in the table, which is this one if there was none.
static inline Node insert(Strash strash, const Lit *all_fanins, Node gate, Fanins fanins) {
  uint32_t tag = fanins_hash(fanins) * 0x85ebca6b & ~strash.node_mask, *slots = strash.slots.at;
  uint32_t at = home_of(strash, fanins);
  for (; slots[at]; at = at + 1 < strash.slots.count ? at + 1 : 0) {
    size_t other = slots[at] ^ tag;
    if (other <= strash.node_mask && all_fanins[2 * other] == fanins.low &&
        all_fanins[2 * other + 1] == fanins.high)
      return (Node)other;
  }
  slots[at] = gate | tag;
  return gate;
}

static void make_room(Strash *strash, Node nodes) {
  Strash old = *strash;
  strash->most_nodes = min_u32(nodes + nodes / 8, NODE_LIMIT);
  strash->node_mask = UINT32_MAX >> __builtin_clz(strash->most_nodes);
  strash->slots = vec_new(old.slots.scope);
  vec_lengthen(&strash->slots, 2 * (size_t)(nodes - strash->circuit->inputs.count) + nodes / 8, 0);
  const Lit *fanins = strash->circuit->fanins;
  for (uint32_t i = 0; i < old.slots.count; i++) {
    Node gate = old.slots.at[i] & old.node_mask;
    if (gate)
      insert(*strash, fanins, gate, fanins_at(fanins, gate));
  }
  scope_free(old.slots.at);
}

Strash strash_new(Scope *scope, Circuit *circuit, Node nodes) {
  Strash strash = {circuit, vec_new(scope), 0, 0};
  make_room(&strash, nodes);
  return strash;
}

static inline Lit image_of(const Lit *images, Node first, Lit lit) {
  Lit is_new = -(Lit)(lit_node(lit) >= first);
  return lit ^ ((lit ^ lit_map(images, (lit - lit_of(first)) & is_new)) & is_new);
}

void strash_add(Strash *strash, Node first, Lit *images) {
  Node end = strash->circuit->count;
  if (end > strash->most_nodes)
    make_room(strash, end);
  Strash table = *strash;
  Lit *all = strash->circuit->fanins;
  for (Node node = first; node < end; node++)
    images[node - first] = lit_of(node);
  for (size_t gate = first; gate < end; gate++) {
    __builtin_prefetch(
        &table.slots.at[home_of(table, fanins_at(all, gate + AHEAD < end ? gate + AHEAD : gate))]);
    if (all[2 * gate] == LIT_NONE)
      continue;
    Fanins fanins = fanins_of(image_of(images, first, all[2 * gate]),
                              image_of(images, first, all[2 * gate + 1]));
    all[2 * gate] = fanins.low;
    all[2 * gate + 1] = fanins.high;
    Lit image = fanins_fold(fanins);
    if (image == LIT_NONE)
      image = lit_of(insert(table, all, (Node)gate, fanins));
    if (image != lit_of((Node)gate))
      images[gate - first] = image;
  }
}
