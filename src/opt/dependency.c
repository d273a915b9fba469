#include "opt/dependency.h"

#include <string.h>

// A side is one of the two ways to read the function: an OR of terms that cover the on-set and
// avoid the off-set, or the complement of one that does the opposite.
enum { ON, OFF };
enum { MOST_TERMS = 16, PAIR_OPERANDS = 40, XOR_OPERANDS = 16, MOST_PAIRS = 128 };
// Gates that a term takes, with the OR that joins it to the rest.
enum { DIVISOR_TERM = 1, AND_TERM = 2, XOR_TERM = 4, SPLIT_GATES = 3 };
enum { ALL_VALUES = ONE_IN_ON | ZERO_IN_ON | ONE_IN_OFF | ZERO_IN_OFF };

typedef struct {
  OperandPair pair; // a divisor alone stands twice
  int side, gates;
  uint32_t score;
} Term;

// One level of the decomposition.
typedef struct {
  const Word *sets[2];
  Word *rows;   // room for the sets of the level below, and one spare
  Vec divisors; // those that are not constant within the sets
  Vec unate[2]; // per side: operands that lie within it
  Vec ones[2];  // per divisor: its ones in each set
  uint32_t sizes[2], shares[2]; // per side: its bits, and the score of one
  Term terms[MOST_TERMS];
  uint32_t term_count, breadth, least_score;
  int budget; // gates
  Lit result;
} Frame;

struct Dependency {
  Scope *scope;
  const Kernels *kernels;
  Mffc *mffc;
  const Problem *problem;
  Candidate *candidates;
  uint32_t candidate_count;
  Frame frames[MOST_NEW_GATES + 1];
  Word *rows;
  size_t row_capacity;
  Vec flags, picked;
};

enum { ROWS_PER_FRAME = 3 };

Dependency *dependency_new(Scope *scope, const Kernels *kernels, Mffc *mffc) {
  Dependency *search = NEW(scope, Dependency);
  search->scope = scope;
  search->kernels = kernels;
  search->mffc = mffc;
  search->flags = search->picked = vec_new(scope);
  for (Frame *frame = search->frames; frame <= &search->frames[MOST_NEW_GATES]; frame++)
    frame->divisors = frame->unate[ON] = frame->unate[OFF] = frame->ones[ON] = frame->ones[OFF] =
        vec_new(scope);
  return search;
}

static Word *frame_row(const Dependency *search, const Frame *frame, size_t index) {
  return frame->rows + index * search->problem->matrix.words;
}

static Lit lit_of_operand(const Dependency *search, uint32_t operand) {
  return search->problem->lits ? lit_map(search->problem->lits, operand) : operand;
}

static void offer(Dependency *search, Lit lit) {
  const Aig *aig = search->mffc->aig;
  Candidate candidate = {lit, mffc_cost(search->mffc, lit), aig_lit_level(aig, lit)};
  if (candidate.cost > search->problem->most_cost ||
      candidate.level > aig_deadline(aig, search->mffc->root))
    return;
  uint32_t at = min_u32(search->candidate_count++, MOST_CANDIDATES - 1);
  search->candidate_count = at + 1;
  for (Candidate *list = search->candidates;
       at && (list[at - 1].cost > candidate.cost ||
              (list[at - 1].cost == candidate.cost && list[at - 1].level > candidate.level));
       at--)
    list[at] = list[at - 1];
  search->candidates[at] = candidate;
  Frame *top = search->frames;
  if (!search->problem->keep_dearer && top->budget >= (int)candidate.cost)
    top->budget = (int)candidate.cost - 1;
}

// The top level collects solutions and goes on for smaller ones; the others stop at their first.
static bool accept(Dependency *search, Frame *frame, Lit lit) {
  if (lit == LIT_NONE)
    return false;
  if (frame == search->frames) {
    offer(search, lit);
    return false;
  }
  frame->result = lit;
  return true;
}

// What the values that a divisor takes within the two sets make it good for.
enum { VARIES = 1, WITHIN_ON = 2, WITHIN_OFF = 4, NEGATE_ON = 8, NEGATE_OFF = 16, EQUAL = 32 };
static const uint8_t uses[ALL_VALUES + 1] = {
    [ALL_VALUES] = VARIES,
    [ALL_VALUES - ONE_IN_OFF] = VARIES | WITHIN_ON,
    [ALL_VALUES - ZERO_IN_OFF] = VARIES | WITHIN_ON | NEGATE_ON,
    [ALL_VALUES - ONE_IN_ON] = VARIES | WITHIN_OFF,
    [ALL_VALUES - ZERO_IN_ON] = VARIES | WITHIN_OFF | NEGATE_OFF,
    [ONE_IN_ON | ZERO_IN_OFF] = EQUAL,
    [ZERO_IN_ON | ONE_IN_OFF] = EQUAL | NEGATE_ON,
};

