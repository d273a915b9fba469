#include "simd/tiers.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define TIER_TABLE avx2_kernels
#define TIER_NAME "avx2"
#define TIER_TARGET __attribute__((target("avx2")))
typedef Word Lanes __attribute__((vector_size(32)));
typedef uint32_t Halves __attribute__((vector_size(32)));
#include "simd/lanes.h"

INLINE unsigned lanes_zero(Lanes x) {
  return (unsigned)_mm256_movemask_pd((__m256d)(x == 0));
}

// Packing saturates, so what was not zero stays so. Each argument ends in 32 bits of each half.
INLINE unsigned lanes_nonzero4(Lanes a, Lanes b, Lanes c, Lanes d) {
  __m256i packed = _mm256_packs_epi16(_mm256_packs_epi32((__m256i)a, (__m256i)b),
                                      _mm256_packs_epi32((__m256i)c, (__m256i)d));
  __m128i both = _mm256_castsi256_si128(packed) | _mm256_extracti128_si256(packed, 1);
  return (unsigned)_mm_movemask_ps((__m128)_mm_cmpeq_epi32(both, _mm_setzero_si128())) ^ 15;
}

INLINE Word lanes_sum(Lanes x) {
  __m128i sum =
      _mm_add_epi64(_mm256_castsi256_si128((__m256i)x), _mm256_extracti128_si256((__m256i)x, 1));
  return (Word)_mm_cvtsi128_si64(_mm_add_epi64(sum, _mm_unpackhi_epi64(sum, sum)));
}

INLINE Lanes lanes_byte_ones(Lanes x) {
  __m256i table = _mm256_broadcastsi128_si256(_mm_setr_epi8(NIBBLE_ONES));
  return (Lanes)_mm256_shuffle_epi8(table, (__m256i)(x & LOW_NIBBLES)) +
         (Lanes)_mm256_shuffle_epi8(table, (__m256i)(x >> 4 & LOW_NIBBLES));
}

INLINE unsigned halves_bits(Halves x) {
  return (unsigned)_mm256_movemask_ps((__m256)x);
}

#define TIER_PICKS
INLINE Halves halves_pick(const uint32_t *numbers, Halves places) {
  const __m256i *rows = (const __m256i *)numbers;
  return (Halves)_mm256_blendv_ps(
      (__m256)_mm256_permutevar8x32_epi32(_mm256_loadu_si256(rows), (__m256i)places),
      (__m256)_mm256_permutevar8x32_epi32(_mm256_loadu_si256(rows + 1), (__m256i)places),
      (__m256)(places << 28));
}

#include "simd/kernels.h"
#endif
