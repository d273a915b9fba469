// The kernels that reduce each of many rows to a number. Their results are `restrict`, which lets
// the compiler keep the sets in registers.
#pragma once

#include "simd/lanes.h"

enum { ALL_FLAGS = ONE_IN_ON | ZERO_IN_ON | ONE_IN_OFF | ZERO_IN_OFF };

INLINE unsigned classify_span(Source a, const Word *on, const Word *off, size_t start,
                              size_t words) {
  Lanes one_in_on = {0}, zero_in_on = {0}, one_in_off = {0}, zero_in_off = {0};
  EACH_IN_ROW(w, words) {
    Lanes x = fetch(a, start + w), in_on = load(on + start + w), in_off = load(off + start + w);
    one_in_on |= x & in_on;
    zero_in_on |= ~x & in_on;
    one_in_off |= x & in_off;
    zero_in_off |= ~x & in_off;
  }
  return lanes_nonzero4(one_in_on, zero_in_on, one_in_off, zero_in_off);
}

INLINE void classify_rows(Matrix matrix, const uint32_t *operands, size_t count, const Word *on,
                          const Word *off, uint8_t *restrict flags) {
  for (size_t i = 0; i < count; i++) {
    Source a = source_of(matrix, operands[i]);
    unsigned seen = 0;
    for (size_t start = 0; start < matrix.words && seen != ALL_FLAGS; start += SPAN_WORDS)
      seen |= classify_span(a, on, off, start, span_at(matrix, start));
    flags[i] = (uint8_t)seen;
  }
}

KERNEL void classify(Matrix matrix, const uint32_t *operands, size_t count, const Word *on,
                     const Word *off, uint8_t *restrict flags) {
  BY_WIDTH(classify_rows, matrix, operands, count, on, off, flags);
}

// A span adds at most 8 * SPAN_WORDS to a byte, so the counts share words until its end.
INLINE uint32_t count_both(Matrix matrix, Source a, Source b, const Word *set) {
  const Word low_bytes = 0x00ff00ff00ff00ff, add_quarters = 0x0001000100010001;
  uint32_t ones = 0;
  for (size_t start = 0; start < matrix.words; start += SPAN_WORDS) {
    size_t words = span_at(matrix, start);
    Lanes counts = {0};
    EACH_IN_ROW(w, words) {
      counts += lanes_byte_ones(fetch(a, start + w) & fetch(b, start + w) & load(set + start + w));
    }
    Word bytes = lanes_sum(counts);
    ones += (uint32_t)(((bytes & low_bytes) + (bytes >> 8 & low_bytes)) * add_quarters >> 48);
  }
  return ones;
}

INLINE void count_rows(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                       uint32_t *restrict ones) {
  for (size_t i = 0; i < count; i++) {
    Source a = source_of(matrix, operands[i]);
    ones[i] = count_both(matrix, a, a, set);
  }
}

KERNEL void count_operands(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                           uint32_t *restrict ones) {
  BY_WIDTH(count_rows, matrix, operands, count, set, ones);
}

INLINE void count_row_pairs(Matrix matrix, const OperandPair *pairs, size_t count, const Word *set,
                            uint32_t *restrict ones) {
  for (size_t i = 0; i < count; i++)
    ones[i] = count_both(matrix, source_of(matrix, pairs[i].a), source_of(matrix, pairs[i].b), set);
}

KERNEL void count_pairs(Matrix matrix, const OperandPair *pairs, size_t count, const Word *set,
                        uint32_t *restrict ones) {
  BY_WIDTH(count_row_pairs, matrix, pairs, count, set, ones);
}
