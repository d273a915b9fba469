#include "opt/window.h"

#include <string.h>

Window window_new(Scope *scope, const Aig *aig) {
  Window window = {.nodes = node_set_new(scope), .index.aig = aig, .scope = scope};
  window.divisors = window.cone = window.cut = window.found = vec_new(scope);
  return window;
}

// A leaf's key holds, from the top, the leaves that its fanins would add, its rank and its place.
enum { PLACE_BITS = 30, RANK_BITS = 31, ADDED_SHIFT = PLACE_BITS + RANK_BITS };
// The search for the best leaf goes over whole groups, so that its end is easy to predict.
enum { LEAF_GROUP = 4 };
enum { NEVER_FITS = 7 }; // as the leaves added, even once the two fanins are taken off

// The cut while it grows. As one record, a leaf would be written in parts and copied whole, which
// stalls.
typedef struct {
  uint64_t *keys;
  Node *nodes, *fanins[2];
} Leaves;

static inline void set_leaf(Leaves cut, size_t place, const Aig *aig, Node node) {
  uint64_t rank = (uint64_t)(NO_DEADLINE - aig->level[node]) << PLACE_BITS;
  uint64_t added = aig_has_fanins(aig, node) ? 2 : NEVER_FITS;
  cut.keys[place] = added << ADDED_SHIFT | rank;
  cut.nodes[place] = node;
  cut.fanins[0][place] = aig_fanin_node(aig, node, 0);
  cut.fanins[1][place] = aig_fanin_node(aig, node, 1);
}

static inline void move_leaf(Leaves cut, size_t to, size_t from) {
  cut.keys[to] = cut.keys[from];
  cut.nodes[to] = cut.nodes[from];
  cut.fanins[0][to] = cut.fanins[0][from];
  cut.fanins[1][to] = cut.fanins[1][from];
}

static inline uint64_t lower(uint64_t a, uint64_t b) {
  return a < b ? a : b;
}

static inline uint64_t key_now(Leaves cut, size_t place, const uint8_t *reached) {
  uint64_t known = (uint64_t)reached[cut.fanins[0][place]] + reached[cut.fanins[1][place]];
  return cut.keys[place] + place - (known << ADDED_SHIFT);
}

// The key of the leaf whose fanins add the fewest leaves, and of those the highest.
static inline uint64_t best_leaf(Leaves cut, size_t count, const uint8_t *reached) {
  uint64_t best = UINT64_MAX;
  for (size_t at = 0; at < count; at += LEAF_GROUP)
    best = lower(best, lower(lower(key_now(cut, at, reached), key_now(cut, at + 1, reached)),
                             lower(key_now(cut, at + 2, reached), key_now(cut, at + 3, reached))));
  return best;
}

static Leaves make_room(Window *window, const Aig *aig, WindowLimits limits) {
  if (window->reached_capacity < aig->count) {
    RESIZE(window->scope, window->reached, aig->capacity);
    window->reached_capacity = aig->capacity;
    memset(window->reached, 0, aig->capacity);
  }
  size_t leaves = (size_t)min_u32(limits.leaves, limits.divisors) + 2 + LEAF_GROUP;
  if (window->key_capacity < leaves) {
    window->key_capacity = leaves;
    RESIZE(window->scope, window->keys, leaves);
  }
  if (window->cut.count != 3 * leaves)
    vec_fill(&window->cut, 3 * leaves, 0); // Unused places are read too, and hold earlier nodes.
  vec_reserve(&window->cone, (size_t)limits.divisors + 1);
  node_set_reset(&window->nodes, aig->capacity);
  Node *at = window->cut.at;
  return (Leaves){window->keys, at, {at + leaves, at + 2 * leaves}};
}

void window_cut(Window *window, const Aig *aig, Node root, WindowLimits limits) {
  Leaves cut = make_room(window, aig, limits);
  const Aig graph = {.inputs = aig->inputs, .fanins = aig->fanins, .level = aig->level};
  uint8_t *reached = window->reached;
  Node *cone = window->cone.at;
  uint32_t count = 1, gates = 0;
  set_leaf(cut, 0, &graph, root);
  for (size_t best = 0;;) {
    Node fanins[2] = {cut.fanins[0][best], cut.fanins[1][best]};
    cone[gates++] = cut.nodes[best];
    move_leaf(cut, best, --count);
#pragma GCC unroll 2
    for (int side = 0; side < 2; side++) {
      set_leaf(cut, count, &graph, fanins[side]);
      count += !reached[fanins[side]];
      reached[fanins[side]] = true;
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < LEAF_GROUP - 1; i++)
      cut.keys[count + i] = (uint64_t)NEVER_FITS << ADDED_SHIFT;
    uint64_t key = best_leaf(cut, count, reached);
    if (key >> ADDED_SHIFT > 1U + (count < limits.leaves) || gates + count > limits.divisors)
      break;
    best = key % (1 << PLACE_BITS);
  }
  for (uint32_t i = 0; i < count; i++) {
    reached[cut.nodes[i]] = false;
    node_set_add(&window->nodes, cut.nodes[i]);
  }
  for (uint32_t i = gates; i-- > 0;) {
    reached[cone[i]] = false;
    node_set_add(&window->nodes, cone[i]);
  }
  window->leaves = count;
  window->cone.count = gates;
}

