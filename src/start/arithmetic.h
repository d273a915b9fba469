// Starts for a function whose outputs are bits of one arithmetic operation, in whatever order its
// inputs and outputs come. They are paired by counts that no permutation changes.
#pragma once

#include "start/pool.h"

void start_from_arithmetic(StartPool *pool);
