#include "opt/cuts.h"

#include <string.h>

enum { FIRST_VARIABLE = 0xaaaa, SUMMARY_BITS = 32 };

Cuts cuts_new(Scope *scope, const Aig *aig) {
  Cuts cuts = {.scope = scope, .aig = aig};
  cuts.first = cuts.counts = cuts.stack = vec_new(scope);
  return cuts;
}

void cuts_reset(Cuts *cuts) {
  cuts->count = 0;
  vec_clear(&cuts->counts);
}

static bool too_many_bits(uint32_t bits) {
#pragma GCC unroll 4
  for (int i = 0; i < LIBRARY_VARIABLES; i++)
    bits &= bits - 1;
  return bits != 0;
}

static unsigned spread(unsigned table, unsigned places) {
  unsigned moved = library_spread[places][table & UINT8_MAX];
  return places == (1 << LIBRARY_VARIABLES) - 1 ? table : moved;
}

// Returns false if there are too many leaves. No branch here depends on them.
static inline bool unite(const SmallCut *a, const SmallCut *b, const unsigned flips[2],
                         SmallCut *cut) {
  unsigned i = 0, j = 0, of_a = 0, of_b = 0, size = 0;
#pragma GCC unroll 4
  for (unsigned place = 0; place < LIBRARY_VARIABLES; place++) {
    Node x = a->leaves[i], y = b->leaves[j];
    cut->leaves[place] = min_u32(x, y);
    size += min_u32(x, y) != NO_LEAF;
    of_a |= (unsigned)(x <= y) << place;
    of_b |= (unsigned)(y <= x) << place;
    i += x <= y;
    j += y <= x;
  }
  cut->leaves[LIBRARY_VARIABLES] = NO_LEAF;
  cut->size = (uint16_t)size;
  cut->summary = a->summary | b->summary;
  cut->table =
      (uint16_t)((spread(a->table, of_a) ^ flips[0]) & (spread(b->table, of_b) ^ flips[1]));
  return min_u32(a->leaves[i], b->leaves[j]) == NO_LEAF;
}

static bool is_subset(const SmallCut *part, const SmallCut *whole) {
  if (part->summary & ~whole->summary)
    return false;
  unsigned i = 0;
  for (unsigned j = 0; j < whole->size && i < part->size; j++)
    i += part->leaves[i] == whole->leaves[j];
  return i == part->size;
}

// Drops the cuts that the new one makes redundant. Returns false if it is redundant itself.
static bool make_way(SmallCut *list, uint32_t *count, const SmallCut *cut) {
  for (uint32_t i = 0; i < *count; i++)
    if (is_subset(&list[i], cut))
      return false;
  for (uint32_t i = *count; i-- > 0;)
    if (is_subset(cut, &list[i]))
      list[i] = list[--*count];
  return true;
}

typedef uint32_t Summaries __attribute__((vector_size(16)));
enum { SUMMARY_LANES = 4, SUMMARY_VECTORS = CUTS_PER_NODE / SUMMARY_LANES };

// Whether the summary is within one of the others, or holds one. Unused lanes are 0.
static bool may_nest(const Summaries *others, uint32_t summary) {
  Summaries nests = {0};
#pragma GCC unroll 4
  for (int i = 0; i < SUMMARY_VECTORS; i++) {
    Summaries both = others[i] & summary;
    nests |= (Summaries)((both == summary) | ((both == others[i]) & (both != 0)));
  }
  return nests[0] | nests[1] | nests[2] | nests[3];
}

static void note_summary(Summaries *summaries, uint32_t place, uint32_t summary) {
#pragma GCC unroll 4
  for (uint32_t i = 0; i < SUMMARY_VECTORS; i++)
    summaries[i] |= (Summaries)((Summaries){0, 1, 2, 3} + i * SUMMARY_LANES == place) & summary;
}

static uint32_t merge_fanins(const Cuts *cuts, Node gate, SmallCut *list) {
  enum { INDEX_BITS = 4 };
  Lit a = aig_fanin(cuts->aig, gate, 0), b = aig_fanin(cuts->aig, gate, 1);
  const SmallCut *of_a = &cuts->cuts[cuts->first.at[lit_node(a)]];
  const SmallCut *of_b = &cuts->cuts[cuts->first.at[lit_node(b)]];
  const unsigned flips[2] = {-(unsigned)lit_negated(a), -(unsigned)lit_negated(b)};
  uint32_t pairs[(CUTS_PER_NODE + 1) * (CUTS_PER_NODE + 1)], pair_count = 0, count = 0;
  for (uint32_t i = cuts->counts.at[lit_node(a)], count_b = cuts->counts.at[lit_node(b)]; i-- > 0;)
    for (uint32_t j = count_b; j-- > 0;) {
      pairs[pair_count] = i << INDEX_BITS | j;
      pair_count += !too_many_bits(of_a[i].summary | of_b[j].summary);
    }
  Summaries summaries[SUMMARY_VECTORS] = {0};
  for (uint32_t i = 0; i < pair_count; i++) {
    SmallCut *cut = &list[count];
    if (!unite(&of_a[pairs[i] >> INDEX_BITS], &of_b[pairs[i] % (1 << INDEX_BITS)], flips, cut))
      continue;
    if (may_nest(summaries, cut->summary)) {
      if (!make_way(list, &count, cut))
        continue;
      list[count] = *cut;
      memset(summaries, 0, sizeof summaries);
      for (uint32_t kept = 0; kept < count; kept++)
        note_summary(summaries, kept, list[kept].summary);
    }
    note_summary(summaries, count, cut->summary);
    count += count < CUTS_PER_NODE;
  }
  return count;
}

static void work_out(Cuts *cuts, Node node) {
  if (cuts->count + CUTS_PER_NODE >= cuts->capacity)
    cuts->cuts = scope_reserve(cuts->scope, cuts->cuts, &cuts->capacity,
                               cuts->count + CUTS_PER_NODE + 1, sizeof(SmallCut));
  SmallCut *list = &cuts->cuts[cuts->count];
  uint32_t count = aig_is_editable(cuts->aig, node) ? merge_fanins(cuts, node, list) : 0;
  list[count++] = (SmallCut){
      {node, NO_LEAF, NO_LEAF, NO_LEAF, NO_LEAF}, 1U << node % SUMMARY_BITS, FIRST_VARIABLE, 1};
  cuts->first.at[node] = (uint32_t)cuts->count;
  cuts->counts.at[node] = count;
  cuts->count += count;
}

const SmallCut *cuts_of(Cuts *cuts, Node gate, uint32_t *count) {
  const Aig *aig = cuts->aig;
  vec_extend(&cuts->first, aig->count, 0);
  vec_extend(&cuts->counts, aig->count, 0);
  vec_clear(&cuts->stack);
  for (Node node = gate; !cuts->counts.at[gate];) {
    Node low = aig_fanin_node(aig, node, 0), high = aig_fanin_node(aig, node, 1);
    if (aig_is_editable(aig, node) && !(cuts->counts.at[low] && cuts->counts.at[high])) {
      vec_push(&cuts->stack, node);
      node = cuts->counts.at[low] ? high : low;
    } else {
      work_out(cuts, node);
      node = cuts->stack.count ? vec_pop(&cuts->stack) : gate;
    }
  }
  *count = cuts->counts.at[gate];
  return &cuts->cuts[cuts->first.at[gate]];
}
