#include "opt/generator/search.h"

#include <stdlib.h>

enum {
  MAX_SIZE = 11,
  // Up to this size, circuits one gate above their class's least are wanted too.
  MAX_SLACK_SIZE = 9,
  // Circuits of each function that may become part of larger ones. The time goes with its square.
  PARTS = 16,
  // The two parts of a circuit are not expected to have more gates in common.
  MAX_SHARED = 4,
  XOR_GATES = 3,
  UNKNOWN = 2 * MAX_SIZE,
};

typedef struct {
  const Npn *npn;
  Pool *pools;
  // By regular truth table, as of the last size done. A sketch has a bit for each gate's function.
  uint8_t least[TRUTHS / 2], parts[TRUTHS / 2];
  uint64_t sketches[TRUTHS / 2][PARTS];

  // The class in hand, and the size wanted.
  Pool *pool;
  Truth target;
  unsigned size;
  const Transform *symmetries[TRANSFORMS];
  unsigned symmetry_count;
} Search;

static bool pool_has(const Pool *pool, uint64_t hash) {
  for (unsigned i = 0; i < pool->count; i++)
    if (pool->hashes[i] == hash)
      return true;
  return false;
}

// Adds a circuit with its images under the function's own symmetries.
static void offer(Search *search, Chain *chain) {
  Pool *pool = search->pool;
  chain_trim(chain, search->target);
  if (chain->size != search->size || pool_has(pool, chain_hash(chain)) || chain_is_reducible(chain))
    return;
  for (unsigned i = 0; i < search->symmetry_count && pool->count < POOL_CAPACITY; i++) {
    Chain image = {0};
    chain_merge(&image, chain, search->symmetries[i]);
    uint64_t hash = chain_hash(&image);
    if (!pool_has(pool, hash)) {
      pool->chains[pool->count] = image;
      pool->hashes[pool->count++] = hash;
    }
  }
}

static void add_part(const Search *search, Chain *chain, Truth f, unsigned part) {
  const Npn *npn = search->npn;
  chain_merge(chain, &search->pools[npn->matches[f].class_index].chains[part],
              &npn->transforms[npn->transform_to[f]]);
}

static void offer_xor(Search *search, Chain chain, Truth g, Truth h) {
  Truth not_g = (Truth)~g, not_h = (Truth)~h;
  chain_add(&chain, g, h);
  chain_add(&chain, not_g, not_h);
  chain_add(&chain, g | h, not_g | not_h);
  offer(search, &chain);
}

static unsigned count_ones(uint64_t x) {
  x -= x >> 1 & 0x5555555555555555;
  x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
  return (unsigned)(((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

// Tries the circuits of g with those of h. Each unordered pair of functions gets one turn.
static void join(Search *search, Truth g, Truth h, bool by_xor) {
  Truth x = truth_regular(g), y = truth_regular(h);
  unsigned top = by_xor ? XOR_GATES : 1;
  if (x >= y || search->least[x] + search->least[y] + top > search->size + MAX_SHARED)
    return;
  for (unsigned i = 0; i < search->parts[x]; i++) {
    for (unsigned j = 0; j < search->parts[y] && search->pool->count < POOL_CAPACITY; j++) {
      if (count_ones(search->sketches[x][i] | search->sketches[y][j]) + top > search->size)
        continue;
      Chain chain = {0};
      add_part(search, &chain, x, i);
      add_part(search, &chain, y, j);
      if (by_xor) {
        offer_xor(search, chain, g, h);
        offer_xor(search, chain, g, (Truth)~h);
      } else {
        chain_add(&chain, g, h);
        offer(search, &chain);
      }
    }
  }
}

// f = g & h when g and h add disjoint sets of minterms to f.
static void join_by_and(Search *search, Truth f) {
  Truth zeros = (Truth)~f;
  for (unsigned in_g = zeros; in_g; in_g = (in_g - 1) & zeros) {
    unsigned rest = zeros & ~in_g;
    if (search->parts[truth_regular((Truth)(f | in_g))])
      for (unsigned in_h = rest; in_h; in_h = (in_h - 1) & rest)
        join(search, (Truth)(f | in_g), (Truth)(f | in_h), false);
  }
}

static void extend_class(Search *search, unsigned index) {
  Truth f = search->target = search->npn->representatives[index];
  search->pool = &search->pools[index];
  search->symmetry_count = 0;
  for (const Transform *t = search->npn->transforms; t < search->npn->transforms + TRANSFORMS; t++)
    if (truth_regular(transform_apply(t, f)) == f)
      search->symmetries[search->symmetry_count++] = t;
  for (unsigned g = 1; g < TRUTHS / 2; g++)
    join(search, (Truth)g, (Truth)(f ^ g), true);
  join_by_and(search, f);
  join_by_and(search, (Truth)~f);
}

// Makes the circuits found so far available as parts, for every function of their classes.
static void publish(Search *search) {
  for (unsigned f = 0; f < TRUTHS / 2; f++) {
    const Pool *pool = &search->pools[search->npn->matches[f].class_index];
    const Transform *transform = &search->npn->transforms[search->npn->transform_to[f]];
    search->least[f] = pool->count ? (uint8_t)pool->chains[0].size : UNKNOWN;
    for (unsigned i = search->parts[f]; i < pool->count && i < PARTS; i++, search->parts[f]++) {
      for (unsigned gate = 0; gate < pool->chains[i].size; gate++) {
        uint64_t g =
            truth_regular(transform_apply(transform, chain_function(pool->chains + i, gate)));
        search->sketches[f][i] |= (uint64_t)1 << (g * 0x9e3779b97f4a7c15 >> 58);
      }
    }
  }
}

bool search_circuits(const Npn *npn, Pool *pools) {
  Search *search = calloc(1, sizeof *search);
  if (!search)
    return false;
  search->npn = npn;
  search->pools = pools;
  for (unsigned leaf = 0; leaf < LIBRARY_FIRST_GATE; leaf++)
    pools[npn->matches[truth_of_leaf(leaf)].class_index].count = 1; // a circuit of no gates
  for (search->size = 1; search->size <= MAX_SIZE; search->size++) {
    publish(search);
    for (unsigned index = 0; index < CLASSES; index++) {
      unsigned least = search->least[npn->representatives[index]];
      if (least == UNKNOWN || (least && least + 1 == search->size && least < MAX_SLACK_SIZE))
        extend_class(search, index);
    }
  }
  free(search);
  for (unsigned index = 0; index < CLASSES; index++)
    if (!pools[index].count)
      return false;
  return true;
}
