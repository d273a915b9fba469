// Starts for a function that is symmetric in some of its inputs, or in their complements: it
// depends on such a group only through the number of its ones.
#pragma once

#include "start/pool.h"

// Counts each group by adders. If all inputs are one group, also sorts them by comparators.
void start_from_symmetry(StartPool *pool);
