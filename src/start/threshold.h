// Starts for a threshold function, and for one whose outputs are a number that rises in even steps
// with a weighted sum of the inputs, up to its limits. The sum is made by adders.
#pragma once

#include "start/pool.h"

void start_from_thresholds(StartPool *pool);
