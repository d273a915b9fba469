// Verilog's bitwise, logical and reduction operators, selects, concatenations and constants, over
// unsigned vectors.
#pragma once

#include "io/verilog/lexer.h"
#include "io/verilog/signals.h"

// Verilog widens operands to the width of their context before it applies an operator. Carrying
// what all higher bits would be gives the same result without knowing the context.
typedef struct {
  uint32_t start, width; // in Expressions.bits, the least significant first
  Lit higher;
} Value;

typedef struct {
  VerilogLexer *lexer;
  Signals *signals;
  Vec bits;               // a stack of values, which the caller clears
  Vec choices;            // per open `?:`, the `start` and `higher` of its first value
  Lit unknown;            // the net that stands for a digit x, and is 0
  const char *unknown_at; // the first such digit, or NULL
  uint32_t depth;
} Expressions;

Expressions expressions_new(VerilogLexer *lexer, Signals *signals);
// Both push a value. An operand is a name, a select, a concatenation, a constant or in parentheses.
Value expressions_read(Expressions *self);
Value expressions_read_operand(Expressions *self);

static inline Lit value_bit(const Expressions *self, Value value, uint32_t bit) {
  return bit < value.width ? self->bits.at[value.start + bit] : value.higher;
}
