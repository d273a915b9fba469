// Verilog's conditionals, macros and includes, carried out before anything else reads the text.
#pragma once

#include "io/stream/source.h"
#include "io/stream/warnings.h"

// The text that is left, whose messages name the lines of the files that it came from. Directives
// that only simulators heed stay in it. SYNTHESIS is the one macro that is defined beforehand.
Source verilog_preprocess(const Source *source, Warnings *warnings);
