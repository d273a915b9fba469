#include "opt/timed_cuts.h"

#include "netlist/truth.h"

#include <string.h>

// A set of the leaves that the cuts of a gate's fanins have between them.
typedef uint64_t LeafSet;
enum { MOST_LEAVES = 64, MOST_PARTS = MOST_TIMED_CUTS + 2, SEEN_BITS = 7 };

// What a fanin brings to the gate's cuts: itself, and its own cuts.
typedef struct {
  TimedCut unit;
  const TimedCut *cuts[MOST_PARTS];
  LeafSet sets[MOST_PARTS];
  uint32_t count;
  Word negation;
} Parts;

typedef struct {
  Node leaves[MOST_LEAVES]; // rising
  uint32_t leaf_count;
  Parts sides[2];
} FaninCuts;

typedef struct {
  LeafSet sets[MOST_TIMED_CUTS + 1];
  uint64_t keys[MOST_TIMED_CUTS + 1];  // rising
  TimedCut *cuts[MOST_TIMED_CUTS + 1]; // the one after the last is spare
  uint32_t count, room;
} Ranking;

TimedCuts timed_cuts_new(Scope *scope, const Aig *aig, Sums *sums) {
  TimedCuts cuts = {.scope = scope,
                    .aig = aig,
                    .sums = sums,
                    .first = NEW_ZEROED(scope, uint32_t, (size_t)aig->count + 1),
                    .forms = NEW_ZEROED(scope, Form, aig->count),
                    .places = NEW_ZEROED(scope, uint8_t, aig->count)};
  for (Node node = 0; node < aig->first_gate; node++)
    cuts.forms[node].arrival = aig->level[node];
  return cuts;
}

static void weigh(const TimedCuts *cuts, const TimedCut *cut, Weights *weights) {
  uint32_t arrivals[SUM_VARIABLES];
  for (uint32_t i = 0; i < SUM_VARIABLES; i++)
    arrivals[i] = cuts->forms[cut->leaves[i]].arrival;
  weights_of(arrivals, weights);
}

static void price(const TimedCut *cut, const Weights *weights, uint32_t index, Form forms[2]) {
  for (int i = 0; i < 2; i++)
    forms[i] = (Form){sum_level(&cut->sums[i], weights), (uint8_t)index, cut->sums[i].gates, i};
}

Form timed_cuts_plain_form(const TimedCuts *cuts, Node gate) {
  uint32_t latest = max_u32(cuts->forms[aig_fanin_node(cuts->aig, gate, 0)].arrival,
                            cuts->forms[aig_fanin_node(cuts->aig, gate, 1)].arrival);
  return (Form){latest + 1, 0, 1, false};
}

void timed_cuts_forms(const TimedCuts *cuts, Node gate, uint32_t index, Form forms[2]) {
  Weights weights;
  weigh(cuts, timed_cut(cuts, gate, index), &weights);
  price(timed_cut(cuts, gate, index), &weights, index, forms);
}

// Adds the cut and marks its leaves, unless they may get too many.
static void add_part(TimedCuts *cuts, FaninCuts *fanins, Parts *parts, const TimedCut *cut) {
  uint32_t count = fanins->leaf_count;
  if (count + SUM_VARIABLES > MOST_LEAVES)
    return;
  parts->cuts[parts->count++] = cut;
  for (uint32_t i = 0; i < SUM_VARIABLES; i++) {
    Node leaf = fanins->leaves[count] = cut->leaves[i];
    count += !cuts->places[leaf];
    cuts->places[leaf] = true;
  }
  fanins->leaf_count = count;
}

// Numbers the leaves, so that each part is a set. The constant has a place, but is in no set.
static void number_leaves(TimedCuts *cuts, FaninCuts *fanins) {
  Node found[MOST_LEAVES];
  memcpy(found, fanins->leaves, sizeof found);
  for (uint32_t i = 0; i < fanins->leaf_count; i++) {
    uint32_t place = 0;
    for (uint32_t j = 0; j < fanins->leaf_count; j++)
      place += found[j] < found[i];
    fanins->leaves[place] = found[i];
    cuts->places[found[i]] = (uint8_t)place;
  }
  for (Parts *parts = fanins->sides; parts < fanins->sides + 2; parts++)
    for (uint32_t i = 0; i < parts->count; i++) {
      LeafSet set = 0;
      for (uint32_t j = 0; j < SUM_VARIABLES; j++)
        set |= (LeafSet)1 << cuts->places[parts->cuts[i]->leaves[j]];
      parts->sets[i] = set & ~(LeafSet)1;
    }
  for (uint32_t i = 0; i < fanins->leaf_count; i++)
    cuts->places[found[i]] = 0;
}

