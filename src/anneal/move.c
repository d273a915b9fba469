#include "anneal/move.h"

#include <string.h>

enum { ONES, ZEROS };
// Of this many splits, one is by an XOR and one by a multiplexer.
enum { BY_XOR, BY_MUX, BY_AND, SPLIT_ODDS = 10 };
enum { MOST_SPLITS = 3, SPLIT_GATES = 3, MOST_UNATE = 96, MOST_PAIRS = 32 };

// A function that is still to be found: the root's, or what a split leaves of it.
typedef struct {
  Word *sets[2];
  Lit *covering[2]; // per set: the literals that are 1 on all of it
  uint32_t counts[2];
  Lit best;
  uint32_t cost, ties;
} Goal;

struct Mover {
  Sample *sample;
  Random *random;
  Goal goals[MOST_SPLITS + 1];
  uint8_t *flags;
  Node drafts[MOST_DRAFTS];
  uint32_t draft_count;
  Fanins present; // the root's
};

Mover *mover_new(Scope *scope, Sample *sample, Random *random) {
  Mover *mover = NEW(scope, Mover);
  *mover = (Mover){sample, random, .flags = NEW_ARRAY(scope, uint8_t, sample->room + sizeof(Word))};
  for (Goal *goal = mover->goals; goal <= &mover->goals[MOST_SPLITS]; goal++) {
    goal->sets[ONES] = NEW_ARRAY(scope, Word, 2 * sample->matrix.words);
    goal->sets[ZEROS] = goal->sets[ONES] + sample->matrix.words;
    for (int side = ONES; side <= ZEROS; side++)
      goal->covering[side] = NEW_ARRAY(scope, Lit, sample->room);
  }
  mover->goals->sets[ONES] = sample->sets[ONES];
  mover->goals->sets[ZEROS] = sample->sets[ZEROS];
  return mover;
}

static Lit draft_and(Mover *mover, Lit a, Lit b) {
  if (mover->draft_count == MOST_DRAFTS || a == LIT_NONE || b == LIT_NONE)
    return LIT_NONE;
  Node gate = mover->drafts[mover->draft_count++] = vec_pop(&mover->sample->spare);
  mover->sample->fanins[2 * (size_t)gate] = a;
  mover->sample->fanins[2 * (size_t)gate + 1] = b;
  return lit_of(gate);
}

static Lit negated_if(Lit lit, bool negate) {
  return lit == LIT_NONE ? LIT_NONE : lit_not_if(lit, negate);
}

// In either of its two forms.
static Lit draft_mux(Mover *mover, Lit select, Lit then, Lit otherwise) {
  bool dual = random_below(mover->random, 2);
  Lit when_set = draft_and(mover, select, negated_if(then, dual));
  Lit when_clear = draft_and(mover, lit_not(select), negated_if(otherwise, dual));
  return negated_if(draft_and(mover, negated_if(when_set, true), negated_if(when_clear, true)),
                    !dual);
}

// The gates that the two literals need and nothing else does.
static uint32_t cost_of(Sample *sample, Lit a, Lit b) {
  if (sample->refs[lit_node(a)] && sample->refs[lit_node(b)])
    return 0;
  uint32_t cost = sample_refer(sample, a, 1);
  cost += sample_refer(sample, b, 1);
  sample_refer(sample, a, -1);
  sample_refer(sample, b, -1);
  return cost;
}

// Each of the cheapest is chosen equally often.
static bool is_chosen(Mover *mover, Goal *goal, uint32_t cost) {
  if (cost > goal->cost)
    return false;
  goal->ties = cost < goal->cost ? 1 : goal->ties + 1;
  goal->cost = cost;
  return goal->ties == 1 || !random_below(mover->random, goal->ties);
}

static void offer(Mover *mover, Goal *goal, Lit lit) {
  if (lit != LIT_NONE && is_chosen(mover, goal, cost_of(mover->sample, lit, LIT_FALSE)))
    goal->best = lit;
}