// The equality and unateness scan. It has no branch that depends on the data but the rare one.
static bool scan_divisors(Dependency *search, Frame *frame, const uint32_t *divisors,
                          uint32_t count, uint32_t free_count) {
  vec_reserve(&search->flags, count);
  uint8_t *flags = (uint8_t *)search->flags.at;
  search->kernels->classify(search->problem->matrix, divisors, count, frame->sets[ON],
                            frame->sets[OFF], flags);
  vec_reserve(&frame->divisors, count);
  vec_reserve(&frame->unate[ON], count);
  vec_reserve(&frame->unate[OFF], count);
  uint32_t *kept = frame->divisors.at, *on = frame->unate[ON].at, *off = frame->unate[OFF].at;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t use = uses[flags[i]], divisor = divisors[i];
    *kept = divisor;
    *on = lit_not_if(divisor, use & NEGATE_ON);
    *off = lit_not_if(divisor, use & NEGATE_OFF);
    if (__builtin_expect(use & EQUAL, 0) && accept(search, frame, lit_of_operand(search, *on)))
      return true;
    kept += use & VARIES & (i < free_count);
    on += (use & WITHIN_ON) != 0;
    off += (use & WITHIN_OFF) != 0;
  }
  frame->divisors.count = (uint32_t)(kept - frame->divisors.at);
  frame->unate[ON].count = (uint32_t)(on - frame->unate[ON].at);
  frame->unate[OFF].count = (uint32_t)(off - frame->unate[OFF].at);
  return false;
}

// Two unate divisors cover a side if no bit of it is outside both.
static bool try_one_gate(Dependency *search, Frame *frame) {
  for (int side = ON; side <= OFF; side++) {
    const Vec *unate = &frame->unate[side];
    if (unate->count < 2)
      continue;
    uint32_t outside[SIMD_MAX_PAIR_OPERANDS], count = min_u32(unate->count, SIMD_MAX_PAIR_OPERANDS);
    for (uint32_t i = 0; i < count; i++)
      outside[i] = lit_not(unate->at[i]);
    OperandPair pairs[MOST_CANDIDATES / 2];
    size_t found = search->kernels->disjoint_pairs(search->problem->matrix, outside, count,
                                                   frame->sets[side], pairs, MOST_CANDIDATES / 2);
    for (size_t i = 0; i < found; i++) {
      Lit gate = candidate_and(search->mffc, lit_of_operand(search, pairs[i].a),
                               lit_of_operand(search, pairs[i].b));
      if (accept(search, frame, candidate_not_if(gate, side == ON)))
        return true;
    }
  }
  return false;
}

static void count_ones(Dependency *search, Frame *frame) {
  const uint32_t all = LIT_TRUE;
  for (int side = ON; side <= OFF; side++) {
    vec_reserve(&frame->ones[side], frame->divisors.count);
    search->kernels->count(search->problem->matrix, frame->divisors.at, frame->divisors.count,
                           frame->sets[side], frame->ones[side].at);
    search->kernels->count(search->problem->matrix, &all, 1, frame->sets[side],
                           &frame->sizes[side]);
    frame->shares[side] = UINT32_MAX / frame->sizes[side];
  }
}

static void insert_term(Frame *frame, Term term) {
  uint32_t at = frame->term_count < frame->breadth ? frame->term_count++ : frame->breadth - 1;
  for (; at && frame->terms[at - 1].score < term.score; at--)
    frame->terms[at] = frame->terms[at - 1];
  frame->terms[at] = term;
  if (frame->term_count == frame->breadth)
    frame->least_score = frame->terms[frame->breadth - 1].score;
}

// Keeps the terms that cover the largest share of their side for their gates.
static inline void rank_term(Frame *frame, OperandPair pair, int side, int gates,
                             uint32_t covered) {
  bool completes = covered == frame->sizes[side];
  uint32_t score = completes ? UINT32_MAX : covered * frame->shares[side] / (uint32_t)gates;
  if (score > frame->least_score && gates - completes <= frame->budget)
    insert_term(frame, (Term){pair, side, gates, score});
}

