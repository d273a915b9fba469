// A start from irredundant sums of products, factored in the order in which the method of Minato
// and Morreale splits them. It uses the don't-cares.
#pragma once

#include "start/pool.h"

// The inputs are taken in a random order. Gives up beyond `most_gates`.
void start_from_covers(StartPool *pool, uint32_t most_gates);
