// Times each kernel on each tier with data that stays in the cache. Given netlists, it instead
// times their simulation beside a memset of the same bytes. Prints CSV.
//
// Usage: bench_kernels [NETLIST...]
#include "base/clock.h"
#include "base/random.h"
#include "io/formats.h"
#include "simd/simd.h"

#include <stdio.h>
#include <string.h>

enum {
  // A window of the usual size.
  LEAVES = 24,
  ROWS = 150,
  PAIR_OPERANDS = 100,
  PAIRS = PAIR_OPERANDS * (PAIR_OPERANDS - 1) / 2,
  MAX_WORDS = 128,
  SIGNATURE_WORDS = 16,
  SPARSE_BITS = 24,
  // The least of several short trials leaves out the time that other processes took.
  TRIALS = 9,
  TRIAL_NANOSECONDS = 500000,
  // Branch predictors learn a window that is repeated, which the optimiser never does.
  VARIANTS = 64,
};

typedef struct {
  const Kernels *kernels;
  Matrix matrix, dense, sparse; // each variant has a row of each kind of set
  uint32_t *fanins;
  size_t first, end, variant;
  uint32_t list[ROWS], operands[VARIANTS][ROWS], ones[ROWS];
  OperandPair pairs[ROWS], found[PAIRS];
  uint8_t flags[ROWS];
  _Alignas(CACHE_LINE) Word out[2 * MAX_WORDS];
} Bench;

static const Word *set_of(const Bench *bench, Matrix sets) {
  return matrix_row(sets, bench->variant);
}

static void simulate(Bench *b) {
  b->kernels->simulate(b->matrix, b->fanins, b->first, b->end);
}

static void simulate_list(Bench *b) {
  b->kernels->simulate_list(b->matrix, b->fanins, b->list + LEAVES, ROWS - LEAVES);
}

static void intersect(Bench *b) {
  for (size_t i = 0; i < ROWS; i++)
    b->kernels->intersect(b->matrix, b->pairs[i].a, b->dense.rows, b->out);
}

static void subtract(Bench *b) {
  for (size_t i = 0; i < ROWS; i++)
    b->kernels->subtract(b->matrix, b->pairs[i], b->dense.rows, b->out);
}

static void exchange(Bench *b) {
  for (size_t i = 0; i < ROWS; i++)
    b->kernels->exchange(b->matrix, b->pairs[i].a, b->sparse.rows, b->dense.rows, b->out);
}

static void classify(Bench *b) {
  b->kernels->classify(b->matrix, b->operands[b->variant], ROWS, set_of(b, b->sparse),
                       set_of(b, b->dense), b->flags);
}

static void count(Bench *b) {
  b->kernels->count(b->matrix, b->operands[b->variant], ROWS, set_of(b, b->dense), b->ones);
}

static void count_pairs(Bench *b) {
  b->kernels->count_pairs(b->matrix, b->pairs, ROWS, set_of(b, b->dense), b->ones);
}

// No limit cuts these short, so the number of pairs tried is known.
static void find_pairs(Bench *b, bool equal, Matrix sets) {
  (equal ? b->kernels->equal_pairs : b->kernels->disjoint_pairs)(
      b->matrix, b->operands[b->variant], PAIR_OPERANDS, set_of(b, sets), b->found, PAIRS);
}

static void disjoint_dense(Bench *b) {
  find_pairs(b, false, b->dense);
}

static void disjoint_sparse(Bench *b) {
  find_pairs(b, false, b->sparse);
}

static void equal_dense(Bench *b) {
  find_pairs(b, true, b->dense);
}

static void clear(Bench *b) {
  memset(matrix_row(b->matrix, b->first), 0, (b->end - b->first) * b->matrix.words * sizeof(Word));
}

static double nanoseconds_per_call(Bench *bench, void (*call)(Bench *)) {
  double best = 0;
  size_t calls = 1;
  for (int trial = 0; trial < TRIALS;) {
    uint64_t start = clock_nanoseconds();
    for (size_t i = 0; i < calls; i++) {
      bench->variant = i % VARIANTS;
      call(bench);
    }
    double elapsed = (double)(clock_nanoseconds() - start), each = elapsed / (double)calls;
    if (!trial && elapsed < TRIAL_NANOSECONDS)
      calls *= 2;
    else if (!trial++ || each < best)
      best = each;
  }
  return best;
}

// `items` is the rows, or the pairs, that one call goes through.
static void report(Bench *bench, const char *input, const char *kernel, const char *tier,
                   void (*call)(Bench *), size_t items) {
  putchar('"');
  for (; *input; input++)
    printf(*input == '"' ? "\"%c" : "%c", *input);
  printf("\",%s,%s,%zu,%zu,%.1f\n", kernel, tier, bench->matrix.words * WORD_BITS, items,
         nanoseconds_per_call(bench, call));
}

