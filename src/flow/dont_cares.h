// Resubstitution under external don't-cares. The whole netlist is one graph, with the don't-cares'
// logic as hidden context: it takes part in proofs, but no gate may use it.
#pragma once

#include "region/rounds.h"

// `dont_cares` is as in a Netlist. Afterwards an output may differ from before where that is 1.
void use_dont_cares(Rounds *rounds, const Settings *settings, const Circuit *dont_cares,
                    uint32_t depth_limit);
