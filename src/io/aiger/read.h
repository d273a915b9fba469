// AIGER's ports, gates, symbols and comments, without the meaning of its extension records.
#pragma once

#include "io/stream/source.h"
#include "netlist/netlist.h"

// Fills an empty netlist, with the file's gates as they are. Returns all records, within the
// source's content.
Span aiger_read_plain(const Source *source, Netlist *netlist);
