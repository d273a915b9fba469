// Paths through boxes: an order in which to follow them, and the times at a box's pins.
#pragma once

#include "netlist/network.h"
#include "timing/constraints.h"

// In an order of steps, box k is FIRST_BOX_STEP + k.
enum { FIRST_BOX_STEP = NODE_LIMIT };

// The gates and the boxes, each after all that feeds it. `ports` may be NULL. Inputs come first.
Vec timing_order(Scope *scope, Network network, const PortTiming *ports);

// The node that drives an input pin of the box, and the one that an output pin is.
static inline Node box_sink(Network network, const TimedBox *box, uint32_t pin) {
  return lit_node(network_outputs(network)->at[box->first_sink + pin]);
}
static inline Node box_source(const TimedBox *box, uint32_t pin) {
  return 1 + box->first_source + pin;
}

// Per node: whether it is a link within a carry chain, which no gate uses. A chain's last output
// pin goes to the last input pin of its next box. Such a wire is the device's own, and must stay.
bool *carry_links(Scope *scope, Network network, const PortTiming *ports);

// `times` has one per node. Gives the box's output pins their arrivals.
void box_pass_forward(Network network, const PortTiming *ports, uint32_t box, Time *times);
// What the required times of its output pins ask of an input pin, or NEVER.
Time box_pin_required(const PortTiming *ports, uint32_t box, uint32_t pin, const Time *times);
// Lowers the required times of the nodes at its input pins to that.
void box_pass_back(Network network, const PortTiming *ports, uint32_t box, Time *times);
