// The pair searches. Up to 64 bits of the set are sampled, no two at the same place in their words,
// so that an operand's sampled bits add up to one word, its digest. Digests are compared a vector
// at a time, and only the pairs that pass have their rows read.
#pragma once

#include "simd/lanes.h"

typedef enum { FIND_DISJOINT, FIND_EQUAL } PairKind;

enum { SAMPLE_BLOCKS = 4 }; // of a wide row; more would cost more than they filter

typedef struct {
  _Alignas(sizeof(Lanes)) Word masks[SAMPLE_BLOCKS * SIMD_BLOCK_WORDS];
  size_t starts[SAMPLE_BLOCKS], blocks;
  Word taken; // the union of the masks
} Sample;

INLINE void take_sample(Matrix matrix, const Word *set, Sample *sample) {
  size_t blocks = 0;
  for (size_t start = 0; start < matrix.words && blocks < SAMPLE_BLOCKS;
       start += SIMD_BLOCK_WORDS) {
    Lanes bits = {0};
    EACH_IN_BLOCK(w, start) {
      bits |= load(set + w);
    }
    sample->starts[blocks] = start;
    blocks += matrix.words <= SPAN_WORDS || any(bits);
  }
  // One word of a truth table holds some variables constant. So each word of a block first gets an
  // eighth of the places, scattered in a way that follows no variable, and the rest go to any word.
  // Each share is the one before, with every byte rotated by a bit.
  static _Alignas(sizeof(Lanes)) const Word shares[SIMD_BLOCK_WORDS] = {
      0x0420800210400108, 0x0840010420800210, 0x1080020840010420, 0x2001041080020840,
      0x4002082001041080, 0x8004104002082001, 0x0108208004104002, 0x0210400108208004};
  Word taken = 0;
  for (size_t b = 0; b < blocks; b++) {
    Lanes all = {0};
    EACH_IN_BLOCK(w, 0) {
      Lanes bits = load(set + sample->starts[b] + w) & load(shares + w) & ~splat(taken);
      store(sample->masks + b * SIMD_BLOCK_WORDS + w, bits);
      all |= bits;
    }
    taken |= lanes_sum(all);
  }
  for (size_t b = 0; b < blocks; b++) {
    for (size_t w = 0; w < SIMD_BLOCK_WORDS; w++) {
      Word bits = set[sample->starts[b] + w];
      sample->masks[b * SIMD_BLOCK_WORDS + w] |= bits & ~taken;
      taken |= bits;
    }
  }
  sample->blocks = blocks;
  sample->taken = taken;
}

INLINE Word digest_of(Matrix matrix, uint32_t operand, const Sample *sample) {
  const Word *row = matrix_row(matrix, operand >> 1);
  Lanes bits = {0};
  if (matrix.words <= SPAN_WORDS) {
    EACH_IN_ROW(w, matrix.words) {
      bits |= load(row + w) & load(sample->masks + w);
    }
  } else {
    for (size_t b = 0; b < sample->blocks; b++) {
      EACH_IN_BLOCK(w, 0) {
        bits |= load(row + sample->starts[b] + w) & load(sample->masks + b * SIMD_BLOCK_WORDS + w);
      }
    }
  }
  return lanes_sum(bits) ^ (sample->taken & -(Word)(operand & 1));
}

// The bits that speak against a pair.
INLINE Lanes clash(PairKind kind, Lanes a, Lanes b) {
  return kind == FIND_DISJOINT ? a & b : a ^ b;
}

// Bit i is set if digests[i] does not clash with `digest`. `count` is from 1 to WORD_BITS.
INLINE Word filter(PairKind kind, const Word *digests, size_t count, Word digest) {
  Word passed = 0;
  for (size_t start = 0; start < count; start += SIMD_BLOCK_WORDS) {
    unsigned bits = 0;
    EACH_IN_BLOCK(w, 0) {
      bits |= lanes_zero(clash(kind, load(digests + start + w), splat(digest))) << w;
    }
    passed |= (Word)bits << start;
  }
  return passed & ~(Word)0 >> (WORD_BITS - count);
}

