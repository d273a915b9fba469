// The equations of ABC and SIS: INORDER, OUTORDER and a formula for each net.
#pragma once

#include "io/nets/options.h"
#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/netlist.h"

// Whether a text that starts so, after any space and comments, is meant to be in this format.
bool eqn_detect(Span text);
// Fills an empty netlist.
void eqn_read(const Source *source, const ReadOptions *options, Netlist *netlist,
              Warnings *warnings);
