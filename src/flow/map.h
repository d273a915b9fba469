// Optimisation for look-up tables or library cells: the presets' schedules.
#pragma once

#include "io/formats.h"
#include "netlist/netlist.h"
#include "run/run.h"
#include "sim/patterns.h"

// Returns an equivalent network of what the run asks for, with the same inputs and outputs, also
// when the control stops the run. `start` is NULL or the same logic, mapped in that way already;
// the result is then no worse in the objective. `given` and `saved` are as for optimize_circuit.
// The logic takes the place of that of `netlist`, which is bound for `format`. So the buffers that
// BLIF needs count too, and the gates that cutting new loops through boxes will add.
// The results belong to `scope`.
Mapping *optimize_mapped(Scope *scope, Run *run, const Circuit *logic, const Mapping *start,
                         const Netlist *netlist, Format format, const Patterns *given,
                         Patterns **saved);