static void report_tiers(Bench *bench, const char *input, const char *kernel, void (*call)(Bench *),
                         size_t items) {
  for (int tier = SIMD_SCALAR; tier < SIMD_TIER_COUNT; tier++)
    if ((bench->kernels = simd_kernels((SimdTier)tier)))
      report(bench, input, kernel, bench->kernels->name, call, items);
}

static Matrix random_matrix(Scope *scope, Random *random, size_t rows, size_t words) {
  Matrix matrix = {NEW_ARRAY(scope, Word, rows * words), words};
  for (size_t i = 0; i < rows * words; i++)
    matrix.rows[i] = random_next(random);
  return matrix;
}

// The rows are those of random gates, so that, as in a netlist, many are mostly 0 or mostly 1.
static Bench *make_window(Scope *scope, size_t words) {
  Random random = {words};
  Bench *bench = NEW(scope, Bench);
  bench->matrix = random_matrix(scope, &random, ROWS, words);
  bench->dense = random_matrix(scope, &random, VARIANTS, words);
  bench->sparse = (Matrix){NEW_ZEROED(scope, Word, VARIANTS * words), words};
  bench->fanins = NEW_ZEROED(scope, uint32_t, 2 * (size_t)ROWS);
  bench->first = LEAVES;
  bench->end = ROWS;
  for (uint32_t row = 0; row < ROWS; row++) {
    bench->list[row] = row;
    bench->pairs[row] = (OperandPair){2 * row, random_below(&random, 2 * ROWS)};
    for (uint32_t side = 0; row >= LEAVES && side < 2; side++)
      bench->fanins[2 * row + side] = random_below(&random, 2 * row);
  }
  for (size_t variant = 0; variant < VARIANTS; variant++) {
    for (size_t i = 0; i < ROWS; i++)
      bench->operands[variant][i] = random_below(&random, 2 * ROWS);
    for (size_t i = 0; i < SPARSE_BITS; i++) {
      uint32_t bit = random_below(&random, (uint32_t)words * WORD_BITS);
      matrix_row(bench->sparse, variant)[bit / WORD_BITS] |= (Word)1 << bit % WORD_BITS;
    }
  }
  bench->kernels = simd_kernels(SIMD_AUTO);
  simulate(bench);
  return bench;
}

static void bench_windows(Scope *scope, void *unused) {
  (void)unused;
  static const size_t widths[] = {SIMD_BLOCK_WORDS, SIGNATURE_WORDS, MAX_WORDS};
  static const struct {
    const char *name;
    void (*call)(Bench *);
    size_t items;
  } cases[] = {
      {"simulate", simulate, ROWS - LEAVES},
      {"simulate_list", simulate_list, ROWS - LEAVES},
      {"intersect", intersect, ROWS},
      {"subtract", subtract, ROWS},
      {"exchange", exchange, ROWS},
      {"classify", classify, ROWS},
      {"count", count, ROWS},
      {"count_pairs", count_pairs, ROWS},
      {"disjoint_pairs", disjoint_dense, PAIRS},
      {"disjoint_pairs_sparse", disjoint_sparse, PAIRS},
      {"equal_pairs", equal_dense, PAIRS},
  };
  for (size_t w = 0; w < sizeof widths / sizeof *widths; w++) {
    Bench *bench = make_window(scope, widths[w]);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
      report_tiers(bench, "window", cases[i].name, cases[i].call, cases[i].items);
  }
}

static void bench_netlist(Scope *parent, void *path) {
  Scope *scope = scope_child(parent);
  const Circuit *logic = netlist_read(scope, path, NULL, NULL)->logic;
  Bench *bench = NEW(scope, Bench);
  bench->matrix = random_matrix(scope, &(Random){1}, logic->count, SIGNATURE_WORDS);
  bench->fanins = logic->fanins;
  bench->first = 1 + logic->inputs.count;
  bench->end = logic->count;
  report(bench, path, "memset", "libc", clear, circuit_gate_count(logic));
  report_tiers(bench, path, "simulate", simulate, circuit_gate_count(logic));
  scope_release(scope);
}

int main(int argc, char **argv) {
  Scope *scope = scope_new();
  if (!scope)
    return 1;
  Error error = {0};
  puts("input,kernel,tier,bits,items,nanoseconds");
  if (argc == 1)
    scope_try(scope, bench_windows, NULL, &error);
  for (int i = 1; i < argc && !error.status; i++)
    scope_try(scope, bench_netlist, argv[i], &error);
  scope_release(scope);
  if (error.status)
    (void)fprintf(stderr, "bench_kernels: %s\n", error.message);
  return error.status != STATUS_OK;
}
