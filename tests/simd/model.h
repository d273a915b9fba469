// The kernels as simd.h words them, one bit at a time.
#pragma once

#include "simd/simd.h"

extern const Kernels model_kernels;
