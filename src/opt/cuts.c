#include "opt/cuts.h"

_Static_assert((int)NO_LEAF >= (int)NODE_LIMIT, "no node is NO_LEAF");

Cuts cuts_new(Scope *scope, const Aig *aig, const Kernels *kernels) {
  Vec empty = vec_new(scope);
  return (Cuts){aig, kernels, empty, empty, empty, empty};
}

void cuts_reset(Cuts *cuts) {
  // Growing by steps touches twice the memory. Regions differ a little in size, hence the rounding.
  enum { USUAL_CUTS = 10, MOST_RESERVED_GATES = 1 << 16, ROUNDING = 1 << 12 };
  vec_clear(&cuts->lists);
  vec_reserve(&cuts->lists,
              (size_t)(min_u32(cuts->aig->gates, MOST_RESERVED_GATES) | (ROUNDING - 1)) *
                  USUAL_CUTS * CUT_ROWS);
  vec_clear(&cuts->counts);
}

static CutList list_of(const Cuts *cuts, Lit lit) {
  return (CutList){cuts->lists.at + cuts->first.at[lit_node(lit)], cuts->counts.at[lit_node(lit)],
                   lit_negated(lit) ? UINT16_MAX : 0};
}

static void work_out(Cuts *cuts, Node node) {
  vec_reserve(&cuts->lists, (size_t)cuts->lists.count + CUT_LIST_ROOM);
  uint32_t *list = cuts->lists.at + cuts->lists.count, count = 1;
  if (aig_is_editable(cuts->aig, node)) {
    CutList fanins[] = {list_of(cuts, aig_fanin(cuts->aig, node, 0)),
                        list_of(cuts, aig_fanin(cuts->aig, node, 1))};
    count = cuts->kernels->merge_cuts(fanins, node, list);
  } else {
#pragma GCC unroll 6
    for (int row = 0; row < CUT_ROWS; row++)
      list[row] = trivial_cut(node, row);
  }
  cuts->first.at[node] = cuts->lists.count;
  cuts->counts.at[node] = count;
  cuts->lists.count += count * CUT_ROWS;
}

CutList cuts_of(Cuts *cuts, Node gate) {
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
  return list_of(cuts, lit_of(gate));
}
