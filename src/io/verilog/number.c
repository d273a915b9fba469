#include "io/verilog/number.h"

#include "io/stream/text.h"

enum { DECIMAL_WIDTH = 64 };

static _Noreturn void refuse(const Expressions *self, Span text, const char *why) {
  source_fail_at(self->lexer->source, text.at, "constant '%.*s' is not supported: %s", QUOTED(text),
                 why);
}

static const char *skip_digits(const char *at, const char *end) {
  while (at < end && (is_digit(*at) || *at == '_'))
    at++;
  return at;
}

bool verilog_is_real(Span number) {
  const char *end = span_end(number), *whole = skip_digits(number.at, end), *at = whole;
  if (at + 1 < end && *at == '.')
    at = skip_digits(at + 1, end);
  if (at + 1 < end && to_lower(*at) == 'e')
    at = skip_digits(at + 1 + (at + 2 < end && !is_digit(at[1]) && strchr("+-", at[1])), end);
  return at == end && whole < end;
}

static uint64_t decimal_value(const Expressions *self, Span digits, Span whole) {
  uint64_t value = 0;
  for (const char *c = digits.at; c < span_end(digits); c++) {
    if (*c == '_' || is_blank(*c))
      continue;
    if (!is_digit(*c))
      refuse(self, whole, "it has a digit that its base lacks");
    if (__builtin_mul_overflow(value, 10, &value) ||
        __builtin_add_overflow(value, *c - '0', &value))
      refuse(self, whole, "write a number of over 64 bits in hexadecimal");
  }
  return value;
}

// The net for a digit x or z, else LIT_FALSE.
static Lit special_digit(Expressions *self, char digit, Span whole) {
  if (to_lower(digit) == 'x') {
    self->unknown_at = self->unknown_at ? self->unknown_at : whole.at;
    return self->unknown;
  }
  bool floats = to_lower(digit) == 'z' || digit == '?';
  self->has_floating |= floats;
  return floats ? self->floating : LIT_FALSE;
}

// A leading x or z extends over all higher bits. Returns whether there was one.
static bool set_digits(Expressions *self, Lit *bits, uint32_t width, Span digits,
                       uint32_t digit_bits, Span whole) {
  uint32_t bit = 0;
  Lit special = LIT_FALSE;
  for (size_t i = digits.size; i--;) {
    char c = digits.at[i];
    if (c == '_' || is_blank(c))
      continue;
    special = special_digit(self, c, whole);
    int digit = special ? 0 : hex_value(c);
    if (digit < 0 || digit >> digit_bits)
      refuse(self, whole, "it has a digit that its base lacks");
    for (uint32_t k = 0; k < digit_bits && bit < width; k++)
      bits[bit++] = special ? special : lit_not_if(LIT_FALSE, digit >> k & 1);
  }
  while (special && bit < width)
    bits[bit++] = special;
  return special;
}

Term verilog_take_number(Expressions *self) {
  Span text = self->lexer->token.text, digits = text;
  const char *quote = memchr(text.at, '\'', text.size), *end = span_end(text);
  bool sized = quote && quote > text.at;
  bool is_signed = !quote || (quote + 1 < end && to_lower(quote[1]) == 's');
  uint64_t width = sized ? decimal_value(self, span_between(text.at, quote), text) : UNSIZED_WIDTH;
  char base = 'd';
  if (quote && end - quote > 2 + is_signed) {
    base = to_lower(quote[1 + is_signed]);
    digits = span_between(quote + 2 + is_signed, end);
  }
  if (verilog_is_real(text))
    refuse(self, text, "it is a real number");
  if (!width || !strchr("bodh", base) || is_blank(end[-1]) || (quote && digits.at == text.at))
    refuse(self, text, "write it like 4'b0101");
  signals_spend(self->signals, width, text.at);
  Term term = {TERM_CONSTANT,          .is_constant = true,
               .is_signed = is_signed, .data = self->constants.count,
               .own = (uint32_t)width, .at = text.at};
  vec_extend(&self->constants, term.data + width, LIT_FALSE);
  Lit *bits = self->constants.at + term.data;
  if (base == 'd' && !(digits.size == 1 && special_digit(self, *digits.at, text))) {
    uint64_t number = decimal_value(self, digits, text);
    if (!sized && number > INT32_MAX)
      refuse(self, text, "give it a size");
    for (uint32_t bit = 0; bit < min_u32(term.own, DECIMAL_WIDTH); bit++)
      bits[bit] = lit_not_if(LIT_FALSE, number >> bit & 1);
  } else {
    uint32_t digit_bits = base == 'b' ? 1 : 3 + (base == 'h');
    if (!sized && digits.size * digit_bits > UNSIZED_WIDTH)
      refuse(self, text, "give it a size");
    term.fills = set_digits(self, bits, term.own, digits, digit_bits, text) && !sized;
  }
  verilog_take(self->lexer);
  return term;
}
