#include "opt/window.h"

#include <string.h>

// Gates between two hubs are found by hashing instead.
enum { MOST_HUBS = 6 };

Window window_new(Scope *scope) {
  Window window = {.nodes = node_set_new(scope), .scope = scope};
  window.divisors = window.cone = window.edges = window.hubs = vec_new(scope);
  return window;
}

// A leaf's key holds, from the top, the leaves that its fanins would add, its rank and its place.
enum { PLACE_BITS = 30, RANK_BITS = 31, ADDED_SHIFT = PLACE_BITS + RANK_BITS };
// The search for the best leaf goes over whole groups, so that its end is easy to predict.
enum { LEAF_GROUP = 4 };

static WindowLeaf leaf_of(const Aig *aig, Node node) {
  uint64_t rank = (uint64_t)(NO_DEADLINE - aig->level[node]) << PLACE_BITS;
  uint64_t added = aig_has_fanins(aig, node) ? 2 : 4;
  return (WindowLeaf){added << ADDED_SHIFT | rank,
                      {aig_fanin_node(aig, node, 0), aig_fanin_node(aig, node, 1)},
                      node};
}

// The key of the leaf whose fanins add the fewest leaves, and of those the highest.
static uint64_t best_leaf(const WindowLeaf *cut, uint32_t count, const uint8_t *reached) {
  uint64_t best = UINT64_MAX;
  for (uint32_t group = 0; group < count; group += LEAF_GROUP)
#pragma GCC unroll 4
    for (uint32_t k = 0; k < LEAF_GROUP; k++) {
      const WindowLeaf *leaf = &cut[group + k];
      uint64_t known = (uint64_t)reached[leaf->fanins[0]] + reached[leaf->fanins[1]];
      uint64_t key = leaf->key + group + k - (known << ADDED_SHIFT);
      best = key < best ? key : best;
    }
  return best;
}

static void make_room(Window *window, const Aig *aig, WindowLimits limits) {
  if (window->reached_capacity < aig->count) {
    RESIZE(window->scope, window->reached, aig->capacity);
    window->reached_capacity = aig->capacity;
    memset(window->reached, 0, aig->capacity);
  }
  size_t leaves = (size_t)min_u32(limits.leaves, limits.divisors) + 2 + LEAF_GROUP;
  if (window->cut_capacity < leaves)
    window->cut = scope_reserve(window->scope, window->cut, &window->cut_capacity, leaves,
                                sizeof(WindowLeaf));
  vec_reserve(&window->cone, (size_t)limits.divisors + 1);
  node_set_reset(&window->nodes, aig->capacity);
}

