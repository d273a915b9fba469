// Writes the gates, tables or cells of a Verilog module.
#pragma once

#include "io/verilog/writer.h"

// Declares the nets without a label, and drives those and the outputs.
void verilog_write_logic(const Writer *writer);
