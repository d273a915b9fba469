// The moves that change who drives a sink: buffers and copies of a cell are added and taken out,
// and sinks go from one node to another of the same function. Each returns how many it made.
#pragma once

#include "map/size/patch.h"

// Gives the node's less urgent sinks to a new buffer, or to a copy of its cell.
uint32_t fanouts_split(LoadedNet *loaded, Node node);
// Gives all of the gate's sinks to a node of its function, or else exchanges single ones with it.
uint32_t fanouts_share(LoadedNet *loaded, Node gate, bool may_have_twins);
