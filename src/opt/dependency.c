#include "opt/dependency.h"

#include "opt/terms.h"

#include <string.h>

enum { SPLIT_GATES = 3 }; // of a multiplexer or an XOR
enum { ALL_VALUES = ONE_IN_ON | ZERO_IN_ON | ONE_IN_OFF | ZERO_IN_OFF };

// One level of the decomposition.
typedef struct {
  Function function;
  Terms terms;
  Vec unate[2]; // per side: operands that lie within it
  Word *rows;   // room for the sets of the level below
  uint32_t breadth;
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
  Vec flags;
};

enum { ROWS_PER_FRAME = 2 };

Dependency *dependency_new(Scope *scope, const Kernels *kernels, Mffc *mffc) {
  Dependency *search = NEW(scope, Dependency);
  search->scope = scope;
  search->kernels = kernels;
  search->mffc = mffc;
  search->flags = vec_new(scope);
  for (Frame *frame = search->frames; frame <= &search->frames[MOST_NEW_GATES]; frame++) {
    frame->function.divisors = frame->unate[ON] = frame->unate[OFF] = vec_new(scope);
    frame->terms = terms_new(scope);
  }
  return search;
}

static Word *frame_row(const Dependency *search, const Frame *frame, size_t index) {
  return frame->rows + index * search->problem->matrix.words;
}

static Lit lit_of_operand(const Dependency *search, uint32_t operand) {
  return search->problem->lits ? lit_map(search->problem->lits, operand) : operand;
}

static bool is_better(Candidate a, Candidate b) {
  if (a.cost != b.cost)
    return a.cost < b.cost;
  return a.burden != b.burden ? a.burden < b.burden : a.level < b.level;
}

static void offer(Dependency *search, Lit lit) {
  const Aig *aig = search->mffc->aig;
  CandidateCost weight = mffc_weigh(search->mffc, lit);
  Candidate candidate = {lit, weight.cost, weight.burden, aig_lit_level(aig, lit)};
  if (candidate.cost > search->problem->most_cost || candidate.level > search->problem->deadline)
    return;
  if (search->problem->settle && candidate.cost == search->mffc->gates.count &&
      candidate.burden > mffc_burden(search->mffc))
    return;
  uint32_t at = min_u32(search->candidate_count++, MOST_CANDIDATES - 1);
  search->candidate_count = at + 1;
  for (Candidate *list = search->candidates; at && is_better(candidate, list[at - 1]); at--)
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
  search->kernels->classify(search->problem->matrix, divisors, count, frame->function.sets[ON],
                            frame->function.sets[OFF], flags);
  vec_reserve(&frame->function.divisors, count);
  vec_reserve(&frame->unate[ON], count);
  vec_reserve(&frame->unate[OFF], count);
  uint32_t *kept = frame->function.divisors.at, *on = frame->unate[ON].at,
           *off = frame->unate[OFF].at;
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
  frame->function.divisors.count = (uint32_t)(kept - frame->function.divisors.at);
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
    size_t found =
        search->kernels->disjoint_pairs(search->problem->matrix, outside, count,
                                        frame->function.sets[side], pairs, MOST_CANDIDATES / 2);
    for (size_t i = 0; i < found; i++) {
      Lit gate = candidate_and(search->mffc, lit_of_operand(search, pairs[i].a),
                               lit_of_operand(search, pairs[i].b));
      if (accept(search, frame, candidate_not_if(gate, side == ON)))
        return true;
    }
  }
  return false;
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
  const Word *sets[2] = {frame->function.sets[ON], frame->function.sets[OFF]};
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

static Lit split_by_xor(Dependency *search, Frame *frame, uint32_t divisor) {
  Word *on = frame_row(search, frame, 0), *off = frame_row(search, frame, 1);
  search->kernels->exchange(search->problem->matrix, divisor, frame->function.sets[ON],
                            frame->function.sets[OFF], on);
  Lit rest = solve_below(search, frame, on, off, frame->budget - SPLIT_GATES);
  return draft_exclusive_or(search, lit_of_operand(search, divisor), rest);
}

static Lit split_by_mux(Dependency *search, Frame *frame, uint32_t divisor) {
  Word *on = frame_row(search, frame, 0), *off = frame_row(search, frame, 1);
  int budget = frame->budget - SPLIT_GATES;
  Lit halves[2];
  for (int negate = 0; negate < 2; negate++) {
    uint32_t select = lit_not_if(divisor, negate);
    search->kernels->intersect(search->problem->matrix, select, frame->function.sets[ON], on);
    search->kernels->intersect(search->problem->matrix, select, frame->function.sets[OFF], off);
    halves[negate] = solve_below(search, frame, on, off, budget);
    if (halves[negate] == LIT_NONE)
      return LIT_NONE;
    budget -= (int)min_u32(mffc_cost(search->mffc, halves[negate]), (uint32_t)budget);
  }
  return candidate_mux(search->mffc, lit_of_operand(search, divisor), halves[0], halves[1]);
}

// A term that covers much less than its gates' part of the budget seldom leads anywhere.
static bool is_promising(const Dependency *search, const Frame *frame, Term term) {
  enum { LEAST_PER_CENT = 70 };
  return !search->problem->narrow || (uint64_t)term.score * max_u32((uint32_t)frame->budget, 1) >=
                                         (uint64_t)UINT32_MAX / 100 * LEAST_PER_CENT;
}

// A split on a divisor needs the top level or a lack of terms; in a narrow search, both.
static bool may_split(const Dependency *search, const Frame *frame) {
  bool is_top = frame == search->frames, lacks_terms = !frame->terms.count;
  return search->problem->narrow ? is_top && lacks_terms : is_top || lacks_terms;
}

static bool decompose(Dependency *search, Frame *frame) {
  terms_rank(&frame->terms, search->kernels, search->problem->matrix, &frame->function,
             frame->budget, frame->breadth);
  for (uint32_t i = 0; i < frame->terms.count; i++)
    if (is_promising(search, frame, frame->terms.best[i]) &&
        accept(search, frame, split_off_term(search, frame, frame->terms.best[i])))
      return true;
  if (frame->budget <= SPLIT_GATES || !may_split(search, frame))
    return false;
  Splitters on = terms_splitters(&frame->terms);
  if (on.telling == LIT_NONE)
    return false;
  if (on.neutral != LIT_NONE && frame->budget > 2 * SPLIT_GATES &&
      accept(search, frame, split_by_mux(search, frame, on.neutral)))
    return true;
  if (frame->budget > SPLIT_GATES && accept(search, frame, split_by_mux(search, frame, on.telling)))
    return true;
  return frame->budget > SPLIT_GATES &&
         accept(search, frame, split_by_xor(search, frame, on.telling));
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
  below->function.sets[ON] = on;
  below->function.sets[OFF] = off;
  below->rows = frame_row(search, frame, ROWS_PER_FRAME);
  below->budget = budget;
  below->breadth = max_u32(frame->breadth / 2, 1);
  solve(search, below, frame->function.divisors.at, frame->function.divisors.count,
        frame->function.divisors.count);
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
  top->function.sets[ON] = on;
  top->function.sets[OFF] = off;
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
