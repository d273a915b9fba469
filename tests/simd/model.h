// The kernels as simd.h words them, one bit at a time. `hash` is NULL: its values are not
// specified.
#pragma once

#include "simd/simd.h"

extern const Kernels model_kernels;
