// The search of the `high` preset: adds gates and redundant connections to a region at random,
// removes others, and keeps the smallest state that it passes through.
#pragma once

#include "opt/optimizer.h"
#include "run/options.h"

// The region never ends larger than it began, however early the run is stopped.
void rewire_region(Optimizer *optimizer, const Settings *settings);
