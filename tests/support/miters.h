// What `verify` would find, by simulation alone.
#pragma once

#include "netlist/netlist.h"

// "function", or another word of verify's such as "parameter"; NULL if nothing differs under 64
// patterns. Fails if the ports cannot be matched.
const char *simulated_difference(Scope *scope, const Netlist *a, const Netlist *b);
