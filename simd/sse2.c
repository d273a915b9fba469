#include "simd/tiers.h"

#if defined(__x86_64__)
#include <emmintrin.h>

#define TIER_TABLE sse2_kernels
#define TIER_NAME "sse2"
#define TIER_TARGET
typedef Word Lanes __attribute__((vector_size(16)));
typedef uint32_t Halves __attribute__((vector_size(16)));
#include "simd/lanes.h"

INLINE unsigned lanes_zero(Lanes x) {
  __m128i halves = _mm_cmpeq_epi32((__m128i)x, _mm_setzero_si128());
  __m128i swapped = _mm_shuffle_epi32(halves, _MM_SHUFFLE(2, 3, 0, 1));
  return (unsigned)_mm_movemask_pd(_mm_castsi128_pd(halves & swapped));
}

// Packing saturates, so what was not zero stays so, and each argument ends in 32 bits of its own.
INLINE unsigned lanes_nonzero4(Lanes a, Lanes b, Lanes c, Lanes d) {
  __m128i packed = _mm_packs_epi16(_mm_packs_epi32((__m128i)a, (__m128i)b),
                                   _mm_packs_epi32((__m128i)c, (__m128i)d));
  __m128i zero = _mm_cmpeq_epi32(packed, _mm_setzero_si128());
  return (unsigned)_mm_movemask_ps(_mm_castsi128_ps(zero)) ^ 15;
}

INLINE Word lanes_sum(Lanes x) {
  return x[0] + x[1];
}

INLINE Lanes lanes_byte_ones(Lanes x) {
  return byte_ones_by_shifts(x);
}

INLINE unsigned halves_bits(Halves x) {
  return (unsigned)_mm_movemask_ps((__m128)x);
}

#include "simd/kernels.h"
#endif
