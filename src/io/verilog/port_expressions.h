// Ports that are more than a name, as in `module m (.bus({high, low}), a[1], , .spare());`. Each
// gets a signal of its own, which is connected to the module's when those have all been declared.
#pragma once

#include "io/verilog/reader.h"

// Reads an entry of a port list, or returns false if it is a plain name.
bool verilog_read_port_expression(Reader *reader);
// At the module's end: gives such a port its direction and its nets. Returns the nets inside, which
// are valid until the next expression is read.
Value verilog_shape_port(Reader *reader, uint32_t signal);
// Connects the two, once the port is connected to the outside.
void verilog_wire_port(Reader *reader, const Signal *port, Value inside);
// The design's own ports need names: those without one give way to the signals that they hold.
void verilog_name_ports(Reader *reader);
