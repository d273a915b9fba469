// Required times of AND gates, each of which takes one level.
#pragma once

#include "aig/aig.h"
#include "aig/circuit.h"

typedef struct {
  uint32_t most; // NO_DEADLINE for none
  // If not 0, an output that is within this level has it as its limit, and no other gets later.
  uint32_t held;
} DepthLimits;

// Deals out the slack among regions that begin at `bounds`: the longest path through each gate is
// stretched to its output's limit. A gate's time then exceeds its fanins' times, and is no less
// than its level unless the path is late. `late` gets, per region, whether such a path runs through
// it. Without a limit, the times are the levels.
uint32_t *circuit_budgets(Scope *scope, const Circuit *circuit, DepthLimits limits,
                          const Vec *bounds, bool *late);
