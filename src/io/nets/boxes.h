// Makes ports of the pins of the instances that stay.
#pragma once

#include "io/nets/calls.h"
#include "netlist/netlist.h"

// The new outputs of the logic hold literals of the wiring. `resets` has a LatchReset per vertex,
// and may end early.
void boxes_connect(Calls *calls, const bool *stays, const Vec *resets, Netlist *netlist,
                   Warnings *warnings);
// Leaves only those instances. `calls` is of no use afterwards.
void boxes_drop_others(Calls *calls, const bool *stays);
