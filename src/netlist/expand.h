// Opens the boxes whose meaning is known, for those who need that meaning and not the instance.
#pragma once

#include "netlist/netlist.h"

// A netlist in which cells that are logic have become gates, and Yosys's flip-flops without
// asynchronous pins have become latches. Its logic has the same inputs in the same order, though
// the nets of such cells are no longer used. It has no mapping, and borrows from `netlist`, which
// it is if there is nothing to open. If there is a loop through such cells, as in a ring
// oscillator, those that are kept stay boxes; any other loop is a failure.
const Netlist *netlist_expand(Scope *scope, const Netlist *netlist);
// The same without the inputs for those nets, for formats that have no boxes.
const Netlist *netlist_expand_without_nets(Scope *scope, const Netlist *netlist);
