// What the kernels ask of an instruction set. Its file defines TIER_TABLE, TIER_NAME, TIER_TARGET
// and two vectors on which C's operators work, Lanes of words and Halves of 32-bit numbers;
// includes this header; defines the functions declared here; and includes kernels.h. It may also
// bring its own halves_pick and halves_pack; see cuts.h.
#pragma once

#include "simd/simd.h"

#define KERNEL static TIER_TARGET
#define INLINE static inline __attribute__((always_inline, unused)) TIER_TARGET

// Bit i is set if word i is zero.
INLINE unsigned lanes_zero(Lanes x);
// Bits 0 to 3 say whether a to d have any bit set.
INLINE unsigned lanes_nonzero4(Lanes a, Lanes b, Lanes c, Lanes d);
INLINE Word lanes_sum(Lanes x);
// Replaces each byte by the number of its ones.
INLINE Lanes lanes_byte_ones(Lanes x);
// Bit i is set if number i is. Each is 0 or all ones.
INLINE unsigned halves_bits(Halves x);

enum {
  LANE_WORDS = sizeof(Lanes) * 8 / WORD_BITS,
  // Rows of up to this many words are handled without a branch. Wider ones go span by span.
  SPAN_WORDS = 2 * SIMD_BLOCK_WORDS,
};

#define LOW_NIBBLES 0x0f0f0f0f0f0f0f0fU
#define NIBBLE_ONES 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4

// Steps `w` through the words of one block, or of a row, in straight-line code for each block.
// NOLINTBEGIN(bugprone-macro-parentheses): `w` is declared here.
#define EACH_IN_BLOCK(w, start)                                                                    \
  _Pragma("GCC unroll 8") for (size_t lane = 0, w = (start); lane < SIMD_BLOCK_WORDS;              \
                               lane += LANE_WORDS, w += LANE_WORDS)
#define EACH_IN_ROW(w, words)                                                                      \
  _Pragma("GCC unroll 2") for (size_t block = 0; block < (words); block += SIMD_BLOCK_WORDS)       \
      EACH_IN_BLOCK(w, block)
// NOLINTEND(bugprone-macro-parentheses)

// Calls an INLINE function so that the compiler knows the two usual widths as constants.
#define BY_WIDTH(function, matrix, ...)                                                            \
  ((matrix).words == SIMD_BLOCK_WORDS                                                              \
       ? function((Matrix){(matrix).rows, SIMD_BLOCK_WORDS}, __VA_ARGS__)                          \
   : (matrix).words == SPAN_WORDS ? function((Matrix){(matrix).rows, SPAN_WORDS}, __VA_ARGS__)     \
                                  : function(matrix, __VA_ARGS__))

INLINE Lanes load(const Word *words) {
  return *(const Lanes *)words;
}

INLINE void store(Word *words, Lanes x) {
  *(Lanes *)words = x;
}

INLINE Lanes splat(Word word) {
  return (Lanes){0} + word;
}

INLINE bool any(Lanes x) {
  return lanes_zero(x) != (1U << LANE_WORDS) - 1;
}

INLINE Lanes byte_ones_by_shifts(Lanes x) {
  x -= x >> 1 & 0x5555555555555555U;
  x = (x & 0x3333333333333333U) + (x >> 2 & 0x3333333333333333U);
  return (x + (x >> 4)) & LOW_NIBBLES;
}

// A broadcast from memory is a plain load, while one from a register takes a vector unit.
INLINE Lanes polarity(uint32_t operand) {
  static const Word masks[2] = {0, ~(Word)0};
  return splat(masks[operand & 1]);
}

// An operand, ready to be read.
typedef struct {
  const Word *row;
  Lanes flip;
} Source;

INLINE Source source_of(Matrix matrix, uint32_t operand) {
  return (Source){matrix_row(matrix, operand >> 1), polarity(operand)};
}

INLINE Lanes fetch(Source source, size_t word) {
  return load(source.row + word) ^ source.flip;
}

INLINE size_t span_at(Matrix matrix, size_t start) {
  return matrix.words - start < SPAN_WORDS ? SIMD_BLOCK_WORDS : SPAN_WORDS;
}
