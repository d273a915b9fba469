// Whether a netlist does what a cell of the library does, by exhaustive simulation.
#pragma once

#include "netlist/netlist.h"

typedef enum { LIKENESS_EQUAL, LIKENESS_DIFFERENT, LIKENESS_UNKNOWN } Likeness;

// Ports are paired with pins by name. The model may have further ports for power, on which nothing
// may depend. It is unknown if either does more than netlist/behaviour.h can describe.
Likeness cell_likeness(Scope *scope, const CellLibrary *library, const Cell *cell,
                       const Netlist *model);
