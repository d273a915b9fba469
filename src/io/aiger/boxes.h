// XAIGER's boxes and times: the records 'h', 'a', 'i' and 'o'. The boxes' input pins are the first
// outputs of the file, and their output pins the last inputs. Registers' states are the last inputs
// before those, and their next states the last outputs.
#pragma once

#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/netlist.h"

// Sets netlist->timing if `records`, a part of the source's content, have boxes or times.
void xaiger_read_timing(const Source *source, Span records, Netlist *netlist, Warnings *warnings);
