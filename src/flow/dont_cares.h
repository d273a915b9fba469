// Resubstitution under external don't-cares. The whole netlist is one graph, with the don't-cares'
// logic as hidden context: it takes part in proofs, but no gate may use it.
#pragma once

#include "flow/schedule.h"

// `dont_cares` is as in a Netlist. Afterwards an output may differ from before where that is 1.
void use_dont_cares(Schedule *schedule, const Circuit *dont_cares);