void window_cut(Window *window, const Aig *aig, Node root, WindowLimits limits) {
  make_room(window, aig, limits);
  WindowLeaf *cut = window->cut, unused = leaf_of(aig, 0);
  uint8_t *reached = window->reached;
  Node *cone = window->cone.at;
  uint32_t count = 1, gates = 0;
  cut[0] = leaf_of(aig, root);
  for (uint32_t i = 1; i < LEAF_GROUP; i++)
    cut[i] = unused;
  for (uint32_t best = 0;;) {
    WindowLeaf gate = cut[best];
    cone[gates++] = gate.node;
    cut[best] = cut[--count];
    for (int side = 0; side < 2; side++) {
      cut[count] = leaf_of(aig, gate.fanins[side]);
      count += !reached[gate.fanins[side]];
      reached[gate.fanins[side]] = true;
    }
    for (uint32_t i = 0; i < LEAF_GROUP - 1; i++)
      cut[count + i] = unused;
    uint64_t key = best_leaf(cut, count, reached);
    if (key >> ADDED_SHIFT > 1U + (count < limits.leaves) || gates + count > limits.divisors)
      break;
    best = key % (1 << PLACE_BITS);
  }
  for (uint32_t i = 0; i < count; i++) {
    reached[cut[i].node] = false;
    node_set_add(&window->nodes, cut[i].node);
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

static bool can_divide(const Aig *aig, Node node, Node root) {
  return !aig_is_hidden(aig, node) && aig->level[node] <= aig_deadline(aig, root) && node != root;
}

// Queues the first edge out of a divisor, unless that is a hub.
static inline void add_divisor(Window *window, const Aig *aig, Node node, WindowLimits limits) {
  vec_push(&window->divisors, lit_of(node));
  if (aig->refs[node] > limits.fanouts) {
    vec_push(&window->hubs, node);
  } else {
    vec_push(&window->edges, aig->first_out[node]);
    window->edges.count -= !aig->first_out[node];
  }
}

static inline void add_side_gate(Window *window, const Mffc *mffc, Node gate, WindowLimits limits) {
  if (can_divide(mffc->aig, gate, mffc->root) && node_set_insert(&window->nodes, gate))
    add_divisor(window, mffc->aig, gate, limits);
}

static void join_hubs(Window *window, const Mffc *mffc, Node a, Node b, WindowLimits limits) {
  const Aig *aig = mffc->aig;
  Fanins pair = fanins_of(lit_of(a), lit_of(b));
  if (aig_may_join(aig, a, b))
    for (Node gate = *aig_bucket(aig, pair); gate; gate = aig->chain[gate])
      if (lit_regular(aig_fanin(aig, gate, 0)) == pair.low &&
          lit_regular(aig_fanin(aig, gate, 1)) == pair.high)
        add_side_gate(window, mffc, gate, limits);
}

// All fanout lists advance by turns, in one queue. So their loads overlap, and no list's end has to
// be predicted. Returns how far it got, which is just past an edge into a new gate, if there is
// one.
static inline uint32_t scan_edges(Window *window, const Aig *aig, Node root, uint32_t next,
                                  Node *found) {
  const uint32_t *stamps = window->nodes.stamps.at, base = window->nodes.base;
  const Edge *next_out = aig->next_out;
  const Lit *fanins = aig->fanins;
  Edge *edges = window->edges.at;
  uint32_t count = window->edges.count, room = window->edges.capacity;
  *found = 0;
  while (next < count && count < room) {
    Edge edge = edges[next++];
    Node sibling = lit_node(fanins[edge ^ 1]);
    edges[count] = next_out[edge];
    count += next_out[edge] != 0;
    if ((stamps[sibling] >= base) & (stamps[edge_gate(edge)] < base) & (sibling != root)) {
      *found = edge_gate(edge);
      break;
    }
  }
  window->edges.count = count;
  return next;
}

void window_collect_divisors(Window *window, const Mffc *mffc, WindowLimits limits) {
  const Aig *aig = mffc->aig;
  const Vec *nodes = &window->nodes.nodes;
  Vec *divisors = &window->divisors, *hubs = &window->hubs;
  vec_clear(divisors);
  vec_clear(hubs);
  vec_clear(&window->edges);
  for (uint32_t i = 0; i < nodes->count; i++)
    if (aig->refs[nodes->at[i]] && can_divide(aig, nodes->at[i], mffc->root))
      add_divisor(window, aig, nodes->at[i], limits);
  for (uint32_t next = 0, hub = 1; divisors->count < limits.divisors;) {
    if (hub < min_u32(hubs->count, MOST_HUBS)) {
      for (uint32_t other = 0; other < hub; other++)
        join_hubs(window, mffc, hubs->at[other], hubs->at[hub], limits);
      hub++;
    } else if (next < window->edges.count) {
      Node gate;
      vec_reserve(&window->edges, (size_t)window->edges.count + 1);
      next = scan_edges(window, aig, mffc->root, next, &gate);
      if (gate)
        add_side_gate(window, mffc, gate, limits);
    } else {
      break;
    }
  }
  window->free_count = divisors->count = min_u32(divisors->count, limits.divisors);
  for (uint32_t i = 1; i < mffc->gates.count; i++)
    vec_push(divisors, lit_of(mffc->gates.at[i]));
}