// An operand's ones in a set, from its divisor's.
static uint32_t ones_in(const Frame *frame, int side, uint32_t index_operand) {
  uint32_t ones = frame->ones[side].at[lit_node(index_operand)];
  return lit_negated(index_operand) ? frame->sizes[side] - ones : ones;
}

static uint32_t operand_at(const Frame *frame, uint32_t index_operand) {
  return lit_map(frame->divisors.at, index_operand);
}

static void rank_divisors(Dependency *search, Frame *frame, int side) {
  uint32_t *unate = search->picked.at, count = 0, others = frame->sizes[!side];
  const uint32_t *strays = frame->ones[!side].at;
  for (uint32_t i = 0, end = frame->divisors.count; i < end; i++) {
    unate[count] = lit_not_if(lit_of(i), strays[i] != 0);
    count += (strays[i] == 0) | (strays[i] == others);
  }
  for (uint32_t i = 0; i < count; i++) {
    uint32_t operand = operand_at(frame, unate[i]);
    rank_term(frame, (OperandPair){operand, operand}, side, DIVISOR_TERM,
              ones_in(frame, side, unate[i]));
  }
}

// The operands that could make an AND term worth ranking: those that cover enough of the side.
static uint32_t pick_and_operands(Dependency *search, const Frame *frame, int side) {
  // Of n gates' worth of AND terms, one covers at least 2 / (n + 1) of the side.
  uint32_t size = frame->sizes[side], others = frame->sizes[!side];
  uint64_t to_rank = (uint64_t)frame->least_score / frame->shares[side] * AND_TERM + 1;
  uint32_t least = max_u32(2 * size / (uint32_t)(frame->budget + 1), (uint32_t)(to_rank < size ? to_rank : size));
  uint32_t *picked = search->picked.at, count = 0;
  const uint32_t *covers = frame->ones[side].at, *strays = frame->ones[!side].at;
  for (uint32_t i = 0, end = frame->divisors.count; i < end; i++) {
    uint32_t covered = covers[i];
    bool splits = strays[i] - 1 < others - 1;
    picked[count] = lit_of(i);
    count += splits & (covered >= least);
    picked[count] = lit_not(lit_of(i));
    count += splits & (size - covered >= least);
  }
  // Too many are thinned by their strays, which the other operand would have to cancel.
  while (count > PAIR_OPERANDS) {
    uint64_t sum = 0;
    for (uint32_t i = 0; i < count; i++)
      sum += ones_in(frame, !side, picked[i]);
    uint32_t mean = (uint32_t)(sum / count), kept = 0;
    for (uint32_t i = 0; i < count; i++) {
      picked[kept] = picked[i];
      kept += ones_in(frame, !side, picked[i]) <= mean;
    }
    count = kept < count ? kept : PAIR_OPERANDS;
  }
  for (uint32_t i = 0; i < count; i++)
    picked[i] = operand_at(frame, picked[i]);
  return count;
}

static void rank_and_terms(Dependency *search, Frame *frame, int side) {
  uint32_t count = pick_and_operands(search, frame, side), *operands = search->picked.at;
  if (count < 2)
    return;
  OperandPair pairs[MOST_PAIRS];
  uint32_t covered[MOST_PAIRS];
  Matrix matrix = search->problem->matrix;
  size_t found = search->kernels->disjoint_pairs(matrix, operands, count, frame->sets[!side], pairs,
                                                 MOST_PAIRS);
  search->kernels->count_pairs(matrix, pairs, found, frame->sets[side], covered);
  for (size_t i = 0; i < found; i++)
    rank_term(frame, pairs[i], side, AND_TERM, covered[i]);
}

static void rank_xor_terms(Dependency *search, Frame *frame, int side) {
  uint32_t operands[XOR_OPERANDS], count = 0, others = frame->sizes[!side];
  const uint32_t *strays = frame->ones[!side].at;
  for (uint32_t i = 0, end = frame->divisors.count; i < end && count < XOR_OPERANDS; i++) {
    operands[count] = frame->divisors.at[i];
    count += strays[i] - 1 < others - 1;
  }
  OperandPair pairs[MOST_TERMS];
  Matrix matrix = search->problem->matrix;
  size_t found =
      search->kernels->equal_pairs(matrix, operands, count, frame->sets[!side], pairs, MOST_TERMS);
  for (size_t i = 0; i < found; i++) {
    OperandPair halves[] = {{pairs[i].a, lit_not(pairs[i].b)}, {lit_not(pairs[i].a), pairs[i].b}};
    uint32_t covered[2];
    search->kernels->count_pairs(matrix, halves, 2, frame->sets[side], covered);
    if (covered[0] && covered[1])
      rank_term(frame, pairs[i], side, XOR_TERM, covered[0] + covered[1]);
  }
}

