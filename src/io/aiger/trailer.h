// What follows an AIGER file's gates: symbols, then "c", extension records and comments.
#pragma once

#include "io/stream/source.h"
#include "netlist/netlist.h"

// Returns the records, which are known to be whole.
Span aiger_read_trailer(const Source *source, const char *at, Netlist *netlist);
// Whether an extension record starts there.
bool aiger_is_record(const char *at, const char *end);
