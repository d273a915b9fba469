#include "opt/timed_cuts.h"

#include "netlist/truth.h"

typedef struct {
  TimedCut cuts[MOST_TIMED_CUTS + 1];
  uint64_t keys[MOST_TIMED_CUTS + 1]; // rising
  uint32_t count, room;
} Ranking;

TimedCuts timed_cuts_new(Scope *scope, const Aig *aig, Sums *sums) {
  TimedCuts cuts = {.scope = scope,
                    .aig = aig,
                    .sums = sums,
                    .first = NEW_ZEROED(scope, uint32_t, (size_t)aig->count + 1),
                    .forms = NEW_ZEROED(scope, Form, aig->count)};
  for (Node node = 0; node < aig->first_gate; node++)
    cuts.forms[node].arrival = aig->level[node];
  return cuts;
}

static uint32_t summary_of(Node node) {
  return 1U << node % 32;
}

static TimedCut unit_cut(Node node) {
  return (TimedCut){
      .table = table_variable(0, 0), .leaves = {node}, .summary = summary_of(node), .size = 1};
}

static bool merge_leaves(const TimedCut *a, const TimedCut *b, TimedCut *cut) {
  uint32_t rest = cut->summary = a->summary | b->summary;
  for (int i = 0; i < SUM_VARIABLES; i++)
    rest &= rest - 1;
  if (rest)
    return false;
  cut->size = 0;
  for (uint32_t i = 0, j = 0; i < a->size || j < b->size;) {
    if (cut->size == SUM_VARIABLES)
      return false;
    Node left = i < a->size ? a->leaves[i] : NODE_LIMIT;
    Node right = j < b->size ? b->leaves[j] : NODE_LIMIT;
    cut->leaves[cut->size++] = min_u32(left, right);
    i += left <= right;
    j += right <= left;
  }
  return true;
}

static Word spread(const TimedCut *part, const TimedCut *whole, Lit fanin) {
  Word table = part->table;
  for (uint32_t i = part->size, place = whole->size; i-- > 0;) {
    while (whole->leaves[--place] != part->leaves[i]) {
    }
    table_swap(&table, 1, i, place);
  }
  return lit_negated(fanin) ? ~table : table;
}

static void work_out_table(const Aig *aig, Node gate, const TimedCut *a, const TimedCut *b,
                           TimedCut *cut) {
  cut->table = spread(a, cut, aig_fanin(aig, gate, 0)) & spread(b, cut, aig_fanin(aig, gate, 1));
  uint32_t size = cut->size;
  cut->size = cut->summary = 0;
  for (uint32_t i = 0; i < size; i++)
    if (table_depends(&cut->table, 1, i)) {
      table_swap(&cut->table, 1, cut->size, i);
      cut->summary |= summary_of(cut->leaves[i]);
      cut->leaves[cut->size++] = cut->leaves[i];
    }
}

static void list_arrivals(const TimedCuts *cuts, const TimedCut *cut, uint32_t *arrivals) {
  for (uint32_t i = 0; i < cut->size; i++)
    arrivals[i] = cuts->forms[cut->leaves[i]].arrival;
}

static void price(const TimedCuts *cuts, const TimedCut *cut, uint32_t index, Form forms[2]) {
  uint32_t arrivals[SUM_VARIABLES];
  list_arrivals(cuts, cut, arrivals);
  const Sum *sums = cut->sums;
  for (int i = 0; i < 2; i++)
    forms[i] = (Form){sum_level(&sums[i], arrivals, cut->size), (uint8_t)index, sums[i].gates, i};
}

void timed_cuts_forms(TimedCuts *cuts, Node gate, uint32_t index, Form forms[2]) {
  if (index) {
    price(cuts, timed_cut(cuts, gate, index), index, forms);
    return;
  }
  uint32_t latest = max_u32(cuts->forms[aig_fanin_node(cuts->aig, gate, 0)].arrival,
                            cuts->forms[aig_fanin_node(cuts->aig, gate, 1)].arrival);
  forms[0] = forms[1] = (Form){latest + 1, 0, 1, false};
}

static bool is_within(const TimedCut *part, const TimedCut *whole) {
  if (part->summary & ~whole->summary)
    return false;
  uint32_t found = 0;
  for (uint32_t i = 0; i < whole->size && found < part->size; i++)
    found += whole->leaves[i] == part->leaves[found];
  return found == part->size;
}