static void sort_in(Mover *mover, Goal *goal, Lit lit, unsigned flags) {
  bool on_ones = flags & ONE_IN_ON && flags & ZERO_IN_ON;
  bool on_zeros = flags & ONE_IN_OFF && flags & ZERO_IN_OFF;
  Lit over_ones = lit_not_if(lit, flags & ZERO_IN_ON);
  Lit over_zeros = lit_not_if(lit, flags & ZERO_IN_OFF);
  if (!on_ones && on_zeros)
    goal->covering[ONES][goal->counts[ONES]++] = over_ones;
  else if (on_ones && !on_zeros)
    goal->covering[ZEROS][goal->counts[ZEROS]++] = over_zeros;
  else if (!on_ones && over_ones != over_zeros)
    offer(mover, goal, over_ones);
}

static void scan_nodes(Mover *mover, Goal *goal) {
  const Word ALL_VARY = 0x0f0f0f0f0f0f0f0f;
  const Sample *sample = mover->sample;
  uint8_t *flags = mover->flags;
  sample->kernels->classify(sample->matrix, sample->order, sample->place, goal->sets[ONES],
                            goal->sets[ZEROS], flags);
  goal->counts[ONES] = goal->counts[ZEROS] = 0;
  bool has_ones = flags[0] & (ONE_IN_ON | ZERO_IN_ON);
  if (!has_ones || !(flags[0] & (ONE_IN_OFF | ZERO_IN_OFF))) {
    offer(mover, goal, lit_not_if(LIT_FALSE, has_ones));
    return;
  }
  memcpy(flags + sample->place, &ALL_VARY, sizeof(Word));
  uint32_t *found = sample->list + sample->room, count = 0;
  for (uint32_t first = 0; first < sample->place; first += sizeof(Word)) {
    Word eight;
    memcpy(&eight, flags + first, sizeof eight);
    for (uint32_t i = first; eight != ALL_VARY && i < first + sizeof(Word); i++) {
      found[count] = i;
      count += flags[i] != (uint8_t)ALL_VARY;
    }
  }
  for (uint32_t i = 0; i < count; i++)
    sort_in(mover, goal, sample->order[found[i]], flags[found[i]]);
}

static void try_pairs(Mover *mover, Goal *goal) {
  Sample *sample = mover->sample;
  OperandPair pairs[MOST_PAIRS], chosen = {LIT_NONE, LIT_NONE};
  bool negate = false;
  for (int side = ONES; side <= ZEROS; side++) {
    if (goal->counts[side] > MOST_PAIRS / 4)
      random_shuffle(mover->random, goal->covering[side], goal->counts[side]);
    size_t count = sample->kernels->disjoint_pairs(sample->matrix, goal->covering[side],
                                                   min_u32(goal->counts[side], MOST_UNATE),
                                                   goal->sets[!side], pairs, MOST_PAIRS);
    for (const OperandPair *pair = pairs; pair < pairs + count; pair++) {
      Fanins fanins = fanins_of(pair->a, pair->b);
      bool is_new = goal != mover->goals || fanins.low != mover->present.low ||
                    fanins.high != mover->present.high;
      if (is_new && is_chosen(mover, goal, 1 + cost_of(sample, pair->a, pair->b))) {
        chosen = *pair;
        negate = side == ZEROS;
      }
    }
  }
  if (chosen.a != LIT_NONE)
    goal->best = negated_if(draft_and(mover, chosen.a, chosen.b), negate);
}

// A node a few steps below the root.
static Lit node_nearby(Mover *mover) {
  enum { MOST_STEPS = 4 };
  const Sample *sample = mover->sample;
  Lit lit = sample->order[sample->place];
  for (uint32_t steps = 2 + random_below(mover->random, MOST_STEPS - 1);
       steps && lit_node(lit) > sample->wanted->inputs; steps--)
    lit = sample->fanins[2 * (size_t)lit_node(lit) + random_below(mover->random, 2)];
  return lit;
}

// NOLINTBEGIN(misc-no-recursion): the depth is bounded by MOST_SPLITS, not by the graph.

static Lit solve(Mover *mover, Goal *goal, uint32_t budget);

