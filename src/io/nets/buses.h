// The labels of the buses in a port list, for a format that has buses.
#pragma once

#include "io/nets/claims.h"

// Gives each bit of a bus its label, unless the bits' names no longer belong together. Call it
// first.
void claim_buses(Claims *claims);
// The label of the bit of a bus that has this name and is the port's net, or NOT_FOUND.
uint32_t share_bus_bit(Claims *claims, Port port, const char *name, Lit lit);
