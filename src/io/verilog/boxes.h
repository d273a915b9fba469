// Writes a netlist's instances as Verilog, and the modules that declare their types.
#pragma once

#include "io/verilog/writer.h"

void verilog_write_box(const Writer *writer, uint32_t number);
void verilog_write_box_modules(const Writer *writer);
