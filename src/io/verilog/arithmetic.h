// Arithmetic on constants, as ranges and parameters need it.
#pragma once

#include "io/verilog/terms.h"

// Extended to 64 bits. Fails if there are more, or if one is not 0 or 1.
uint64_t arithmetic_number(const Expressions *self, const Term *term, const Lit *bits,
                           uint32_t width, bool is_signed);
// Overwrites the `size` bits of the term's operands with its result, and returns that one's width.
uint32_t arithmetic_apply(const Expressions *self, const Term *term, Lit *bits, uint32_t size);
