#include "io/verilog/arithmetic.h"

enum { WIDEST = 64 };

uint64_t arithmetic_number(const Expressions *self, const Term *term, const Lit *bits,
                           uint32_t width, bool is_signed) {
  if (width > WIDEST)
    source_fail_at(self->lexer->source, term->at,
                   "arithmetic on more than %d bits is not supported", WIDEST);
  uint64_t number = 0;
  for (uint32_t i = 0; i < WIDEST; i++) {
    Lit bit = i < width ? bits[i] : is_signed ? bits[width - 1] : LIT_FALSE;
    if (bit > LIT_TRUE)
      source_fail_at(self->lexer->source, term->at, "this number has an x or a z in it");
    number |= (uint64_t)bit << i;
  }
  return number;
}

static uint64_t divide(const Expressions *self, const Term *term, uint64_t a, uint64_t b) {
  if (!b)
    source_fail_at(self->lexer->source, term->at, "division by zero");
  bool a_negative = term->is_signed && (int64_t)a < 0,
       b_negative = term->is_signed && (int64_t)b < 0;
  uint64_t quotient = (a_negative ? -a : a) / (b_negative ? -b : b);
  quotient = a_negative != b_negative ? -quotient : quotient;
  return term->symbol == '/' ? quotient : a - quotient * b;
}

static uint64_t power(const Expressions *self, const Term *term, uint64_t base, uint64_t exponent) {
  if (term[-1].is_signed && (int64_t)exponent < 0)
    source_fail_at(self->lexer->source, term->at, "a negative power is not supported");
  uint64_t result = 1;
  for (; exponent; exponent /= 2, base *= base)
    result *= exponent % 2 ? base : 1;
  return result;
}

static bool is_less(uint64_t a, uint64_t b, bool is_signed) {
  return is_signed ? (int64_t)a < (int64_t)b : a < b;
}

static uint64_t compute(const Expressions *self, const Term *term, uint64_t a, uint64_t b) {
  if (term->kind == TERM_NEGATE)
    return -b;
  if (term->kind == TERM_LOG)
    return b <= 1 ? 0 : (uint64_t)(WIDEST - __builtin_clzll(b - 1));
  if (term->kind == TERM_POWER)
    return power(self, term, a, b);
  if (term->kind == TERM_ORDER) // "<=" is the negation of ">".
    return ((term->symbol == '<') != term->negated
                ? is_less(a, b, term[-1].is_signed)
                : is_less(b, a, term[-1].is_signed)) != term->negated;
  if (term->symbol == '+' || term->symbol == '-')
    return term->symbol == '+' ? a + b : a - b;
  return term->symbol == '*' ? a * b : divide(self, term, a, b);
}

uint32_t arithmetic_apply(const Expressions *self, const Term *term, Lit *bits, uint32_t size) {
  const Term *last = term - 1;
  uint32_t split = size - last->needed;
  uint64_t a =
      split ? arithmetic_number(self, term, bits, split, term_previous(self, last)->is_signed) : 0;
  uint64_t b = arithmetic_number(self, term, bits + split, last->needed, last->is_signed);
  uint64_t result = compute(self, term, a, b);
  uint32_t width = term->kind < TERM_EQUAL ? term->width : term->own;
  for (uint32_t i = 0; i < width; i++)
    bits[i] = result >> i & 1;
  return width;
}
