#include "opt/window.h"

#include <string.h>

// Gates between two hubs are found by hashing instead.
enum { MOST_HUBS = 8 };
// While hubs are few, that is also quicker than scanning a list of middling length.
enum { EARLY_HUBS = 4, EARLY_HUB_FANOUTS = 12 };

Window window_new(Scope *scope) {
  Window window = {.nodes = node_set_new(scope), .scope = scope};
  window.divisors = window.cone = window.edges = window.found = window.hubs = vec_new(scope);
  return window;
}

// A leaf's key holds, from the top, the leaves that its fanins would add, its rank and its place.
enum { PLACE_BITS = 30, RANK_BITS = 31, ADDED_SHIFT = PLACE_BITS + RANK_BITS };
// The search for the best leaf goes over whole groups, so that its end is easy to predict.
enum { LEAF_GROUP = 4 };
enum { NEVER_FITS = 7 }; // as the leaves added, even once the two fanins are taken off

static WindowLeaf leaf_of(const Aig *aig, Node node) {
  uint64_t rank = (uint64_t)(NO_DEADLINE - aig->level[node]) << PLACE_BITS;
  uint64_t added = aig_has_fanins(aig, node) ? 2 : NEVER_FITS;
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

// The lists that a collection works on, with room enough that adding to them needs no branch.
typedef struct {
  Window *window;
  const Aig *aig;
  Node root;
  uint32_t most_fanouts, deadline;
  size_t edges; // at least as many as the queued fanout lists have in all
} Collection;

// Queues the first edge out of a divisor, unless that is a hub.
static inline void add_divisor(Collection *collection, Node node, bool wanted) {
  Window *window = collection->window;
  const Aig *aig = collection->aig;
  uint32_t refs = aig->refs[node];
  bool is_hub = refs > collection->most_fanouts;
  window->divisors.at[window->divisors.count] = lit_of(node);
  window->divisors.count += wanted;
  window->hubs.at[window->hubs.count] = node;
  window->hubs.count += wanted & is_hub;
  window->edges.at[window->edges.count] = aig->first_out[node];
  window->edges.count += wanted & !is_hub & (aig->first_out[node] != 0);
  collection->edges += refs & ((uint32_t)is_hub - 1);
}

static inline bool can_divide(const Collection *collection, Node node) {
  return !aig_is_hidden(collection->aig, node) &
         (collection->aig->level[node] <= collection->deadline);
}

static void reserve(Window *window, size_t more) {
  vec_reserve(&window->divisors, window->divisors.count + more);
  vec_reserve(&window->hubs, window->hubs.count + more);
  vec_reserve(&window->edges, more);
  vec_reserve(&window->nodes.nodes, window->nodes.nodes.count + more);
}

static void add_found_gates(Collection *collection, uint32_t most_divisors) {
  Window *window = collection->window;
  NodeSet *nodes = &window->nodes;
  reserve(window, window->found.count);
  for (uint32_t i = 0; i < window->found.count && window->divisors.count < most_divisors; i++) {
    Node gate = window->found.at[i];
    bool wanted = (int)can_divide(collection, gate) & !node_set_has(nodes, gate);
    uint32_t *stamp = &nodes->stamps.at[gate];
    *stamp ^= (*stamp ^ (nodes->base + nodes->nodes.count)) & -(uint32_t)wanted;
    nodes->nodes.at[nodes->nodes.count] = gate;
    nodes->nodes.count += wanted;
    add_divisor(collection, gate, wanted);
  }
}

static void join_hubs(Window *window, const Aig *aig, Node a, Node b) {
  Fanins pair = fanins_of(lit_of(a), lit_of(b));
  if (aig_may_join(aig, a, b))
    for (Node gate = *aig_bucket(aig, pair); gate; gate = aig->chain[gate])
      if (lit_regular(aig_fanin(aig, gate, 0)) == pair.low &&
          lit_regular(aig_fanin(aig, gate, 1)) == pair.high)
        vec_push(&window->found, gate);
}

// Finds the gates that have both fanins in the window. All fanout lists advance by turns, in one
// queue. So their loads overlap, and no list's end has to be predicted.
static void scan_edges(const Collection *collection) {
  Window *window = collection->window;
  vec_reserve(&window->edges, collection->edges);
  vec_reserve(&window->found, collection->edges);
  const uint32_t *stamps = window->nodes.stamps.at, base = window->nodes.base,
                 root = collection->root;
  const Edge *next_out = collection->aig->next_out;
  const Lit *fanins = collection->aig->fanins;
  Edge *end = window->edges.at + window->edges.count;
  Node *found = window->found.at;
  for (const Edge *next = window->edges.at; next < end; next++) {
    Edge edge = *next, after = next_out[edge];
    Node sibling = lit_node(fanins[edge ^ 1]);
    *end = after;
    end += after != 0;
    *found = edge_gate(edge);
    found += (stamps[sibling] >= base) & (stamps[edge_gate(edge)] < base) & (sibling != root);
  }
  window->found.count = (uint32_t)(found - window->found.at);
  vec_clear(&window->edges);
}

void window_collect_divisors(Window *window, const Mffc *mffc, WindowLimits limits) {
  const Aig *aig = mffc->aig;
  const Vec *nodes = &window->nodes.nodes;
  Vec *divisors = &window->divisors, *hubs = &window->hubs;
  size_t uncounted = 2 * (size_t)mffc->gates.count + 1; // The MFFC's edges are still in the lists.
  Collection collection = {window,   aig, mffc->root, limits.fanouts, aig_deadline(aig, mffc->root),
                           uncounted};
  vec_clear(divisors);
  vec_clear(hubs);
  vec_clear(&window->edges);
  reserve(window, nodes->count);
  for (uint32_t i = 0, end = nodes->count - 1; i < end; i++) {
    Node node = nodes->at[i];
    collection.most_fanouts =
        hubs->count < EARLY_HUBS ? min_u32(limits.fanouts, EARLY_HUB_FANOUTS) : limits.fanouts;
    add_divisor(&collection, node, (aig->refs[node] != 0) & can_divide(&collection, node));
  }
  collection.most_fanouts = limits.fanouts;
  for (uint32_t hub = 1; divisors->count < limits.divisors;) {
    scan_edges(&collection);
    for (; hub < min_u32(hubs->count, MOST_HUBS); hub++)
      for (uint32_t other = 0; other < hub; other++)
        join_hubs(window, aig, hubs->at[other], hubs->at[hub]);
    if (!window->found.count)
      break;
    collection.edges = uncounted;
    add_found_gates(&collection, limits.divisors);
  }
  window->free_count = divisors->count = min_u32(divisors->count, limits.divisors);
  for (uint32_t i = 1; i < mffc->gates.count; i++)
    vec_push(divisors, lit_of(mffc->gates.at[i]));
}
