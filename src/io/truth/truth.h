// The IWLS contests' truth tables. A line is an output; its last digit is for all inputs 0, and
// input 0 changes fastest.
#pragma once

#include "io/nets/options.h"
#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/netlist.h"

// Whether a text that starts so, after any space and comments, is meant to be in this format.
bool truth_detect(Span text);
// Fills an empty netlist.
void truth_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                Warnings *warnings);
