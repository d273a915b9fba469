// Which nodes and boxes could lie on one combinational loop, if any input of a box may reach any of
// its outputs.
#pragma once

#include "netlist/netlist.h"
#include "netlist/network.h"

// The strongly connected component of each node of the network, and then of each instance.
// `network` has the netlist's inputs and outputs.
uint32_t *components_through_boxes(Scope *scope, const Netlist *netlist, Network network);