void window_sort_cone(Window *window, const Aig *aig) {
  Node *cone = window->cone.at;
  for (uint32_t i = 0; i < window->cone.count; i++) {
    Node gate = window->nodes.nodes.at[window->leaves + i];
    uint32_t at = i;
    for (; at && aig->level[cone[at - 1]] > aig->level[gate]; at--)
      cone[at] = cone[at - 1];
    cone[at] = gate;
  }
}

// Adds the gates that are filed under a node of the window to those that wait for their other
// fanin.
static inline void add_waiting(Window *window, Node node) {
  FiledList list = window->index.lists[node];
  window->hubs[window->hub_count] = node;
  window->hub_count +=
      (window->index.aig->refs[node] > MOST_FILED) & (window->hub_count < MOST_HUBS);
  if (list.count > MOST_FILED) {
    window->lacks_list = true;
    return;
  }
  size_t room = window->waiting_count + list.count + FILED_GROUP;
  if (room > window->waiting_capacity)
    window->waiting = scope_reserve(window->scope, window->waiting, &window->waiting_capacity, room,
                                    sizeof(FiledGate));
  FiledGate *to = window->waiting + window->waiting_count;
  const FiledGate *from = window->index.entries + list.first;
  window->waiting_count += list.count;
  memcpy(to, from, FILED_GROUP * sizeof *to);
  for (uint32_t i = FILED_GROUP; i < list.count; i += FILED_GROUP)
    memcpy(to + i, from + i, FILED_GROUP * sizeof *to);
}

// Moves the waiting gates whose other fanin is in the window to `found`, unless they are in it too.
static void scan_waiting(Window *window) {
  vec_reserve(&window->found, window->waiting_count + 1);
  const uint32_t *stamps = window->nodes.stamps.at, base = window->nodes.base;
  FiledGate *kept = window->waiting;
  Node *found = window->found.at;
  for (const FiledGate *next = kept, *end = next + window->waiting_count; next < end; next++) {
    FiledGate entry = *next;
    bool is_ready = stamps[entry.other_fanin] >= base;
    *kept = entry;
    *found = entry.gate;
    kept += !is_ready;
    found += is_ready & (stamps[entry.gate] < base);
  }
  window->waiting_count = (size_t)(kept - window->waiting);
  window->found.count = (uint32_t)(found - window->found.at);
}

static void join_hubs(Window *window, const Aig *aig, Node a, Node b) {
  Fanins pair = fanins_of(lit_of(a), lit_of(b));
  if (aig_may_join(aig, a, b))
    for (Node gate = *aig_bucket(aig, pair); gate; gate = aig->chain[gate])
      if (lit_regular(aig_fanin(aig, gate, 0)) == pair.low &&
          lit_regular(aig_fanin(aig, gate, 1)) == pair.high)
        vec_push(&window->found, gate);
}

static inline bool can_divide(const Aig *aig, Node node, uint32_t deadline) {
  return !(aig->flags[node] & (NODE_HIDDEN | NODE_DEAD)) & (aig->level[node] <= deadline);
}

// An entry of the index may be out of date, so the fanins are looked at again.
static inline bool extends(const NodeSet *nodes, const Aig *aig, Node root, Node gate) {
  Node a = aig_fanin_node(aig, gate, 0), b = aig_fanin_node(aig, gate, 1);
  return (int)!node_set_has(nodes, gate) & (int)node_set_has(nodes, a) &
         (int)node_set_has(nodes, b) & (a != root) & (b != root);
}

void window_collect_divisors(Window *window, const Mffc *mffc, WindowLimits limits) {
  const Aig *aig = mffc->aig;
  NodeSet *nodes = &window->nodes;
  Vec *divisors = &window->divisors;
  uint32_t deadline = aig_deadline(aig, mffc->root);
  window->hub_count = 0;
  window->lacks_list = false;
  window->waiting_count = 0;
  vec_reserve(divisors, nodes->nodes.count);
  Lit *end = divisors->at;
  for (uint32_t i = 0, count = nodes->nodes.count - 1; i < count; i++) {
    Node node = nodes->nodes.at[i];
    *end = lit_of(node);
    end += (aig->refs[node] != 0) & can_divide(aig, node, deadline);
    add_waiting(window, node);
  }
  divisors->count = (uint32_t)(end - divisors->at);
  for (uint32_t hub = 1, before = UINT32_MAX;
       before != divisors->count && divisors->count < limits.divisors;) {
    before = divisors->count;
    scan_waiting(window);
    for (; window->lacks_list && hub < window->hub_count; hub++)
      for (uint32_t other = 0; other < hub; other++)
        join_hubs(window, aig, window->hubs[other], window->hubs[hub]);
    for (uint32_t i = 0; i < window->found.count && divisors->count < limits.divisors; i++) {
      Node gate = window->found.at[i];
      if ((int)can_divide(aig, gate, deadline) & extends(nodes, aig, mffc->root, gate)) {
        node_set_add(nodes, gate);
        vec_push(divisors, lit_of(gate));
        add_waiting(window, gate);
      }
    }
  }
  window->free_count = divisors->count = min_u32(divisors->count, limits.divisors);
  for (uint32_t i = 1; i < mffc->gates.count; i++)
    vec_push(divisors, lit_of(mffc->gates.at[i]));
}