static Lit solve_below(Dependency *search, Frame *frame, const Word *on, const Word *off,
                       int budget);

// Either form of an XOR may have gates in the graph already; this one is as good as the other.
static Lit draft_exclusive_or(const Dependency *search, Lit a, Lit b) {
  return candidate_mux(search->mffc, a, candidate_not_if(b, true), b);
}

// NOLINTBEGIN(misc-no-recursion): the depth is bounded by MOST_NEW_GATES, not by the graph.

static Lit split_off_term(Dependency *search, Frame *frame, Term term) {
  Matrix matrix = search->problem->matrix;
  const Word *sets[2] = {frame->sets[ON], frame->sets[OFF]};
  Word *rest = frame_row(search, frame, 0);
  OperandPair pair = term.pair;
  if (term.gates == XOR_TERM) {
    search->kernels->subtract(matrix, (OperandPair){lit_not(pair.a), pair.b}, sets[term.side],
                              rest);
    sets[term.side] = rest;
    pair.b = lit_not(pair.b);
  }
  bool remains = search->kernels->subtract(matrix, pair, sets[term.side], rest);
  if (term.gates - !remains > frame->budget)
    return LIT_NONE;
  sets[term.side] = rest;
  Lit others = remains ? solve_below(search, frame, sets[ON], sets[OFF], frame->budget - term.gates)
                       : lit_not_if(LIT_FALSE, term.side == OFF);
  if (others == LIT_NONE)
    return LIT_NONE;
  Lit a = lit_of_operand(search, term.pair.a), b = lit_of_operand(search, term.pair.b);
  Lit lit =
      term.gates == XOR_TERM ? draft_exclusive_or(search, a, b) : candidate_and(search->mffc, a, b);
  lit = candidate_or(search->mffc, lit, lit_not_if(others, term.side == OFF));
  return candidate_not_if(lit, term.side == OFF);
}

// The divisor that agrees or disagrees with the function most often, if some divisor is binate.
static uint32_t most_telling_divisor(const Frame *frame) {
  uint32_t best = LIT_NONE;
  int64_t best_bias = -1;
  for (uint32_t i = 0; i < frame->divisors.count; i++) {
    int64_t on = frame->ones[ON].at[i], off = frame->ones[OFF].at[i];
    int64_t bias = on * frame->sizes[OFF] - off * frame->sizes[ON];
    bias = bias < 0 ? -bias : bias;
    if (on && off && on < frame->sizes[ON] && off < frame->sizes[OFF] && bias > best_bias) {
      best = frame->divisors.at[i];
      best_bias = bias;
    }
  }
  return best;
}

static Lit split_by_xor(Dependency *search, Frame *frame, uint32_t divisor) {
  Matrix matrix = search->problem->matrix;
  Word *on = frame_row(search, frame, 0), *off = frame_row(search, frame, 1);
  Word *care = frame_row(search, frame, 2);
  for (size_t word = 0; word < matrix.words; word++)
    care[word] = frame->sets[ON][word] | frame->sets[OFF][word];
  search->kernels->toggle(matrix, divisor, care, frame->sets[ON], on);
  search->kernels->toggle(matrix, divisor, care, frame->sets[OFF], off);
  Lit rest = solve_below(search, frame, on, off, frame->budget - SPLIT_GATES);
  return draft_exclusive_or(search, lit_of_operand(search, divisor), rest);
}

static Lit split_by_mux(Dependency *search, Frame *frame, uint32_t divisor) {
  Word *on = frame_row(search, frame, 0), *off = frame_row(search, frame, 1);
  int budget = frame->budget - SPLIT_GATES;
  Lit halves[2];
  for (int negate = 0; negate < 2; negate++) {
    uint32_t select = lit_not_if(divisor, negate);
    search->kernels->intersect(search->problem->matrix, select, frame->sets[ON], on);
    search->kernels->intersect(search->problem->matrix, select, frame->sets[OFF], off);
    halves[negate] = solve_below(search, frame, on, off, budget);
    if (halves[negate] == LIT_NONE)
      return LIT_NONE;
    budget -= (int)min_u32(mffc_cost(search->mffc, halves[negate]), (uint32_t)budget);
  }
  return candidate_mux(search->mffc, lit_of_operand(search, divisor), halves[0], halves[1]);
}

