// Instances of modules and cells.
#pragma once

#include "io/verilog/reader.h"

// Reads a list of instances up to its semicolon.
void verilog_read_instances(Reader *reader);