static Lit solve_where(Mover *mover, Goal *goal, Lit condition, uint32_t budget) {
  const Sample *sample = mover->sample;
  for (int side = ONES; side <= ZEROS; side++)
    sample->kernels->intersect(sample->matrix, condition, goal->sets[side], goal[1].sets[side]);
  return solve(mover, goal + 1, budget);
}

static Lit split_by_and(Mover *mover, Goal *goal, uint32_t budget) {
  uint32_t count = goal->counts[ONES] + goal->counts[ZEROS];
  if (!count)
    return LIT_NONE;
  uint32_t pick = random_below(mover->random, count);
  bool side = pick >= goal->counts[ONES];
  Lit factor = goal->covering[side][side ? pick - goal->counts[ONES] : pick];
  uint32_t cost = 1 + cost_of(mover->sample, factor, LIT_FALSE);
  if (cost >= budget)
    return LIT_NONE;
  Lit rest = solve_where(mover, goal, factor, budget - cost);
  return negated_if(draft_and(mover, factor, negated_if(rest, side)), side);
}

static Lit split_by_xor(Mover *mover, Goal *goal, uint32_t budget) {
  const Sample *sample = mover->sample;
  Lit term = node_nearby(mover);
  sample->kernels->exchange(sample->matrix, term, goal->sets[ONES], goal->sets[ZEROS],
                            goal[1].sets[ONES]);
  Lit rest = solve(mover, goal + 1, budget - SPLIT_GATES);
  return rest == LIT_NONE ? LIT_NONE : draft_mux(mover, term, lit_not(rest), rest);
}

static Lit split_by_mux(Mover *mover, Goal *goal, uint32_t budget) {
  Lit select = node_nearby(mover);
  Lit then = solve_where(mover, goal, select, budget - SPLIT_GATES);
  if (then == LIT_NONE)
    return LIT_NONE;
  Lit otherwise = solve_where(mover, goal, lit_not(select), budget - SPLIT_GATES - goal[1].cost);
  return otherwise == LIT_NONE ? LIT_NONE : draft_mux(mover, select, then, otherwise);
}

// Finds a literal for the goal that costs at most `budget`, or LIT_NONE. Of the larger forms, it
// tries just one.
static Lit solve(Mover *mover, Goal *goal, uint32_t budget) {
  goal->best = LIT_NONE;
  goal->cost = budget;
  goal->ties = 0;
  scan_nodes(mover, goal);
  if (goal->cost)
    try_pairs(mover, goal);
  if (goal->cost < 2 || goal == &mover->goals[MOST_SPLITS])
    return goal->best;
  uint32_t kind = goal->cost < SPLIT_GATES ? BY_AND : random_below(mover->random, SPLIT_ODDS);
  offer(mover, goal,
        kind == BY_XOR   ? split_by_xor(mover, goal, goal->cost)
        : kind == BY_MUX ? split_by_mux(mover, goal, goal->cost)
                         : split_by_and(mover, goal, goal->cost));
  return goal->best;
}

// NOLINTEND(misc-no-recursion)

bool mover_move(Mover *mover, uint32_t rise) {
  Sample *sample = mover->sample;
  sample_focus(sample, sample->wanted->inputs + random_below(mover->random, sample_gates(sample)));
  const Lit *fanins = &sample->fanins[2 * (size_t)lit_node(sample->order[sample->place])];
  mover->present = fanins_of(fanins[0], fanins[1]);
  uint32_t freed = 1 + sample_refer(sample, fanins[0], -1);
  freed += sample_refer(sample, fanins[1], -1);
  mover->draft_count = 0;
  Lit lit = solve(mover, mover->goals, freed + rise);
  if (lit != LIT_NONE && sample_stays_in_time(sample, lit, mover->drafts, mover->draft_count)) {
    sample_replace(sample, lit, mover->drafts, mover->draft_count);
    return true;
  }
  vec_append(&sample->spare, mover->drafts, mover->draft_count);
  sample_refer(sample, fanins[0], 1);
  sample_refer(sample, fanins[1], 1);
  return false;
}