static bool decompose(Dependency *search, Frame *frame) {
  count_ones(search, frame);
  frame->term_count = frame->least_score = 0;
  vec_reserve(&search->picked, 2 * (size_t)frame->divisors.count + 1);
  for (int side = ON; side <= OFF; side++)
    rank_divisors(search, frame, side);
  for (int side = ON; side <= OFF && frame->budget > AND_TERM; side++)
    rank_and_terms(search, frame, side);
  for (int side = ON; side <= OFF && frame->budget >= SPLIT_GATES; side++)
    rank_xor_terms(search, frame, side);
  for (uint32_t i = 0; i < frame->term_count; i++)
    if (accept(search, frame, split_off_term(search, frame, frame->terms[i])))
      return true;
  if (frame->budget <= SPLIT_GATES || (frame->term_count && frame != search->frames))
    return false;
  uint32_t divisor = most_telling_divisor(frame);
  return divisor != LIT_NONE && (accept(search, frame, split_by_mux(search, frame, divisor)) ||
                                 (frame->budget > SPLIT_GATES &&
                                  accept(search, frame, split_by_xor(search, frame, divisor))));
}

static void solve(Dependency *search, Frame *frame, const uint32_t *divisors, uint32_t count,
                  uint32_t free_count) {
  frame->result = LIT_NONE;
  if (scan_divisors(search, frame, divisors, count, free_count))
    return;
  if (frame->budget >= 1 && try_one_gate(search, frame))
    return;
  if (frame->budget >= 2)
    decompose(search, frame);
}

static Lit solve_below(Dependency *search, Frame *frame, const Word *on, const Word *off,
                       int budget) {
  Frame *below = frame + 1;
  below->sets[ON] = on;
  below->sets[OFF] = off;
  below->rows = frame_row(search, frame, ROWS_PER_FRAME);
  below->budget = budget;
  below->breadth = max_u32(frame->breadth / 2, 1);
  solve(search, below, frame->divisors.at, frame->divisors.count, frame->divisors.count);
  return below->result;
}

// NOLINTEND(misc-no-recursion)

// Works out the top level's sets. If one is empty, offers a constant and returns false.
static bool begin(Dependency *search, const Problem *problem, Candidate *candidates) {
  search->problem = problem;
  search->candidates = candidates;
  search->candidate_count = 0;
  Matrix matrix = problem->matrix;
  Frame *top = search->frames;
  top->budget = (int)min_u32(problem->most_gates, problem->most_cost);
  top->breadth = min_u32(problem->breadth, MOST_TERMS);
  search->rows =
      scope_reserve(search->scope, search->rows, &search->row_capacity,
                    (size_t)(top->budget + 2) * ROWS_PER_FRAME * matrix.words, sizeof(Word));
  Word *on = search->rows, *off = on + matrix.words;
  top->rows = off + matrix.words;
  top->sets[ON] = on;
  top->sets[OFF] = off;
  memset(off, -1, matrix.words * sizeof(Word));
  search->kernels->intersect(matrix, problem->care, off, off);
  bool has_ones = search->kernels->intersect(matrix, problem->target, off, on);
  bool has_zeros = search->kernels->intersect(matrix, lit_not(problem->target), off, off);
  if (!has_ones || !has_zeros)
    offer(search, has_ones ? LIT_TRUE : LIT_FALSE);
  return has_ones && has_zeros;
}

uint32_t dependency_search(Dependency *search, const Problem *problem,
                           Candidate candidates[MOST_CANDIDATES]) {
  if (begin(search, problem, candidates))
    solve(search, search->frames, problem->divisors, problem->count, problem->free_count);
  return search->candidate_count;
}

uint32_t dependency_add_wire(Dependency *search, const Problem *problem,
                             Candidate candidates[MOST_CANDIDATES]) {
  Frame *top = search->frames;
  if (!begin(search, problem, candidates))
    return search->candidate_count;
  scan_divisors(search, top, problem->divisors, problem->free_count, problem->free_count);
  const Aig *aig = search->mffc->aig;
  Lit fanins[2] = {aig_fanin(aig, search->mffc->root, 0), aig_fanin(aig, search->mffc->root, 1)};
  for (uint32_t i = 0; i < top->unate[OFF].count && !search->candidate_count; i++) {
    Lit wire = lit_not(lit_of_operand(search, top->unate[OFF].at[i]));
    uint32_t side = i % 2;
    if (wire == fanins[0] || wire == fanins[1])
      continue;
    Lit inner = candidate_and(search->mffc, fanins[side], wire);
    accept(search, top, candidate_and(search->mffc, inner, fanins[!side]));
  }
  return search->candidate_count;
}
