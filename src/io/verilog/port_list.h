// Writes a module's header, and declares its ports.
#pragma once

#include "io/verilog/writer.h"

// Also settles which labels are bits of a bus, so it comes before all else.
void verilog_write_ports(Writer *writer, Warnings *warnings);
