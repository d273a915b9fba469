// The optimiser knows nothing of boxes, and may wire a box's input to a box's output that has no
// effect on it. That could close a combinational loop through the boxes.
#pragma once

#include "netlist/netlist.h"

// `after` is `before` with other logic, and perhaps a mapping, of the same functions. Where one of
// its box inputs has come to depend on a net that its box might reach, that net is tied to 0 in a
// copy of the gates between them. This keeps the function, which did not depend on the net, and
// leaves only loops that `before` has too. The same is done for a timed box's input and the outputs
// of that box and of later ones, so that those stay in order.
//
// Returns the number of box inputs that were changed. If there are any, after->logic and
// after->mapping are replaced by new ones in `scope`, and the old ones are left as they were.
uint32_t netlist_cut_new_loops(Scope *scope, const Netlist *before, Netlist *after);
