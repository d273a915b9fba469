// Structural Verilog: modules of gates, assignments, flip-flops and instances.
#pragma once

#include "io/formats.h"

// Fills an empty netlist.
void verilog_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                  Warnings *warnings);
void verilog_write(Sink *sink, const Netlist *netlist, Warnings *warnings);

// Marks the input that the writer adds for latches without a clock, so that reading undoes that.
#define VERILOG_IMPLICIT_CLOCK "/* implicit clock */"
