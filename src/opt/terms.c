#include "opt/terms.h"

// The pair searches are quadratic, and the best terms nearly always come from these few.
enum { PAIR_OPERANDS = 40, XOR_OPERANDS = 16, MOST_PAIRS = 128 };

Terms terms_new(Scope *scope) {
  return (Terms){.ones = {vec_new(scope), vec_new(scope)}, .picked = vec_new(scope)};
}

static void count_ones(Terms *terms) {
  const uint32_t all = LIT_TRUE;
  for (int side = ON; side <= OFF; side++) {
    vec_reserve(&terms->ones[side], terms->function->divisors.count);
    terms->kernels->count(terms->matrix, terms->function->divisors.at,
                          terms->function->divisors.count, terms->function->sets[side],
                          terms->ones[side].at);
    terms->kernels->count(terms->matrix, &all, 1, terms->function->sets[side], &terms->sizes[side]);
    terms->shares[side] = UINT32_MAX / terms->sizes[side];
  }
}

static void insert_term(Terms *terms, Term term) {
  uint32_t at = terms->count < terms->breadth ? terms->count++ : terms->breadth - 1;
  for (; at && terms->best[at - 1].score < term.score; at--)
    terms->best[at] = terms->best[at - 1];
  terms->best[at] = term;
  if (terms->count == terms->breadth)
    terms->least_score = terms->best[terms->breadth - 1].score;
}

// Keeps the terms that cover the largest share of their side for their gates.
static inline void rank_term(Terms *terms, OperandPair pair, int side, int gates,
                             uint32_t covered) {
  bool completes = covered == terms->sizes[side];
  uint32_t score = completes ? UINT32_MAX : covered * terms->shares[side] / (uint32_t)gates;
  if (score > terms->least_score && gates - completes <= terms->budget)
    insert_term(terms, (Term){pair, side, gates, score});
}

// An operand's ones in a set, from its divisor's.
static uint32_t ones_in(const Terms *terms, int side, uint32_t index_operand) {
  uint32_t ones = terms->ones[side].at[lit_node(index_operand)];
  return lit_negated(index_operand) ? terms->sizes[side] - ones : ones;
}

static uint32_t operand_at(const Terms *terms, uint32_t index_operand) {
  return lit_map(terms->function->divisors.at, index_operand);
}

static void rank_divisors(Terms *terms, int side) {
  uint32_t *unate = terms->picked.at, count = 0, others = terms->sizes[!side];
  const uint32_t *strays = terms->ones[!side].at;
  for (uint32_t i = 0, end = terms->function->divisors.count; i < end; i++) {
    unate[count] = lit_not_if(lit_of(i), strays[i] != 0);
    count += (strays[i] == 0) | (strays[i] == others);
  }
  for (uint32_t i = 0; i < count; i++) {
    uint32_t operand = operand_at(terms, unate[i]);
    rank_term(terms, (OperandPair){operand, operand}, side, DIVISOR_TERM,
              ones_in(terms, side, unate[i]));
  }
}

// The operands that could make an AND term worth ranking: those that cover enough of the side.
static uint32_t pick_and_operands(Terms *terms, int side) {
  // Of n gates' worth of AND terms, one covers at least 2 / (n + 1) of the side.
  uint32_t size = terms->sizes[side], others = terms->sizes[!side];
  uint64_t to_rank = (uint64_t)terms->least_score / terms->shares[side] * AND_TERM + 1;
  uint32_t least = max_u32(2 * size / (uint32_t)(terms->budget + 1),
                           (uint32_t)(to_rank < size ? to_rank : size));
  uint32_t *picked = terms->picked.at, count = 0;
  const uint32_t *covers = terms->ones[side].at, *strays = terms->ones[!side].at;
  for (uint32_t i = 0, end = terms->function->divisors.count; i < end; i++) {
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
      sum += ones_in(terms, !side, picked[i]);
    uint32_t mean = (uint32_t)(sum / count), kept = 0;
    for (uint32_t i = 0; i < count; i++) {
      picked[kept] = picked[i];
      kept += ones_in(terms, !side, picked[i]) <= mean;
    }
    count = kept < count ? kept : PAIR_OPERANDS;
  }
  for (uint32_t i = 0; i < count; i++)
    picked[i] = operand_at(terms, picked[i]);
  return count;
}

static void rank_and_terms(Terms *terms, int side) {
  uint32_t count = pick_and_operands(terms, side), *operands = terms->picked.at;
  if (count < 2)
    return;
  OperandPair pairs[MOST_PAIRS];
  uint32_t covered[MOST_PAIRS];
  Matrix matrix = terms->matrix;
  size_t found = terms->kernels->disjoint_pairs(matrix, operands, count,
                                                terms->function->sets[!side], pairs, MOST_PAIRS);
  terms->kernels->count_pairs(matrix, pairs, found, terms->function->sets[side], covered);
  for (size_t i = 0; i < found; i++)
    rank_term(terms, pairs[i], side, AND_TERM, covered[i]);
}

