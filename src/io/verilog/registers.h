// The flip-flops and latches that an `always` describes.
#pragma once

#include "io/verilog/reader.h"

// Reads what follows the keyword, which is at `at`.
void verilog_read_always(Reader *reader, const char *at);
