// A clock that counts how often it is read. With it, a time limit stops a run on one thread at the
// same point on every machine, and so do the calls of a progress function come at the same points.
#pragma once

#include "base/scope.h"

#include <stdint.h>

// Until `scope` ends, each reading of the clock finds it `nanoseconds` later than the one before.
void ticks_replace_clock(Scope *scope, uint64_t nanoseconds);