// The same for a divisor and its complement.
static uint32_t lesser_share(const Terms *terms, int side, uint32_t index) {
  uint32_t ones = terms->ones[side].at[index];
  return min_u32(ones, terms->sizes[side] - ones);
}

// Two operands that agree on a set have as many ones there, which rules most of them out. An XOR
// that must be the whole function disagrees all over the other set, so that count has to match too.
static uint32_t pick_xor_operands(const Terms *terms, int side, uint32_t operands[XOR_OPERANDS]) {
  uint32_t keys[XOR_OPERANDS], count = 0, kept = 0;
  uint32_t weight = terms->budget < XOR_TERM ? 23 : 0;
  for (uint32_t i = 0, end = terms->function->divisors.count; i < end && count < XOR_OPERANDS;
       i++) {
    uint32_t strays = lesser_share(terms, !side, i);
    operands[count] = terms->function->divisors.at[i];
    keys[count] = (strays + weight * lesser_share(terms, side, i)) % WORD_BITS;
    count += strays != 0;
  }
  Word once = 0, twice = 0;
  for (uint32_t i = 0; i < count; i++) {
    twice |= once & (Word)1 << keys[i];
    once |= (Word)1 << keys[i];
  }
  for (uint32_t i = 0; i < count; i++) {
    operands[kept] = operands[i];
    kept += (uint32_t)(twice >> keys[i] & 1);
  }
  return kept;
}

static void rank_xor_terms(Terms *terms, int side) {
  uint32_t operands[XOR_OPERANDS], count = pick_xor_operands(terms, side, operands);
  if (count < 2)
    return;
  OperandPair pairs[MOST_TERMS];
  Matrix matrix = terms->matrix;
  size_t found = terms->kernels->equal_pairs(matrix, operands, count, terms->function->sets[!side],
                                             pairs, MOST_TERMS);
  for (size_t i = 0; i < found; i++) {
    OperandPair halves[] = {{pairs[i].a, lit_not(pairs[i].b)}, {lit_not(pairs[i].a), pairs[i].b}};
    uint32_t covered[2];
    terms->kernels->count_pairs(matrix, halves, 2, terms->function->sets[side], covered);
    if (covered[0] && covered[1])
      rank_term(terms, pairs[i], side, XOR_TERM, covered[0] + covered[1]);
  }
}

// How far a divisor leans to agreeing or disagreeing with the function; -1 unless it is binate.
static int64_t bias_of(const Terms *terms, uint32_t index) {
  int64_t on = terms->ones[ON].at[index], off = terms->ones[OFF].at[index];
  if (!on || !off || on == terms->sizes[ON] || off == terms->sizes[OFF])
    return -1;
  int64_t bias = on * terms->sizes[OFF] - off * terms->sizes[ON];
  return bias < 0 ? -bias : bias;
}

Splitters terms_splitters(const Terms *terms) {
  enum { NEUTRAL_SHARE = 4 };
  const Vec *divisors = &terms->function->divisors;
  Splitters found = {LIT_NONE, LIT_NONE};
  int64_t most = -1;
  for (uint32_t i = 0; i < divisors->count; i++)
    if (bias_of(terms, i) > most) {
      most = bias_of(terms, i);
      found.telling = divisors->at[i];
    }
  for (uint32_t i = 0; i < divisors->count && found.neutral == LIT_NONE; i++)
    if (bias_of(terms, i) >= 0 && bias_of(terms, i) < most / NEUTRAL_SHARE)
      found.neutral = divisors->at[i];
  return found;
}

void terms_rank(Terms *terms, const Kernels *kernels, Matrix matrix, const Function *function,
                int budget, uint32_t breadth) {
  terms->kernels = kernels;
  terms->matrix = matrix;
  terms->function = function;
  terms->budget = budget;
  terms->breadth = breadth;
  count_ones(terms);
  terms->count = terms->least_score = 0;
  vec_reserve(&terms->picked, 2 * (size_t)terms->function->divisors.count + 1);
  for (int side = ON; side <= OFF; side++)
    rank_divisors(terms, side);
  for (int side = ON; side <= OFF && terms->budget > AND_TERM; side++)
    rank_and_terms(terms, side);
  for (int side = ON; side <= OFF && terms->budget >= XOR_TERM - (side == ON); side++)
    rank_xor_terms(terms, side);
}
