// Optimisation for look-up tables or library cells: the presets' schedules.
#pragma once

#include "io/stream/warnings.h"
#include "netlist/netlist.h"
#include "run/run.h"
#include "sim/patterns.h"

// Returns an equivalent network of what the run asks for, with the same inputs and outputs, also
// when the control stops the run. `start` is NULL or the same logic, mapped in that way already;
// the result is then no worse in the objective. `given` and `saved` are as for optimize_circuit.
// `blif` is NULL, or the logic's netlist if it is bound for a BLIF file, whose buffers count too.
// Warns if a bound on the delay is not met. The results belong to `scope`.
Mapping *optimize_mapped(Scope *scope, Run *run, const Circuit *logic, const Mapping *start,
                         const Netlist *blif, const Patterns *given, Patterns **saved,
                         Warnings *warnings);
