// What follows an AIGER file's gates: symbols, then "c", extension records and comments.
#pragma once

#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/netlist.h"

void aiger_read_trailer(const Source *source, const char *at, Netlist *netlist, Warnings *warnings);
