// The other search of the `high` preset: takes cones of few leaves out of a region, anneals each,
// and lets structures made from its truth tables compete with the larger ones.
#pragma once

#include "opt/optimizer.h"

// The region never ends larger than it began, nor later than its deadlines.
void collapse_region(Optimizer *optimizer);
