// Where a run of gates is cut into regions.
#pragma once

#include "aig/literal.h"
#include "base/vec.h"

// Region r has the gates from bounds[r] up to bounds[r + 1], and at most `size` of them. `shifted`
// moves the borders by half a region.
Vec region_bounds(Scope *scope, Node first, Node end, uint32_t size, bool shifted);
