// Verilog expressions in postfix order, and their values as literals of a wiring. An operand's
// width and sign depend on all that surrounds it, so an expression is parsed before it is
// evaluated.
#pragma once

#include "io/nets/cover.h"
#include "io/verilog/lexer.h"
#include "io/verilog/signals.h"

typedef enum {
  TERM_NETS,
  TERM_CONSTANT,
  // These have the width of their context, and so have their operands.
  TERM_BITWISE,
  TERM_NOT,
  TERM_NEGATE,
  TERM_ARITHMETIC,
  // Likewise, but for the condition and the second operand.
  TERM_CHOICE,
  TERM_SHIFT,
  TERM_POWER,
  // The two operands have the width of the wider.
  TERM_EQUAL,
  TERM_ORDER,
  // The operands have their own widths.
  TERM_REDUCE,
  TERM_LOGICAL,
  TERM_SELECT,
  TERM_LOG,
  TERM_CAST,
  TERM_CONCATENATE,
  TERM_REPLICATE,
} TermKind;

typedef struct {
  TermKind kind;
  Operator logic; // of those that are made of AND, OR or XOR
  char symbol;    // of the other operators: their first character, or 's' for ">>>"
  bool negated;
  bool is_constant, is_signed;
  bool fills; // a constant like 'bz, whose top bit fills its context
  uint32_t operands;
  uint32_t first;         // the first term of its operands, or itself
  uint32_t data;          // the first net, or the first bit's place in `constants`
  uint32_t own;           // its width without a context
  uint32_t width, needed; // in its context, and how many of the low bits matter
  const char *at;
} Term;

typedef struct {
  uint32_t start, width; // in Expressions.bits, the least significant first
  bool is_signed;
} Value;

typedef struct {
  VerilogLexer *lexer;
  Signals *signals;
  Term *terms;
  size_t term_count, term_capacity;
  Vec constants;
  struct Pending *pending; // the parser's operators and brackets
  size_t pending_count, pending_capacity;
  Vec bits;    // a stack of values, which the caller clears
  Vec enables; // see terms_evaluate
  Cover cover;
  Lit unknown, floating;  // the nets that stand for the digits x and z, and are 0
  const char *unknown_at; // the first x, or NULL
  bool has_floating;
  uint32_t block; // the `always` whose values are being read, or 0
  Vec reads;      // the nets that those have used
} Expressions;

// A term's last operand comes just before it. This is the operand before that one.
static inline Term *term_previous(const Expressions *self, const Term *operand) {
  return &self->terms[operand->first - 1];
}
static inline Term *terms_last(const Expressions *self) {
  return &self->terms[self->term_count - 1];
}
static inline Lit value_bit(const Expressions *self, Value value, uint32_t bit) {
  return self->bits.at[value.start + bit];
}

// Takes the last whole expression off the terms, and pushes its value: `width` bits, or its own
// width if that is 0. With `three_state`, it may be a choice between a value and z; then `enables`
// gets the condition under which each bit is driven, and else it is emptied.
Value terms_evaluate(Expressions *self, uint32_t width, bool three_state);
// The same for a constant, which is returned and not pushed. `what` it is goes into messages.
int32_t terms_evaluate_index(Expressions *self, const char *what);