static void gather_cuts(TimedCuts *cuts, Node gate, FaninCuts *fanins) {
  fanins->leaf_count = 0;
  for (int side = 0; side < 2; side++) {
    Parts *parts = &fanins->sides[side];
    Lit fanin = aig_fanin(cuts->aig, gate, side);
    parts->unit = (TimedCut){.table = table_variable(0, 0), .leaves = {lit_node(fanin)}, .size = 1};
    parts->count = 0;
    parts->negation = -(Word)lit_negated(fanin);
    add_part(cuts, fanins, parts, &parts->unit);
  }
  for (Parts *parts = fanins->sides; parts < fanins->sides + 2; parts++)
    for (uint32_t i = 0; i < timed_cuts_count(cuts, parts->unit.leaves[0]); i++)
      add_part(cuts, fanins, parts, timed_cut(cuts, parts->unit.leaves[0], i));
  number_leaves(cuts, fanins);
}

static bool is_small(LeafSet set) {
  for (int i = 0; i < SUM_VARIABLES; i++)
    set &= set - 1;
  return !set;
}

static void list_leaves(const FaninCuts *fanins, LeafSet set, TimedCut *cut) {
  cut->size = 0;
  for (uint32_t i = 0; i < SUM_VARIABLES; i++, set &= set - 1) {
    cut->leaves[i] = fanins->leaves[set ? __builtin_ctzll(set) : 0];
    cut->size += set != 0;
  }
}

// The fanin's table over the leaves of the whole cut. Less one, an unused leaf is the highest.
static Word spread(const Parts *parts, uint32_t index, const TimedCut *whole) {
  const TimedCut *part = parts->cuts[index];
  Word table = part->table;
  for (uint32_t i = SUM_VARIABLES - 1; i-- > 0;) {
    uint32_t place = 0;
    for (uint32_t j = 0; j < SUM_VARIABLES; j++)
      place += whole->leaves[j] - 1 < part->leaves[i] - 1;
    table = word_swap(table, i, part->leaves[i] && part->size < whole->size ? place : i);
  }
  return table ^ parts->negation;
}

// Returns the leaves that the function depends on.
static LeafSet drop_idle_leaves(LeafSet set, TimedCut *cut) {
  uint32_t used = 0;
  for (uint32_t i = 0; i < SUM_VARIABLES; i++)
    used += table_depends(&cut->table, 1, i);
  if (used == cut->size)
    return set;
  LeafSet kept = 0;
  cut->size = 0;
  for (uint32_t i = 0; set; i++, set &= set - 1) {
    Node leaf = cut->leaves[i];
    cut->leaves[i] = 0;
    if (table_depends(&cut->table, 1, i)) {
      cut->table = word_swap(cut->table, cut->size, i);
      cut->leaves[cut->size++] = leaf;
      kept |= set & -set;
    }
  }
  return kept;
}

static bool is_dominated(const Ranking *ranking, LeafSet set) {
  bool dominated = false;
  for (uint32_t i = 0; i < ranking->count; i++)
    dominated |= !(ranking->sets[i] & ~set);
  return dominated;
}

static bool is_earlier(Form a, Form b) {
  return a.arrival != b.arrival ? a.arrival < b.arrival : a.gates < b.gates;
}

// Of cuts that are equally early, a small one leaves more room to the gates above.
static uint64_t key_of(uint32_t arrival, uint32_t size, uint32_t gates) {
  return (uint64_t)arrival << 16 | size << 8 | gates;
}

static void insert(Ranking *ranking, LeafSet set, uint64_t key) {
  uint32_t at = ranking->count;
  TimedCut *cut = ranking->cuts[at];
  for (; at && key < ranking->keys[at - 1]; at--) {
    ranking->sets[at] = ranking->sets[at - 1];
    ranking->keys[at] = ranking->keys[at - 1];
    ranking->cuts[at] = ranking->cuts[at - 1];
  }
  ranking->sets[at] = set;
  ranking->keys[at] = key;
  ranking->cuts[at] = cut;
  ranking->count = min_u32(ranking->count + 1, ranking->room);
}

