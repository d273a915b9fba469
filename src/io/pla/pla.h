// Espresso's two-level format. The function is the on-set; don't-cares are kept beside it on
// request.
#pragma once

#include "io/nets/options.h"
#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/netlist.h"

// Whether a text that starts so, after any space and comments, is meant to be in this format.
bool pla_detect(Span text);
// Fills an empty netlist.
void pla_read(const Source *source, const ReadOptions *options, Netlist *netlist,
              Warnings *warnings);
