// Checks the portable kernels against a model, and every other tier against the portable one. It
// needs only the C library, so it can be cross-built and run in an emulator.
//
// Usage: check_kernels TRIALS [TIER...]. If tiers are named, exactly those must be available.
#include "base/random.h"
#include "model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  MAX_WORDS = 72,
  INPUTS = 12,
  ROWS = 200,
  MAX_OPERANDS = SIMD_MAX_PAIR_OPERANDS,
  MAX_PAIRS = 2000,
  MODEL_EVERY = 5, // the model is slow
};

typedef struct {
  _Alignas(64) Word rows[ROWS * MAX_WORDS], on[MAX_WORDS], off[MAX_WORDS];
  size_t words, count, limit;
  uint32_t fanins[2 * ROWS], operands[MAX_OPERANDS], list[ROWS];
  OperandPair pairs[MAX_OPERANDS];
} Problem;

// Compared as bytes, so writing past the end of a result shows too.
typedef struct {
  _Alignas(64) Word simulated[ROWS * MAX_WORDS], listed[ROWS * MAX_WORDS], sets[4][MAX_WORDS];
  _Alignas(64) Word exchanged[2 * MAX_WORDS], narrowed[2 * MAX_WORDS], masks[MAX_WORDS];
  Word projected[SIMD_MAX_PROJECTED + 1][5], summaries[2];
  size_t places[WORD_BITS];
  uint8_t flags[MAX_OPERANDS], left[4];
  uint32_t ones[MAX_OPERANDS], pair_ones[MAX_OPERANDS];
  OperandPair disjoint[MAX_PAIRS + 1], equal[MAX_PAIRS + 1];
  size_t found[2];
  Word united[SIMD_MAX_UNITED][3];
  uint32_t cuts[ROWS * CUT_LIST_ROOM], cut_counts[ROWS];
} Answers;

static void require(bool holds, const char *tier, const char *what, size_t trial) {
  if (holds)
    return;
  (void)fprintf(stderr, "%s: wrong %s in trial %zu\n", tier, what, trial);
  exit(1);
}

// Empty, full, a few bits anywhere, a few bits at one place in their words, or of random density.
static void fill(Random *random, Word *row, size_t words) {
  uint32_t kind = random_below(random, 12), place = random_below(random, WORD_BITS);
  memset(row, kind == 1 ? 0xff : 0, words * sizeof *row);
  if (kind >= 2 && kind < 6) {
    for (uint32_t bits = 1 + random_below(random, 8); bits; bits--) {
      place = kind == 2 ? place : random_below(random, WORD_BITS);
      row[random_below(random, (uint32_t)words)] |= (Word)1 << place;
    }
  }
  for (size_t w = 0; kind >= 6 && w < words; w++) {
    row[w] = random_next(random);
    for (uint32_t halvings = 8; halvings < kind; halvings++)
      row[w] &= random_next(random);
  }
}

static void make_problem(Problem *problem, size_t trial) {
  static const size_t widths[] = {8, 16, 8, 16, 24, 32, MAX_WORDS};
  static const size_t counts[] = {0, 1, 2, 7, 8, 9, 20, 63, 64, 65, 66, 130, MAX_OPERANDS};
  static const size_t limits[] = {0, 1, 3, 50, MAX_PAIRS, MAX_PAIRS};
  Random random = {trial};
  size_t words = problem->words = widths[trial % (sizeof widths / sizeof *widths)];
  problem->count = counts[trial % (sizeof counts / sizeof *counts)];
  problem->limit = limits[trial % (sizeof limits / sizeof *limits)];
  fill(&random, problem->on, words);
  fill(&random, problem->off, words);
  for (size_t row = 0; row < ROWS; row++) {
    fill(&random, problem->rows + row * words, words);
    for (size_t side = 0; row >= INPUTS && side < 2; side++)
      problem->fanins[2 * row + side] = random_below(&random, 2 * (uint32_t)row);
    problem->list[row] = INPUTS + random_below(&random, ROWS - INPUTS);
  }
  for (size_t i = 0; i < MAX_OPERANDS; i++) {
    problem->pairs[i].a = problem->operands[i] = random_below(&random, 2 * ROWS);
    problem->pairs[i].b = random_below(&random, 2 * ROWS);
  }
}

