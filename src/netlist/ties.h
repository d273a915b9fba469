// A network in which some outputs see some inputs as 0. The gates between them are copied, so the
// other outputs stay as they were.
#pragma once

#include "netlist/network.h"

typedef struct Ties Ties;

Ties *ties_new(Scope *scope, Network network);
// For one output, go through its cone from the inputs up. `ground` the inputs that it is to see as
// 0, `pass` every node that lies between them and the output, and `redirect` the output.
void ties_ground(Ties *ties, Node input);
void ties_pass(Ties *ties, Node node);
void ties_redirect(Ties *ties, uint32_t output);

// The result, without unused gates. Call the one that suits the network.
Circuit *ties_circuit(Scope *scope, const Ties *ties);
Mapping *ties_mapping(Scope *scope, const Ties *ties);
