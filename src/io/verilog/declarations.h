// A module's header and its declarations. A port is connected to the outside when it is declared.
#pragma once

#include "io/verilog/reader.h"

// Starts on a module, for reader->use. Its signals belong to `scope`.
void verilog_read_header(Reader *reader, Scope *scope, const Model *module);
// Reads a declaration up to its semicolon, or returns false if none starts here.
bool verilog_read_declaration(Reader *reader);
// Connects the ports that are expressions. Fails if a port has no direction, or if reader->use
// names what the module does not have.
void verilog_check_interface(Reader *reader, const Model *module);