// The lists lie end to end, as they do in use. What is left beyond the last is undefined.
static void find_cuts(const Kernels *kernels, const Problem *problem, Answers *out) {
  uint32_t *lists[ROWS], *end = out->cuts;
  for (uint32_t node = 0; node < ROWS; node++) {
    CutList fanins[2];
    for (uint32_t side = 0; side < 2 && node >= INPUTS; side++) {
      // Mostly recent nodes, so that paths meet again.
      uint32_t lit = problem->fanins[2 * node + side],
               fanin = lit % 5 ? node - 1 - lit / 2 % INPUTS : lit / 2;
      fanins[side] = (CutList){lists[fanin], out->cut_counts[fanin], lit % 2 ? UINT16_MAX : 0};
    }
    for (int row = 0; row < CUT_ROWS; row++)
      end[row] = trivial_cut(node, row);
    out->cut_counts[node] = node < INPUTS ? 1 : kernels->merge_cuts(fanins, node, end);
    lists[node] = end;
    end += (size_t)out->cut_counts[node] * CUT_ROWS;
  }
  memset(end, 0, CUT_LIST_ROOM * sizeof *end);
}

static Word few_leaves(Random *random) {
  Word leaves = 0;
  for (uint32_t left = random_below(random, 6); left; left--)
    leaves |= (Word)1 << random_below(random, 10) * 7;
  return leaves;
}

static void solve_for_mapper(const Kernels *kernels, Random random, Answers *out) {
  CutColumns others, unions;
  int64_t flows[WORD_BITS];
  for (size_t i = 0; i < WORD_BITS; i++)
    flows[i] = random_below(&random, 9);
  for (size_t i = 0; i < SIMD_MAX_UNITED; i++) {
    others.leaves[i] = few_leaves(&random);
    others.arrivals[i] = (Word)random_below(&random, 20) - 5;
    others.flows[i] = random_below(&random, 20);
  }
  CutQuery query = {few_leaves(&random), .leaf_flows = flows};
  query.arrival = random_below(&random, 10);
  query.most_leaves = 2 + random_below(&random, 7);
  query.too_late = random_below(&random, 15);
  query.too_large = random_below(&random, 30);
  uint32_t wanted =
      kernels->unite_cuts(&query, &others, random_below(&random, SIMD_MAX_UNITED + 1), &unions);
  for (size_t i = 0; i < SIMD_MAX_UNITED; i++)
    if (wanted >> i & 1)
      memcpy(out->united[i], (Word[]){~unions.leaves[i], unions.arrivals[i], unions.flows[i]},
             sizeof out->united[i]);
}

static void solve(const Kernels *kernels, Problem *problem, Answers *out) {
  size_t words = problem->words, count = problem->count;
  const Word *on = problem->on, *off = problem->off;
  const uint32_t *operands = problem->operands;
  Matrix matrix = {problem->rows, words};
  memset(out, 0x55, sizeof *out);
  memcpy(out->simulated, problem->rows, sizeof problem->rows);
  memcpy(out->listed, problem->rows, sizeof problem->rows);
  kernels->simulate((Matrix){out->simulated, words}, problem->fanins, INPUTS, ROWS - 1);
  kernels->simulate_list((Matrix){out->listed, words}, problem->fanins, problem->list, ROWS / 2);
  for (size_t i = 0; i < 4; i++)
    memcpy(out->sets[i], off, sizeof problem->off);
  out->left[0] = kernels->intersect(matrix, operands[0], on, out->sets[0]);
  out->left[1] = kernels->intersect(matrix, operands[1], out->sets[1], out->sets[1]);
  out->left[2] = kernels->subtract(matrix, problem->pairs[0], on, out->sets[2]);
  out->left[3] = kernels->subtract(matrix, problem->pairs[1], out->sets[3], out->sets[3]);
  kernels->exchange(matrix, operands[0], on, off, out->exchanged);
  kernels->classify(matrix, operands, count, on, off, out->flags);
  kernels->count(matrix, operands, count, on, out->ones);
  kernels->count_pairs(matrix, problem->pairs, count, on, out->pair_ones);
  out->found[0] =
      kernels->disjoint_pairs(matrix, operands, count, on, out->disjoint, problem->limit);
  out->found[1] = kernels->equal_pairs(matrix, operands, count, off, out->equal, problem->limit);
  // The one pair that simd.h leaves undefined.
  if (out->found[0] < problem->limit)
    out->disjoint[out->found[0]] = (OperandPair){0};
  if (out->found[1] < problem->limit)
    out->equal[out->found[1]] = (OperandPair){0};
  find_cuts(kernels, problem, out);
  for (size_t i = 0; i <= SIMD_MAX_PROJECTED; i++)
    kernels->project(matrix, operands, i, on, out->projected[i]);
  for (unsigned i = 0; i < WORD_BITS; i++) {
    const Word *row = matrix_row(matrix, i);
    kernels->tell_apart(row, i, on, operands[i] % WORD_BITS, out->masks, words);
    out->places[i] = kernels->find_word(problem->rows, i, i + operands[i], row[0], off[0] >> i);
  }
  kernels->narrow(matrix, operands, problem->count % (SIMD_MAX_PROJECTED + 1), out->exchanged,
                  out->narrowed, out->summaries);
  solve_for_mapper(kernels, (Random){problem->rows[problem->words] + problem->count}, out);
}