static void rank_union(TimedCuts *cuts, const FaninCuts *fanins, uint32_t i, uint32_t j,
                       Ranking *ranking) {
  LeafSet set = fanins->sides[0].sets[i] | fanins->sides[1].sets[j];
  if (is_dominated(ranking, set))
    return;
  TimedCut *cut = ranking->cuts[ranking->count];
  list_leaves(fanins, set, cut);
  Weights weights;
  weigh(cuts, cut, &weights);
  if (ranking->count == ranking->room && key_of(product_level(cut->size, &weights), cut->size,
                                                cut->size - 1) >= ranking->keys[ranking->count - 1])
    return;
  cut->table = spread(&fanins->sides[0], i, cut) & spread(&fanins->sides[1], j, cut);
  LeafSet used = drop_idle_leaves(set, cut);
  if (used != set)
    weigh(cuts, cut, &weights);
  sums_of(cuts->sums, cut->table, cut->sums);
  Form forms[2];
  price(cut, &weights, 0, forms);
  Form form = forms[is_earlier(forms[1], forms[0])];
  cut->earliest = form.arrival;
  if (form.arrival != NO_DEADLINE)
    insert(ranking, used, key_of(form.arrival, cut->size, form.gates));
}

static void rank_unions(TimedCuts *cuts, const FaninCuts *fanins, Ranking *ranking) {
  const Parts *left = &fanins->sides[0], *right = &fanins->sides[1];
  uint16_t pairs[MOST_PARTS * MOST_PARTS];
  uint32_t count = 0;
  for (uint32_t i = 0; i < left->count; i++)
    for (uint32_t j = !i; j < right->count; j++) {
      pairs[count] = (uint16_t)(i << 8 | j);
      count += is_small(left->sets[i] | right->sets[j]);
    }
  LeafSet seen[1 << SEEN_BITS] = {0}; // Many pairs have the same union.
  for (uint32_t k = 0; k < count; k++) {
    uint32_t i = pairs[k] >> 8, j = pairs[k] & 0xff;
    LeafSet set = left->sets[i] | right->sets[j];
    LeafSet *slot = &seen[set * 0x9e3779b97f4a7c15 >> (64 - SEEN_BITS)];
    if (*slot != set || !set)
      rank_union(cuts, fanins, i, j, ranking);
    *slot = set;
  }
}

static TimedCut cut_of_fanins(const Aig *aig, Node gate) {
  TimedCut cut = {.table = ~(Word)0, .size = 2};
  for (int side = 0; side < 2; side++) {
    Lit fanin = aig_fanin(aig, gate, side);
    cut.leaves[side] = lit_node(fanin);
    cut.table &= table_variable((uint32_t)side, 0) ^ -(Word)lit_negated(fanin);
  }
  return cut;
}

static void add_earliest_cuts(TimedCuts *cuts, Node gate, uint32_t room) {
  FaninCuts fanins;
  gather_cuts(cuts, gate, &fanins);
  TimedCut store[MOST_TIMED_CUTS + 1];
  Ranking ranking = {.room = room};
  for (uint32_t i = 0; i <= MOST_TIMED_CUTS; i++)
    ranking.cuts[i] = &store[i];
  rank_unions(cuts, &fanins, &ranking);
  for (uint32_t i = 0; i < ranking.count; i++)
    cuts->cuts[cuts->count++] = *ranking.cuts[i];
}

void timed_cuts_find(TimedCuts *cuts, Node gate, uint32_t more) {
  cuts->cuts = scope_reserve(cuts->scope, cuts->cuts, &cuts->capacity, cuts->count + 1 + more,
                             sizeof(TimedCut));
  cuts->cuts[cuts->count++] = cut_of_fanins(cuts->aig, gate);
  if (more)
    add_earliest_cuts(cuts, gate, more);
  cuts->first[gate + 1] = (uint32_t)cuts->count;

  Form *best = &cuts->forms[gate], forms[2];
  *best = timed_cuts_plain_form(cuts, gate);
  if (timed_cuts_count(cuts, gate) == 1)
    return;
  timed_cuts_forms(cuts, gate, 1, forms);
  for (int i = 0; i < 2; i++)
    if (is_earlier(forms[i], *best))
      *best = forms[i];
}
