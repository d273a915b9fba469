// Recovers the cells or tables of a netlist that was mapped already.
#pragma once

#include "io/nets/dissolve.h"
#include "netlist/netlist.h"

// Both want the logic's inputs made, its outputs holding literals of the wiring, and the wiring not
// yet resolved. They return NULL if some logic that an output needs is of another kind.

Mapping *mapping_of_cells(const Calls *calls, const Dissolved *dissolved, Netlist *netlist);
// Each named net is a table of the nearest named nets before it. Buffers and constants dissolve.
Mapping *mapping_of_tables(const Wiring *wiring, Netlist *netlist);
