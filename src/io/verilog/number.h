// Verilog's integer constants.
#pragma once

#include "io/verilog/terms.h"

enum { UNSIZED_WIDTH = 32 };

// Takes the current token, which is a number, and adds its bits to self->constants.
Term verilog_take_number(Expressions *self);
bool verilog_is_real(Span number);
