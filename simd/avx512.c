// Uses only the subsets that every AVX-512 server has (F, BW and DQ), so no VPOPCNTDQ.
#include "simd/tiers.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define TIER_TABLE avx512_kernels
#define TIER_NAME "avx512"
#define TIER_TARGET __attribute__((target("avx512f,avx512bw,avx512dq")))
typedef Word Lanes __attribute__((vector_size(64)));
typedef uint32_t Halves __attribute__((vector_size(64)));
#include "simd/lanes.h"

INLINE unsigned lanes_zero(Lanes x) {
  return _mm512_testn_epi64_mask((__m512i)x, (__m512i)x);
}

// Packing saturates, so what was not zero stays so. Each argument ends in 32 bits of each quarter.
INLINE unsigned lanes_nonzero4(Lanes a, Lanes b, Lanes c, Lanes d) {
  __m512i packed = _mm512_packs_epi16(_mm512_packs_epi32((__m512i)a, (__m512i)b),
                                      _mm512_packs_epi32((__m512i)c, (__m512i)d));
  unsigned mask = _mm512_test_epi32_mask(packed, packed);
  mask |= mask >> 8;
  return (mask | mask >> 4) & 15;
}

// _mm512_reduce_add_epi64 would do, but GCC's ends with a signed addition that can overflow.
INLINE Word lanes_sum(Lanes x) {
  __m256i half = _mm256_add_epi64(_mm512_castsi512_si256((__m512i)x),
                                  _mm512_extracti64x4_epi64((__m512i)x, 1));
  __m128i sum = _mm_add_epi64(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
  return (Word)_mm_cvtsi128_si64(_mm_add_epi64(sum, _mm_unpackhi_epi64(sum, sum)));
}

INLINE Lanes lanes_byte_ones(Lanes x) {
  __m512i table = _mm512_broadcast_i32x4(_mm_setr_epi8(NIBBLE_ONES));
  return (Lanes)_mm512_shuffle_epi8(table, (__m512i)(x & LOW_NIBBLES)) +
         (Lanes)_mm512_shuffle_epi8(table, (__m512i)(x >> 4 & LOW_NIBBLES));
}

INLINE unsigned halves_bits(Halves x) {
  return _mm512_movepi32_mask((__m512i)x);
}

#define TIER_PICKS
INLINE Halves halves_pick(const uint32_t *numbers, Halves places) {
  return (Halves)_mm512_permutexvar_epi32((__m512i)places, _mm512_loadu_si512(numbers));
}

#define TIER_PACKS
INLINE unsigned halves_pack(uint32_t *out, Halves x, unsigned bits) {
  _mm512_storeu_si512(out, _mm512_maskz_compress_epi32((__mmask16)bits, (__m512i)x));
  return (unsigned)__builtin_popcount(bits);
}

#include "simd/kernels.h"
#endif
