// Optimisation of a whole circuit: the presets' schedules of passes.
#pragma once

#include "flow/schedule.h"

// Returns an equivalent circuit with the same inputs and outputs and, unless its depth is to be
// cut, no more gates, also when the control stops the run.
// Its inputs are nodes 1, 2, ... and it has no dangling gate.
// It differs where the run's don't-cares allow.
// `given`, if not NULL, has the circuit's inputs and takes the place of generating patterns.
// `saved`, if not NULL, receives the starting patterns with all counter-examples added.
// The results belong to `scope`.
Circuit *optimize_circuit(Scope *scope, Run *run, const Circuit *circuit, const Patterns *given,
                          Patterns **saved);
// The same within a run that has other work too. The result belongs to the driver's scope.
Circuit *optimize_gates(Schedule schedule, const Circuit *circuit);
