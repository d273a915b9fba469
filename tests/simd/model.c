#include "model.h"

static size_t bits_in(Matrix matrix) {
  return matrix.words * WORD_BITS;
}

static bool get(const Word *row, size_t bit) {
  return row[bit / WORD_BITS] >> bit % WORD_BITS & 1;
}

static bool put(Word *row, size_t bit, bool value) {
  if (get(row, bit) != value)
    row[bit / WORD_BITS] ^= (Word)1 << bit % WORD_BITS;
  return value;
}

static bool value_of(Matrix matrix, uint32_t operand, size_t bit) {
  return get(matrix_row(matrix, operand / 2), bit) != operand % 2;
}

static bool both(Matrix matrix, OperandPair pair, size_t bit) {
  return value_of(matrix, pair.a, bit) && value_of(matrix, pair.b, bit);
}

static bool differ(Matrix matrix, OperandPair pair, size_t bit) {
  return value_of(matrix, pair.a, bit) != value_of(matrix, pair.b, bit);
}

static void simulate(Matrix matrix, const uint32_t *operands, size_t first, size_t end) {
  for (size_t row = first; row < end; row++) {
    OperandPair pair = {operands[2 * row], operands[2 * row + 1]};
    for (size_t bit = 0; bit < bits_in(matrix); bit++)
      put(matrix_row(matrix, row), bit, both(matrix, pair, bit));
  }
}

static void simulate_list(Matrix matrix, const uint32_t *operands, const uint32_t *rows,
                          size_t count) {
  for (size_t i = 0; i < count; i++)
    simulate(matrix, operands, rows[i], rows[i] + 1);
}

static bool intersect(Matrix matrix, uint32_t operand, const Word *set, Word *out) {
  bool left = false;
  for (size_t bit = 0; bit < bits_in(matrix); bit++)
    left |= put(out, bit, get(set, bit) && value_of(matrix, operand, bit));
  return left;
}

static bool subtract(Matrix matrix, OperandPair pair, const Word *set, Word *out) {
  bool left = false;
  for (size_t bit = 0; bit < bits_in(matrix); bit++)
    left |= put(out, bit, get(set, bit) && !both(matrix, pair, bit));
  return left;
}

static void exchange(Matrix matrix, uint32_t operand, const Word *on, const Word *off, Word *out) {
  for (size_t bit = 0; bit < bits_in(matrix); bit++) {
    bool exchanged = value_of(matrix, operand, bit);
    put(out, bit, get(exchanged ? off : on, bit));
    put(out + matrix.words, bit, get(exchanged ? on : off, bit));
  }
}

static void classify(Matrix matrix, const uint32_t *operands, size_t count, const Word *on,
                     const Word *off, uint8_t *flags) {
  for (size_t i = 0; i < count; i++) {
    flags[i] = 0;
    for (size_t bit = 0; bit < bits_in(matrix); bit++) {
      bool value = value_of(matrix, operands[i], bit);
      if (get(on, bit))
        flags[i] |= value ? ONE_IN_ON : ZERO_IN_ON;
      if (get(off, bit))
        flags[i] |= value ? ONE_IN_OFF : ZERO_IN_OFF;
    }
  }
}

static void count_pairs(Matrix matrix, const OperandPair *pairs, size_t count, const Word *set,
                        uint32_t *ones) {
  for (size_t i = 0; i < count; i++) {
    ones[i] = 0;
    for (size_t bit = 0; bit < bits_in(matrix); bit++)
      ones[i] += get(set, bit) && both(matrix, pairs[i], bit);
  }
}

static void count_operands(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                           uint32_t *ones) {
  for (size_t i = 0; i < count; i++)
    count_pairs(matrix, &(OperandPair){operands[i], operands[i]}, 1, set, &ones[i]);
}

typedef bool (*Relation)(Matrix, OperandPair, size_t bit);