static void compare(const Kernels *kernels, Problem *problem, const Answers *want, size_t trial) {
  static Answers got;
  solve(kernels, problem, &got);
#define SAME(field)                                                                                \
  require(!memcmp(got.field, want->field, sizeof got.field), kernels->name, #field, trial)
  SAME(simulated);
  SAME(listed);
  SAME(sets);
  SAME(exchanged);
  SAME(left);
  SAME(flags);
  SAME(ones);
  SAME(pair_ones);
  SAME(found);
  SAME(disjoint);
  SAME(equal);
  SAME(projected);
  SAME(masks);
  SAME(places);
  SAME(cut_counts);
  SAME(cuts);
  SAME(narrowed);
  SAME(summaries);
  SAME(united);
}

// Large enough for the loop that prefetches. Row r is row 0 again, by way of an earlier row.
static void check_long_simulation(const Kernels *kernels) {
  enum { WORDS = 16, LONG_ROWS = 20000 };
  static _Alignas(64) Word rows[LONG_ROWS][WORDS];
  static uint32_t fanins[2 * LONG_ROWS];
  Random random = {1};
  memset(rows, 0, sizeof rows);
  for (size_t w = 0; w < WORDS; w++)
    rows[0][w] = random_next(&random);
  for (size_t i = 2; i < sizeof fanins / sizeof *fanins; i++)
    fanins[i] = 2 * random_below(&random, (uint32_t)i / 2);
  kernels->simulate((Matrix){rows[0], WORDS}, fanins, 1, LONG_ROWS);
  for (size_t row = 1; row < LONG_ROWS; row++)
    require(!memcmp(rows[row], rows[0], sizeof *rows), kernels->name, "long simulation", row);
}

int main(int argc, char **argv) {
  size_t trials = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
  require(trials, "usage", "number of trials", 0);
  const Kernels *tiers[SIMD_TIER_COUNT] = {simd_kernels(SIMD_SCALAR)};
  size_t count = 1;
  for (int tier = SIMD_SCALAR + 1; tier < SIMD_TIER_COUNT; tier++)
    if ((tiers[count] = simd_kernels((SimdTier)tier)))
      count++;
  require(simd_kernels(SIMD_AUTO) == tiers[count - 1], "auto", "tier", 0);
  require(argc == 2 || (size_t)argc == count + 2, "dispatch", "number of tiers", 0);
  for (size_t i = 0; argc > 2 && i < count; i++)
    require(!strcmp(argv[i + 2], tiers[i]->name), tiers[i]->name, "tier", 0);

  static Problem problem;
  static Answers portable;
  for (size_t trial = 0; trial < trials; trial++) {
    make_problem(&problem, trial);
    solve(tiers[0], &problem, &portable);
    if (trial % MODEL_EVERY == 0)
      compare(&model_kernels, &problem, &portable, trial);
    for (size_t i = 1; i < count; i++)
      compare(tiers[i], &problem, &portable, trial);
  }
  for (size_t i = 0; i < count; i++) {
    check_long_simulation(tiers[i]);
    printf("%s: ok\n", tiers[i]->name);
  }
  return 0;
}
