// The logic in the order of its timed boxes, each of which may depend only on earlier ones.
#pragma once

#include "netlist/network.h"
#include "netlist/port_timing.h"

// Per node: how many boxes must come before it, which is 1 + the last box in its cone, or 0.
uint32_t *boxes_before(Scope *scope, Network network, const PortTiming *timing);
// The first box with an input that depends on the box itself or on a later one, or NOT_FOUND.
// `scope` lends memory.
uint32_t first_box_out_of_order(Scope *scope, Network network, const PortTiming *timing);
// As circuit_copy_gates, for logic whose boxes are in order. The image of each output pin of a
// white box is replaced by gates that compute it from the box's inputs.
void circuit_copy_through_boxes(Circuit *to, const Circuit *from, const PortTiming *timing,
                                Lit *images);
