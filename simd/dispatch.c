#include "simd/tiers.h"

// SSE2 and NEON are part of their 64-bit architectures. For the others, the compiler's run-time
// library asks both the CPU and, through XGETBV, whether the operating system saves the registers.
static const Kernels *exact_tier(SimdTier tier) {
  switch (tier) {
  case SIMD_SCALAR:
    return &scalar_kernels;
#if defined(__x86_64__)
  case SIMD_SSE2:
    return &sse2_kernels;
  case SIMD_AVX2:
    return __builtin_cpu_supports("avx2") ? &avx2_kernels : NULL;
  case SIMD_AVX512:
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                   __builtin_cpu_supports("avx512dq")
               ? &avx512_kernels
               : NULL;
#elif defined(__aarch64__)
  case SIMD_NEON:
    return &neon_kernels;
#endif
  default:
    return NULL;
  }
}

const Kernels *simd_kernels(SimdTier tier) {
  if (tier != SIMD_AUTO)
    return exact_tier(tier);
  const Kernels *best = NULL;
  for (int candidate = SIMD_TIER_COUNT - 1; !best; candidate--)
    best = exact_tier((SimdTier)candidate);
  return best;
}
