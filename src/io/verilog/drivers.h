// What drives nets at all times: assignments and the primitive gates.
#pragma once

#include "io/verilog/reader.h"

// Reads what follows the '='. `at` is the statement's place.
void verilog_read_driver(Reader *reader, Value target, const char *at);
void verilog_read_reset(Reader *reader, Value target, const char *at);
// Reads a list of primitive gates up to its semicolon, or returns false if none starts here.
bool verilog_read_gates(Reader *reader);
void verilog_skip_delay(VerilogLexer *lexer);

// For the statements that stand for one of Yosys's cells: adds an instance without a name, and
// connects its pins.
void verilog_add_cell(Reader *reader, const char *type, const char *at);
void verilog_connect(Reader *reader, Span pin, Lit net);