static bool is_dominated(const Ranking *ranking, const TimedCut *cut) {
  for (uint32_t i = 0; i < ranking->count; i++)
    if (is_within(&ranking->cuts[i], cut))
      return true;
  return false;
}

static bool is_earlier(Form a, Form b) {
  return a.arrival != b.arrival ? a.arrival < b.arrival : a.gates < b.gates;
}

// Of cuts that are equally early, a small one leaves more room to the gates above.
static uint64_t key_of(uint32_t arrival, uint32_t size, uint32_t gates) {
  return (uint64_t)arrival << 16 | size << 8 | gates;
}

static bool is_hopeless(const TimedCuts *cuts, const Ranking *ranking, const TimedCut *cut) {
  if (ranking->count < ranking->room)
    return false;
  uint32_t arrivals[SUM_VARIABLES];
  list_arrivals(cuts, cut, arrivals);
  return key_of(product_level(arrivals, cut->size), cut->size, cut->size - 1) >=
         ranking->keys[ranking->count - 1];
}

static void rank(TimedCuts *cuts, Ranking *ranking, TimedCut *cut) {
  const Sum *sums = sums_of(cuts->sums, cut->table);
  cut->sums[0] = sums[0];
  cut->sums[1] = sums[1];
  Form forms[2];
  price(cuts, cut, 0, forms);
  Form form = forms[is_earlier(forms[1], forms[0])];
  if (form.arrival == NO_DEADLINE)
    return;
  uint64_t key = key_of(form.arrival, cut->size, form.gates);
  uint32_t at = ranking->count;
  for (; at && key < ranking->keys[at - 1]; at--) {
    ranking->cuts[at] = ranking->cuts[at - 1];
    ranking->keys[at] = ranking->keys[at - 1];
  }
  ranking->cuts[at] = *cut;
  ranking->keys[at] = key;
  ranking->count = min_u32(ranking->count + 1, ranking->room);
}

static void rank_unions(TimedCuts *cuts, Node gate, const TimedCut units[2], Ranking *ranking) {
  Node left = units[0].leaves[0], right = units[1].leaves[0];
  for (uint32_t i = 0; i <= timed_cuts_count(cuts, left); i++)
    for (uint32_t j = !i; j <= timed_cuts_count(cuts, right); j++) {
      const TimedCut *a = i ? timed_cut(cuts, left, i - 1) : &units[0];
      const TimedCut *b = j ? timed_cut(cuts, right, j - 1) : &units[1];
      TimedCut cut;
      if (!merge_leaves(a, b, &cut) || is_dominated(ranking, &cut) ||
          is_hopeless(cuts, ranking, &cut))
        continue;
      work_out_table(cuts->aig, gate, a, b, &cut);
      rank(cuts, ranking, &cut);
    }
}

void timed_cuts_find(TimedCuts *cuts, Node gate, uint32_t more) {
  cuts->cuts = scope_reserve(cuts->scope, cuts->cuts, &cuts->capacity, cuts->count + 1 + more,
                             sizeof(TimedCut));
  const TimedCut units[2] = {unit_cut(aig_fanin_node(cuts->aig, gate, 0)),
                             unit_cut(aig_fanin_node(cuts->aig, gate, 1))};
  TimedCut *own = &cuts->cuts[cuts->count++];
  merge_leaves(&units[0], &units[1], own);
  work_out_table(cuts->aig, gate, &units[0], &units[1], own);
  Ranking ranking;
  ranking.count = 0;
  ranking.room = more;
  if (more)
    rank_unions(cuts, gate, units, &ranking);
  for (uint32_t i = 0; i < ranking.count; i++)
    cuts->cuts[cuts->count++] = ranking.cuts[i];
  cuts->first[gate + 1] = (uint32_t)cuts->count;

  Form *best = &cuts->forms[gate], forms[2];
  best->arrival = UINT32_MAX;
  for (uint32_t index = 0; index <= min_u32(ranking.count, 1); index++) {
    timed_cuts_forms(cuts, gate, index, forms);
    for (int i = 0; i < 2; i++)
      if (is_earlier(forms[i], *best))
        *best = forms[i];
  }
}
