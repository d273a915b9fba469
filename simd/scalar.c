// Plain 64-bit code. The build turns off auto-vectorisation for this file.
#include "simd/tiers.h"

#define TIER_TABLE scalar_kernels
#define TIER_NAME "scalar"
#define TIER_TARGET
typedef Word Lanes;
typedef uint32_t Halves __attribute__((vector_size(4)));
#include "simd/lanes.h"

INLINE unsigned lanes_zero(Lanes x) {
  return x == 0;
}

INLINE unsigned lanes_nonzero4(Lanes a, Lanes b, Lanes c, Lanes d) {
  return (a ? 1U : 0) | (b ? 2U : 0) | (c ? 4U : 0) | (d ? 8U : 0);
}

INLINE Word lanes_sum(Lanes x) {
  return x;
}

INLINE Lanes lanes_byte_ones(Lanes x) {
  return byte_ones_by_shifts(x);
}

INLINE unsigned halves_bits(Halves x) {
  return x[0] & 1;
}

#include "simd/kernels.h"
