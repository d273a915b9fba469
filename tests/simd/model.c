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

const Kernels model_kernels = {
    "model",        simulate,    simulate_list,  intersect,   subtract, exchange,   classify,
    count_operands, count_pairs, disjoint_pairs, equal_pairs, project,  tell_apart, find_word,
};
