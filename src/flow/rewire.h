// The search of the `high` preset: adds gates and redundant connections to a region at random,
// removes others, and keeps the smallest state that it passes through.
#pragma once

#include "flow/options.h"
#include "flow/steps.h"

// The region never ends larger than it began, however early the run is stopped.
void rewire_region(Workshop *shop, const Settings *settings);
