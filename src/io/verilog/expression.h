// Reads Verilog's expressions: bitwise, logical and reduction operators, equality, shifts, selects
// and concatenations, and arithmetic on constants. They may nest to any depth.
#pragma once

#include "io/verilog/terms.h"

Expressions expressions_new(VerilogLexer *lexer, Signals *signals);
// Adds an expression to the terms, for terms_evaluate.
void expressions_parse(Expressions *self);
// Whether the terms only connect nets and constants, and have no operator.
bool expressions_are_plain(const Expressions *self);

// These push a value. `width` is that of the context, or 0.
Value expressions_read(Expressions *self, uint32_t width);
// What an assignment drives: all its bits are nets.
Value expressions_read_target(Expressions *self);

// "[left:right]", or nothing.
Shape expressions_read_range(Expressions *self);
