// Builds an instance of a FixedGate in a wiring.
#pragma once

#include "io/nets/cover.h"
#include "netlist/fixed_gates.h"
#include "netlist/instances.h"

// The output's value, given the inputs in cover->inputs. LIT_NONE if the parameters are missing, or
// describe too large a table.
Lit fixed_gate_build(const FixedGate *gate, Cover *cover, const Instances *instances,
                     const Instance *instance);
