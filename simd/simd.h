// Kernels on rows of bits and on lists of cuts, one table per instruction set. Every tier gives the
// same results, in the same order.
//
// A matrix is rows of `words` words each, 64-byte aligned, and `words` is a multiple of
// SIMD_BLOCK_WORDS. An operand names a row and a polarity: twice the row, plus 1 to complement it.
// A set is one more aligned row of the same length.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t Word;

enum { WORD_BITS = 64, SIMD_BLOCK_WORDS = 8, SIMD_MAX_PAIR_OPERANDS = 512, SIMD_MAX_PROJECTED = 8 };

typedef struct {
  Word *rows;
  size_t words;
} Matrix;

static inline Word *matrix_row(Matrix matrix, size_t row) {
  return matrix.rows + row * matrix.words;
}

// What `classify` says of an operand. An operand with neither flag of a set means an empty set.
enum { ONE_IN_ON = 1, ZERO_IN_ON = 2, ONE_IN_OFF = 4, ZERO_IN_OFF = 8 };

typedef struct {
  uint32_t a, b;
} OperandPair;

// The cuts of one node, as rows of `count` numbers that lie end to end. The first rows are the
// leaves, rising, and then NO_LEAF. A summary has a bit per leaf, and a table is over all four
// places.
enum { CUT_LEAVES = 4, CUT_SUMMARY = CUT_LEAVES, CUT_TABLE, CUT_ROWS };
enum { SIMD_MAX_CUTS = 16, NO_LEAF = 1 << 30 };
// From the start of a list, this many numbers may be read, and in a new list written.
enum { CUT_LIST_ROOM = CUT_ROWS * SIMD_MAX_CUTS + 1 };
typedef struct {
  uint32_t *rows;
  uint32_t count;
  uint32_t flip; // 0xffff to complement the tables, else 0
} CutList;

static inline uint32_t *cut_row(CutList list, int row) {
  return list.rows + (size_t)row * list.count;
}

// A row's entry for the cut that is the node alone.
static inline uint32_t trivial_cut(uint32_t node, int row) {
  return row == CUT_TABLE ? 0xaaaa : row == CUT_SUMMARY ? 1U << node % 32 : row ? NO_LEAF : node;
}

// Cuts whose leaves are the bits of a word, with the latest arrival and the sum of the area flows
// of their leaves. Those two are signed.
enum { SIMD_MAX_UNITED = 32 };
typedef struct {
  _Alignas(64) Word leaves[SIMD_MAX_UNITED];
  Word arrivals[SIMD_MAX_UNITED], flows[SIMD_MAX_UNITED];
} CutColumns;

// One more such cut, and which of its unions with those are wanted: the ones within `most_leaves`
// that are not both too late and too large.
typedef struct {
  Word leaves;
  int64_t arrival;
  const int64_t *leaf_flows; // per bit
  uint32_t most_leaves;
  int64_t too_late, too_large;
} CutQuery;

typedef struct {
  const char *name;

  // For each row r from first up to end: row r = operands[2r] & operands[2r + 1].
  void (*simulate)(Matrix matrix, const uint32_t *operands, size_t first, size_t end);
  // The same for the listed rows, in the order given.
  void (*simulate_list)(Matrix matrix, const uint32_t *operands, const uint32_t *rows,
                        size_t count);
  // out = set & operand; `out` may be `set`. Returns whether any bit is left.
  bool (*intersect)(Matrix matrix, uint32_t operand, const Word *set, Word *out);
  // out = set & ~(a & b); `out` may be `set`. Returns whether any bit is left.
  bool (*subtract)(Matrix matrix, OperandPair pair, const Word *set, Word *out);
  // Writes two rows to `out`: `on` and `off`, with their bits exchanged where the operand is 1.
  void (*exchange)(Matrix matrix, uint32_t operand, const Word *on, const Word *off, Word *out);

  // The equality and unateness scan: which values each operand takes within `on` and `off`.
  void (*classify)(Matrix matrix, const uint32_t *operands, size_t count, const Word *on,
                   const Word *off, uint8_t *flags);
  // ones[i] = the number of bits in operands[i] & set.
  void (*count)(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                uint32_t *ones);
  // ones[i] = the number of bits in pairs[i].a & pairs[i].b & set.
  void (*count_pairs)(Matrix matrix, const OperandPair *pairs, size_t count, const Word *set,
                      uint32_t *ones);

  // The pair searches take at most SIMD_MAX_PAIR_OPERANDS operands, try (operands[i], operands[j])
  // for j = 1, 2, ... and each i < j in rising order, skip two operands of one row, stop at `limit`
  // pairs and return how many they found. Below `limit`, the pair after the last is undefined.
  // Pairs with a & b & set empty.
  size_t (*disjoint_pairs)(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                           OperandPair *pairs, size_t limit);
  // Pairs whose a ^ b is constant within `set`; b is complemented where needed to make that 0.
  size_t (*equal_pairs)(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                        OperandPair *pairs, size_t limit);

  // Bit m of `table` says whether, somewhere in `set`, each operand i has the value of bit i of m.
  // It takes at most SIMD_MAX_PROJECTED operands, and the table's last word is filled up with 0.
  void (*project)(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                  Word *table);
  // These two take aligned arrays, which are padded to a multiple of SIMD_BLOCK_WORDS.
  // Shifts into masks[i], from below, whether those bits of a[i] and b[i] differ.
  void (*tell_apart)(const Word *a, unsigned bit_a, const Word *b, unsigned bit_b, Word *masks,
                     size_t count);
  // The first index from `from` on whose word agrees with `value` within `care`, or else `end`.
  size_t (*find_word)(const Word *words, size_t from, size_t end, Word value, Word care);

  // Writes the list of an AND gate, and returns its length, at most SIMD_MAX_CUTS. The gate alone
  // comes first. Then come the unions of the first SIMD_MAX_CUTS pairs of its fanins' cuts, ordered
  // by the first fanin's, whose summaries have at most four bits together; less those that have
  // too many leaves, repeat an earlier one, or hold all the leaves of a smaller one.
  uint32_t (*merge_cuts)(const CutList fanins[2], uint32_t gate, uint32_t *out);
  // Returns a bit for each of the `count` others whose union is wanted, and writes at least those.
  uint32_t (*unite_cuts)(const CutQuery *query, const CutColumns *others, size_t count,
                         CutColumns *unions);
  // Writes two rows to `out`: the two rows at `sets`, where all of the operands are 1. Bit i of a
  // row's summary says whether any of its words i, i + 64, ... is not zero.
  void (*narrow)(Matrix matrix, const uint32_t *operands, size_t count, const Word *sets, Word *out,
                 Word summaries[2]);
} Kernels;

#define SIMD_TIER_NAMES "auto|scalar|sse2|avx2|avx512|neon"
typedef enum {
  SIMD_AUTO,
  SIMD_SCALAR,
  SIMD_SSE2,
  SIMD_AVX2,
  SIMD_AVX512,
  SIMD_NEON,
  SIMD_TIER_COUNT
} SimdTier;

// NULL if this CPU, operating system or build lacks the tier. SIMD_AUTO gives the best there is.
const Kernels *simd_kernels(SimdTier tier);
