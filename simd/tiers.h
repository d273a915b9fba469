// The table of each instruction set. Only dispatch.c knows which of them may run.
#pragma once

#include "simd/simd.h"

extern const Kernels scalar_kernels;
#if defined(__x86_64__)
extern const Kernels sse2_kernels, avx2_kernels, avx512_kernels;
#elif defined(__aarch64__)
extern const Kernels neon_kernels;
#endif
