// The order of a cell's pins, for connections by position.
#pragma once

#include "io/verilog/reader.h"

// The name of that pin of the last instance, from 1, or an empty one. The order is that of the
// file's own `module` for the type, which may be NULL, and else the library's, with a warning.
Span verilog_pin_at(Reader *reader, const Model *module, uint32_t position);
