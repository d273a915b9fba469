// The ways in which Verilog says that a wire, an instance or a module must stay.
#pragma once

#include "io/verilog/lexer.h"

// Whether an attribute before this token says so. See keep_is_mark.
bool verilog_has_keep_attribute(const VerilogLexer *lexer, Token token);
// Whether a comment before the current token does, as in `wire w /* synthesis keep */;`.
bool verilog_at_keep_comment(const VerilogLexer *lexer);
