#include "opt/cuts.h"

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
  for (int i = 0; i < LIBRARY_VARIABLES; i++)
    bits &= bits - 1;
  return bits != 0;
}

// `places` gets, for each of the two cuts, a bit per leaf of the union that it has.
static bool unite(const SmallCut *a, const SmallCut *b, SmallCut *cut, unsigned places[2]) {
  unsigned i = 0, j = 0, size = 0;
  places[0] = places[1] = 0;
  for (; i < a->size || j < b->size; size++) {
    if (size == LIBRARY_VARIABLES)
      return false;
    Node x = i < a->size ? a->leaves[i] : UINT32_MAX, y = j < b->size ? b->leaves[j] : UINT32_MAX;
    cut->leaves[size] = min_u32(x, y);
    places[0] |= (unsigned)(x <= y) << size;
    places[1] |= (unsigned)(y <= x) << size;
    i += x <= y;
    j += y <= x;
  }
  cut->size = (uint16_t)size;
  cut->summary = a->summary | b->summary;
  return true;
}

// Moves a table's variables up to the given places, by inserting unused ones between them.
static unsigned spread(unsigned table, unsigned places) {
  static const unsigned stay[] = {0x9999, 0xc3c3, 0xf00f}, rise[] = {0x2222, 0x0c0c, 0x00f0};
  for (unsigned gap = 0; places >> gap > 1; gap++)
    if (!(places >> gap & 1))
      for (unsigned low = LIBRARY_VARIABLES - 1; low-- > gap;) {
        unsigned shift = 1U << low;
        table = (table & stay[low]) | (table & rise[low]) << shift | (table >> shift & rise[low]);
      }
  return table;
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

static uint32_t merge_fanins(const Cuts *cuts, Node gate, SmallCut *list) {
  Lit a = aig_fanin(cuts->aig, gate, 0), b = aig_fanin(cuts->aig, gate, 1);
  const SmallCut *of_a = &cuts->cuts[cuts->first.at[lit_node(a)]];
  const SmallCut *of_b = &cuts->cuts[cuts->first.at[lit_node(b)]];
  uint32_t count = 0;
  for (uint32_t i = cuts->counts.at[lit_node(a)]; i-- > 0;)
    for (uint32_t j = cuts->counts.at[lit_node(b)]; j-- > 0;) {
      SmallCut cut;
      unsigned places[2];
      if (too_many_bits(of_a[i].summary | of_b[j].summary) ||
          !unite(&of_a[i], &of_b[j], &cut, places) || !make_way(list, &count, &cut) ||
          count == CUTS_PER_NODE)
        continue;
      cut.table = (uint16_t)((spread(of_a[i].table, places[0]) ^ -(unsigned)lit_negated(a)) &
                             (spread(of_b[j].table, places[1]) ^ -(unsigned)lit_negated(b)));
      list[count++] = cut;
    }
  return count;
}

static void work_out(Cuts *cuts, Node node) {
  cuts->cuts = scope_reserve(cuts->scope, cuts->cuts, &cuts->capacity,
                             cuts->count + CUTS_PER_NODE + 1, sizeof(SmallCut));
  SmallCut *list = &cuts->cuts[cuts->count];
  uint32_t count = aig_is_editable(cuts->aig, node) ? merge_fanins(cuts, node, list) : 0;
  list[count++] = (SmallCut){{node}, 1U << node % SUMMARY_BITS, FIRST_VARIABLE, 1};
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
