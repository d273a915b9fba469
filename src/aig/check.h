// The invariant checker, for tests and debugging.
#pragma once

#include "aig/aig.h"

// NULL if all that aig.h promises holds, else a description of something that does not.
const char *aig_check(Aig *aig);
