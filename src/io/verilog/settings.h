// Parameters and attributes: those of instances, and a module's own.
#pragma once

#include "io/verilog/reader.h"

// These add to an instance in `instances`.
// Reads what is between "#(" and ")", and that ")".
void verilog_read_overrides(Reader *reader, Instances *instances, uint32_t instance);
void verilog_read_attributes(Reader *reader, Token marked, Instances *instances, uint32_t instance);

// Among those of the module being read so far; NOT_FOUND if there is none of that name.
uint32_t verilog_find_instance(Reader *reader, const Instances *instances, Span name);
// Reads "instance.parameter = value".
void verilog_read_defparam(Reader *reader);
// Reads "parameter" or "localparam" with all its names; in a module's header, the whole list.
void verilog_read_parameters(Reader *reader);
// The digits of the attribute "init" before this token, if any. Valid until the next setting.
Span verilog_initial_digits(Reader *reader, Token marked);
