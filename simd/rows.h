// The kernels that write rows.
#pragma once

#include "simd/lanes.h"

enum {
  // A matrix past this many words (1 MiB) has left the second-level cache of most CPUs.
  PREFETCH_FROM_WORDS = 1 << 17,
  // Enough gates to cover a trip to memory; 32 to 64 do alike.
  PREFETCH_DISTANCE = 48,
};

INLINE void simulate_row(Matrix matrix, const uint32_t *operands, size_t row) {
  Source a = source_of(matrix, operands[2 * row]), b = source_of(matrix, operands[2 * row + 1]);
  Word *out = matrix_row(matrix, row);
  EACH_IN_ROW(w, matrix.words) {
    store(out + w, fetch(a, w) & fetch(b, w));
  }
}

// The hardware follows a wide row by itself once its start has been asked for.
INLINE void prefetch_row(Matrix matrix, size_t row) {
  __builtin_prefetch(matrix_row(matrix, row));
  if (matrix.words > SIMD_BLOCK_WORDS)
    __builtin_prefetch(matrix_row(matrix, row) + SIMD_BLOCK_WORDS);
}

INLINE void simulate_range(Matrix matrix, const uint32_t *operands, size_t first, size_t end) {
  size_t row = first;
  if (end * matrix.words > PREFETCH_FROM_WORDS) {
    for (; row + PREFETCH_DISTANCE < end; row++) {
      size_t ahead = row + PREFETCH_DISTANCE;
      prefetch_row(matrix, operands[2 * ahead] >> 1);
      prefetch_row(matrix, operands[2 * ahead + 1] >> 1);
      prefetch_row(matrix, ahead);
      simulate_row(matrix, operands, row);
    }
  }
  for (; row < end; row++)
    simulate_row(matrix, operands, row);
}

KERNEL void simulate(Matrix matrix, const uint32_t *operands, size_t first, size_t end) {
  BY_WIDTH(simulate_range, matrix, operands, first, end);
}

INLINE void simulate_rows(Matrix matrix, const uint32_t *operands, const uint32_t *rows,
                          size_t count) {
  for (size_t i = 0; i < count; i++)
    simulate_row(matrix, operands, rows[i]);
}

KERNEL void simulate_list(Matrix matrix, const uint32_t *operands, const uint32_t *rows,
                          size_t count) {
  BY_WIDTH(simulate_rows, matrix, operands, rows, count);
}

INLINE bool intersect_row(Matrix matrix, uint32_t operand, const Word *set, Word *out) {
  Source a = source_of(matrix, operand);
  Lanes left = {0};
  EACH_IN_ROW(w, matrix.words) {
    Lanes x = load(set + w) & fetch(a, w);
    store(out + w, x);
    left |= x;
  }
  return any(left);
}

KERNEL bool intersect(Matrix matrix, uint32_t operand, const Word *set, Word *out) {
  return BY_WIDTH(intersect_row, matrix, operand, set, out);
}

INLINE bool subtract_row(Matrix matrix, OperandPair pair, const Word *set, Word *out) {
  Source a = source_of(matrix, pair.a), b = source_of(matrix, pair.b);
  Lanes left = {0};
  EACH_IN_ROW(w, matrix.words) {
    Lanes x = load(set + w) & ~(fetch(a, w) & fetch(b, w));
    store(out + w, x);
    left |= x;
  }
  return any(left);
}

KERNEL bool subtract(Matrix matrix, OperandPair pair, const Word *set, Word *out) {
  return BY_WIDTH(subtract_row, matrix, pair, set, out);
}

INLINE void exchange_rows(Matrix matrix, uint32_t operand, const Word *on, const Word *off,
                          Word *out) {
  Source a = source_of(matrix, operand);
  EACH_IN_ROW(w, matrix.words) {
    Lanes x = load(on + w), y = load(off + w), moved = (x ^ y) & fetch(a, w);
    store(out + w, x ^ moved);
    store(out + matrix.words + w, y ^ moved);
  }
}

KERNEL void exchange(Matrix matrix, uint32_t operand, const Word *on, const Word *off, Word *out) {
  BY_WIDTH(exchange_rows, matrix, operand, on, off, out);
}
