// The kernels that look for the supports of a function.
#pragma once

#include "simd/lanes.h"

enum { LOW_OPERANDS = 2, LOW_MINTERMS = 4, MOST_HIGH_MINTERMS = 1 << (SIMD_MAX_PROJECTED - 2) };

// Four minterms are tested at once, for up to two blocks of the row.
INLINE void project_span(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                         size_t start, size_t words, Word *table) {
  enum { MOST_VECTORS = SPAN_WORDS / LANE_WORDS };
  Lanes low[LOW_MINTERMS][MOST_VECTORS], high[MOST_HIGH_MINTERMS][MOST_VECTORS];
  size_t vectors = words / LANE_WORDS, minterms = 1;
  for (size_t v = 0, w = start; v < vectors; v++, w += LANE_WORDS) {
    Lanes a = count > 0 ? fetch(source_of(matrix, operands[0]), w) : splat(0);
    Lanes b = count > 1 ? fetch(source_of(matrix, operands[1]), w) : splat(0);
    low[0][v] = ~(a | b);
    low[1][v] = a & ~b;
    low[2][v] = ~a & b;
    low[3][v] = a & b;
    high[0][v] = load(set + w);
  }
  for (size_t i = LOW_OPERANDS; i < count; i++, minterms *= 2)
    for (size_t v = 0; v < vectors; v++) {
      Lanes x = fetch(source_of(matrix, operands[i]), start + v * LANE_WORDS);
      for (size_t m = 0; m < minterms; m++) {
        high[minterms + m][v] = high[m][v] & x;
        high[m][v] &= ~x;
      }
    }
  for (size_t m = 0; m < minterms; m++) {
    Lanes a = {0}, b = {0}, c = {0}, d = {0};
    _Pragma("GCC unroll 4") for (size_t v = 0; v < vectors; v++) {
      a |= high[m][v] & low[0][v];
      b |= high[m][v] & low[1][v];
      c |= high[m][v] & low[2][v];
      d |= high[m][v] & low[3][v];
    }
    table[m * LOW_MINTERMS / WORD_BITS] |= (Word)lanes_nonzero4(a, b, c, d)
                                           << m * LOW_MINTERMS % WORD_BITS;
  }
}

KERNEL void project(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                    Word *table) {
  for (size_t word = 0; word * WORD_BITS < (size_t)1 << count; word++)
    table[word] = 0;
  size_t start = 0;
  for (; start + SPAN_WORDS <= matrix.words; start += SPAN_WORDS)
    project_span(matrix, operands, count, set, start, SPAN_WORDS, table);
  if (start < matrix.words)
    project_span(matrix, operands, count, set, start, SIMD_BLOCK_WORDS, table);
}

KERNEL void narrow(Matrix matrix, const uint32_t *operands, size_t count, const Word *sets,
                   Word *out, Word summaries[2]) {
  enum { ALL_LANES = (1 << LANE_WORDS) - 1 };
  Word first_summary = 0, second_summary = 0;
  for (size_t w = 0; w < matrix.words; w += LANE_WORDS) {
    Lanes all = splat(~(Word)0);
    for (size_t i = 0; i < count; i++)
      all &= fetch(source_of(matrix, operands[i]), w);
    Lanes first = all & load(sets + w), second = all & load(sets + matrix.words + w);
    store(out + w, first);
    store(out + matrix.words + w, second);
    first_summary |= (Word)(lanes_zero(first) ^ ALL_LANES) << w % WORD_BITS;
    second_summary |= (Word)(lanes_zero(second) ^ ALL_LANES) << w % WORD_BITS;
  }
  summaries[0] = first_summary;
  summaries[1] = second_summary;
}

KERNEL void tell_apart(const Word *a, unsigned bit_a, const Word *b, unsigned bit_b, Word *masks,
                       size_t count) {
  for (size_t w = 0; w < count; w += LANE_WORDS)
    store(masks + w, load(masks + w) << 1 | ((load(a + w) >> bit_a ^ load(b + w) >> bit_b) & 1));
}

KERNEL size_t find_word(const Word *words, size_t from, size_t end, Word value, Word care) {
  unsigned wanted = ~0U << from % SIMD_BLOCK_WORDS;
  for (size_t start = from - from % SIMD_BLOCK_WORDS; start < end; start += SIMD_BLOCK_WORDS) {
    unsigned found = 0;
    EACH_IN_BLOCK(w, start) {
      found |= lanes_zero((load(words + w) ^ value) & care) << (w - start);
    }
    if (found & wanted) {
      size_t index = start + (size_t)__builtin_ctz(found & wanted);
      return index < end ? index : end;
    }
    wanted = ~0U;
  }
  return end;
}
