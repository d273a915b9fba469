// Finds the modules of a Verilog file.
#pragma once

#include "io/nets/hierarchy.h"
#include "io/verilog/lexer.h"

// A body is a module's whole text. A module is a box if an attribute says so, or if it has nothing
// but declarations. `lexer` is at the start of the file.
Hierarchy verilog_find_modules(VerilogLexer lexer, const ReadOptions *options);
// Skips all up to and including this keyword.
void verilog_skip_past(VerilogLexer *lexer, const char *keyword);
