// Models and modules that have a body, and the name of a cell. The body is what the file means, so
// it is flattened, unless it does the same as the cell. Then the instances are the cell's.
#pragma once

#include "io/nets/hierarchy.h"
#include "io/stream/warnings.h"
#include "netlist/netlist.h"

// Fills an empty netlist with the hierarchy's top.
typedef void ReadDesign(const Hierarchy *, const ReadOptions *, Netlist *, Warnings *);

// Decides `is_box` for those that the design uses. Call it after hierarchy_settle.
void cell_models_settle(Hierarchy *hierarchy, const ReadOptions *options, ReadDesign *read,
                        Warnings *warnings);
