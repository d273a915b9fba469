// Structural Verilog: modules of gates, assignments, flip-flops and instances.
#pragma once

#include "io/formats.h"

// Fills an empty netlist.
void verilog_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                  Warnings *warnings);
void verilog_write(Sink *sink, const Netlist *netlist, Warnings *warnings);
// For a netlist whose mapping is of cells: that mapping as verilog_write gives it.
Mapping *verilog_written_cells(Scope *scope, const Netlist *netlist);

// Marks the input that the writer adds for latches without a clock, so that reading undoes that.
#define VERILOG_IMPLICIT_CLOCK "/* implicit clock */"
// Marks a parameter that the writer declares for a box from BLIF, which has no defaults.
#define VERILOG_UNKNOWN_DEFAULT "(* unknown_default *)"
