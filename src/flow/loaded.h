// Optimisation for cells under their real loads: the presets' schedules for the option "buffer".
#pragma once

#include "flow/map.h"

// As optimize_mapped, for a run that has a model of loads.
Mapping *optimize_loaded(Scope *scope, Run *run, const Circuit *logic, const Mapping *start,
                         const Netlist *netlist, Format format, const Patterns *given,
                         Patterns **saved);
