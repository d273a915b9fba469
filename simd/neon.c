#include "simd/tiers.h"

#if defined(__aarch64__)
#include <arm_neon.h>

#define TIER_TABLE neon_kernels
#define TIER_NAME "neon"
#define TIER_TARGET
typedef Word Lanes __attribute__((vector_size(16)));
typedef uint32_t Halves __attribute__((vector_size(16)));
#include "simd/lanes.h"

INLINE unsigned lanes_zero(Lanes x) {
  return (unsigned)vaddvq_u64(vceqzq_u64((uint64x2_t)x) & (uint64x2_t){1, 2});
}

// Two rounds of pairwise maxima leave each argument in 32 bits of its own.
INLINE unsigned lanes_nonzero4(Lanes a, Lanes b, Lanes c, Lanes d) {
  uint32x4_t packed = vpmaxq_u32(vpmaxq_u32((uint32x4_t)a, (uint32x4_t)b),
                                 vpmaxq_u32((uint32x4_t)c, (uint32x4_t)d));
  return vaddvq_u32(vtstq_u32(packed, packed) & (uint32x4_t){1, 2, 4, 8});
}

INLINE Word lanes_sum(Lanes x) {
  return vaddvq_u64((uint64x2_t)x);
}

INLINE Lanes lanes_byte_ones(Lanes x) {
  return (Lanes)vcntq_u8((uint8x16_t)x);
}

INLINE unsigned halves_bits(Halves x) {
  return vaddvq_u32((uint32x4_t)x & (uint32x4_t){1, 2, 4, 8});
}

#include "simd/kernels.h"
#endif