static bool never(Matrix matrix, Relation relation, OperandPair pair, const Word *set) {
  for (size_t bit = 0; bit < bits_in(matrix); bit++)
    if (get(set, bit) && relation(matrix, pair, bit))
      return false;
  return true;
}

static size_t search(Matrix matrix, Relation relation, const uint32_t *operands, size_t count,
                     const Word *set, OperandPair *pairs, size_t limit) {
  size_t found = 0;
  for (size_t j = 1; j < count; j++) {
    for (size_t i = 0; i < j && found < limit; i++) {
      OperandPair pair = {operands[i], operands[j]}, opposite = {pair.a, pair.b ^ 1};
      if (pair.a / 2 == pair.b / 2)
        continue;
      if (never(matrix, relation, pair, set))
        pairs[found++] = pair;
      else if (relation == differ && never(matrix, relation, opposite, set))
        pairs[found++] = opposite;
    }
  }
  return found;
}

static size_t disjoint_pairs(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                             OperandPair *pairs, size_t limit) {
  return search(matrix, both, operands, count, set, pairs, limit);
}

static size_t equal_pairs(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                          OperandPair *pairs, size_t limit) {
  return search(matrix, differ, operands, count, set, pairs, limit);
}

static void project(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                    Word *table) {
  for (size_t word = 0; word * WORD_BITS < (size_t)1 << count; word++)
    table[word] = 0;
  for (size_t bit = 0; bit < matrix.words * WORD_BITS; bit++) {
    size_t minterm = 0;
    for (size_t i = 0; i < count; i++)
      minterm |=
          ((matrix_row(matrix, operands[i] / 2)[bit / WORD_BITS] >> bit % WORD_BITS ^ operands[i]) &
           1)
          << i;
    table[minterm / WORD_BITS] |= (set[bit / WORD_BITS] >> bit % WORD_BITS & 1)
                                  << minterm % WORD_BITS;
  }
}

static void tell_apart(const Word *a, unsigned bit_a, const Word *b, unsigned bit_b, Word *masks,
                       size_t count) {
  for (size_t i = 0; i < count; i++)
    masks[i] = 2 * masks[i] + ((a[i] >> bit_a & 1) != (b[i] >> bit_b & 1));
}

static size_t find_word(const Word *words, size_t from, size_t end, Word value, Word care) {
  while (from < end && (words[from] & care) != (value & care))
    from++;
  return from;
}

typedef struct {
  uint32_t rows[CUT_ROWS];
} ModelCut;

static int place_in(const ModelCut *cut, uint32_t leaf) {
  for (int place = 0; place < CUT_LEAVES; place++)
    if (cut->rows[place] == leaf)
      return place;
  return -1;
}

static bool is_within(const ModelCut *part, const ModelCut *whole) {
  for (int place = 0; place < CUT_LEAVES; place++)
    if (part->rows[place] != NO_LEAF && place_in(whole, part->rows[place]) < 0)
      return false;
  return true;
}

static ModelCut cut_of(CutList list, uint32_t index) {
  ModelCut cut;
  for (int row = 0; row < CUT_ROWS; row++)
    cut.rows[row] = cut_row(list, row)[index] ^ (row == CUT_TABLE ? list.flip : 0);
  return cut;
}

static uint32_t value_in(const ModelCut *part, const ModelCut *whole, uint32_t minterm) {
  uint32_t own = 0;
  for (int place = 0; place < CUT_LEAVES && part->rows[place] != NO_LEAF; place++)
    own |= (minterm >> place_in(whole, part->rows[place]) & 1) << place;
  return part->rows[CUT_TABLE] >> own & 1;
}