// The last span has no branch on the data.
INLINE bool confirm(Matrix matrix, PairKind kind, OperandPair pair, const Word *set) {
  Source a = source_of(matrix, pair.a), b = source_of(matrix, pair.b);
  for (size_t start = 0;; start += SPAN_WORDS) {
    size_t words = span_at(matrix, start);
    Lanes bits = {0};
    EACH_IN_ROW(w, words) {
      bits |= clash(kind, fetch(a, start + w), fetch(b, start + w)) & load(set + start + w);
    }
    if (start + words == matrix.words || any(bits))
      return !any(bits);
  }
}

// Few operands are compared sooner than they are digested.
enum { MOST_UNDIGESTED = 3 + LANE_WORDS };

// The first word that is not 0, or else the last.
INLINE size_t first_word(Matrix matrix, const Word *set) {
  size_t word = 0;
  while (word + 1 < matrix.words && !set[word])
    word++;
  return word;
}

INLINE size_t try_all_pairs(Matrix matrix, PairKind kind, const uint32_t *operands, size_t count,
                            const Word *set, OperandPair *restrict pairs, size_t limit) {
  size_t found = 0, word = kind == FIND_EQUAL ? first_word(matrix, set) : 0;
  Word bit = set[word] & -set[word];
  for (size_t j = 1; j < count; j++)
    for (size_t i = 0; i < j; i++) {
      OperandPair pair = {operands[i], operands[j]};
      if (kind == FIND_EQUAL)
        pair.b ^= ((matrix_row(matrix, pair.a >> 1)[word] ^ matrix_row(matrix, pair.b >> 1)[word] ^
                    -(Word)((pair.a ^ pair.b) & 1)) &
                   bit) != 0;
      pairs[found] = pair;
      found += (size_t)((pair.a ^ pair.b) > 1) & confirm(matrix, kind, pair, set);
      if (found == limit)
        return found;
    }
  return found;
}

INLINE size_t find_pairs(Matrix matrix, PairKind kind, const uint32_t *operands, size_t count,
                         const Word *set, OperandPair *restrict pairs, size_t limit) {
  if (count < 2 || !limit)
    return 0;
  if (count <= MOST_UNDIGESTED)
    return try_all_pairs(matrix, kind, operands, count, set, pairs, limit);
  Sample sample;
  take_sample(matrix, set, &sample);
  _Alignas(sizeof(Lanes)) Word digests[SIMD_MAX_PAIR_OPERANDS + SIMD_BLOCK_WORDS];
  bool flipped[SIMD_MAX_PAIR_OPERANDS];
  for (size_t i = 0; i < count; i++) {
    digests[i] = digest_of(matrix, operands[i], &sample);
    if (kind == FIND_EQUAL) { // Opposite operands become equal once all are 0 in one sampled bit.
      flipped[i] = digests[i] & sample.taken & -sample.taken;
      digests[i] ^= sample.taken & -(Word)flipped[i];
    }
  }
  for (size_t i = 0; i < SIMD_BLOCK_WORDS; i++)
    digests[count + i] = 0; // `filter` reads whole blocks
  size_t found = 0;
  for (size_t j = 1; j < count; j++) {
    for (size_t base = 0; base < j; base += WORD_BITS) {
      size_t others = j - base < WORD_BITS ? j - base : WORD_BITS;
      for (Word left = filter(kind, digests + base, others, digests[j]); left; left &= left - 1) {
        size_t i = base + (size_t)__builtin_ctzll(left);
        OperandPair pair = {operands[i], operands[j]};
        if (kind == FIND_EQUAL)
          pair.b ^= flipped[i] != flipped[j];
        // Stored first and counted if it holds: a branch here is too often mispredicted.
        pairs[found] = pair;
        found += (size_t)((pair.a ^ pair.b) > 1) & confirm(matrix, kind, pair, set);
        if (found == limit)
          return found;
      }
    }
  }
  return found;
}

KERNEL size_t disjoint_pairs(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                             OperandPair *restrict pairs, size_t limit) {
  return BY_WIDTH(find_pairs, matrix, FIND_DISJOINT, operands, count, set, pairs, limit);
}

KERNEL size_t equal_pairs(Matrix matrix, const uint32_t *operands, size_t count, const Word *set,
                          OperandPair *restrict pairs, size_t limit) {
  return BY_WIDTH(find_pairs, matrix, FIND_EQUAL, operands, count, set, pairs, limit);
}
