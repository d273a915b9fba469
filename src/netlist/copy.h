// Copies that share nothing with their originals but a cell library, and keep all literals.
#pragma once

#include "netlist/netlist.h"

Circuit *circuit_clone(Scope *parent, const Circuit *circuit);
PortTiming *port_timing_clone(Scope *parent, const PortTiming *timing);
Netlist *netlist_copy(Scope *parent, const Netlist *netlist);