static bool unite(const ModelCut pair[2], ModelCut *cut) {
  *cut = (ModelCut){{NO_LEAF, NO_LEAF, NO_LEAF, NO_LEAF,
                     pair[0].rows[CUT_SUMMARY] | pair[1].rows[CUT_SUMMARY], 0}};
  for (int place = 0; place < CUT_LEAVES; place++)
    for (int i = 0; i < 2 * CUT_LEAVES; i++) {
      uint32_t leaf = pair[i % 2].rows[i / 2];
      if (leaf < cut->rows[place] && (!place || leaf > cut->rows[place - 1]))
        cut->rows[place] = leaf;
    }
  if (!is_within(&pair[0], cut) || !is_within(&pair[1], cut))
    return false;
  for (uint32_t minterm = 0; minterm < 1 << CUT_LEAVES; minterm++)
    cut->rows[CUT_TABLE] |= (value_in(&pair[0], cut, minterm) & value_in(&pair[1], cut, minterm))
                            << minterm;
  return true;
}

static uint32_t merge_cuts(const CutList fanins[2], uint32_t gate, uint32_t *out) {
  ModelCut unions[SIMD_MAX_CUTS];
  uint32_t pairs = 0, united = 0, kept[SIMD_MAX_CUTS], count = 1;
  for (uint32_t i = 0; i < fanins[0].count * fanins[1].count && pairs < SIMD_MAX_CUTS; i++) {
    ModelCut pair[] = {cut_of(fanins[0], i / fanins[1].count),
                       cut_of(fanins[1], i % fanins[1].count)};
    if (__builtin_popcount(pair[0].rows[CUT_SUMMARY] | pair[1].rows[CUT_SUMMARY]) > CUT_LEAVES)
      continue;
    pairs++;
    united += unite(pair, &unions[united]);
  }
  for (uint32_t i = 0; i < united && count < SIMD_MAX_CUTS; i++) {
    bool redundant = false;
    for (uint32_t j = 0; j < united; j++)
      redundant |=
          is_within(&unions[j], &unions[i]) && (j < i || !is_within(&unions[i], &unions[j]));
    if (!redundant)
      kept[count++] = i;
  }
  for (int row = 0; row < CUT_ROWS; row++)
    for (uint32_t i = 0; i < count; i++)
      *out++ = i ? unions[kept[i]].rows[row] : trivial_cut(gate, row);
  return count;
}

static uint32_t unite_cuts(const CutQuery *query, const CutColumns *others, size_t count,
                           CutColumns *unions) {
  uint32_t wanted = 0;
  for (size_t i = 0; i < count; i++) {
    int64_t arrival = (int64_t)others->arrivals[i], flow = (int64_t)others->flows[i];
    arrival = arrival < query->arrival ? query->arrival : arrival;
    for (int leaf = 0; leaf < WORD_BITS; leaf++)
      flow += (query->leaves & ~others->leaves[i]) >> leaf & 1 ? query->leaf_flows[leaf] : 0;
    unions->leaves[i] = query->leaves | others->leaves[i];
    unions->arrivals[i] = (Word)arrival;
    unions->flows[i] = (Word)flow;
    if ((uint32_t)__builtin_popcountll(unions->leaves[i]) <= query->most_leaves &&
        (arrival < query->too_late || flow < query->too_large))
      wanted |= 1U << i;
  }
  return wanted;
}

static void narrow(Matrix matrix, const uint32_t *operands, size_t count, const Word *sets,
                   Word *out, Word summaries[2]) {
  summaries[0] = summaries[1] = 0;
  for (size_t w = 0; w < 2 * matrix.words; w++) {
    out[w] = sets[w];
    for (size_t i = 0; i < count; i++)
      out[w] &= matrix_row(matrix, operands[i] / 2)[w % matrix.words] ^ -(Word)(operands[i] % 2);
    summaries[w / matrix.words] |= (Word)(out[w] != 0) << w % matrix.words % WORD_BITS;
  }
}

const Kernels model_kernels = {
    "model",    simulate,       simulate_list, intersect,      subtract,    exchange,
    classify,   count_operands, count_pairs,   disjoint_pairs, equal_pairs, project,
    tell_apart, find_word,      merge_cuts,    unite_cuts,     narrow,
};
