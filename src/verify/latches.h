// Equal logic means equal behaviour only if the latches start and are triggered alike, and AIGER's
// extension records agree.
#pragma once

#include "verify/miter.h"

void compare_latches(const Miter *miter, Difference *difference, Warnings *warnings);
