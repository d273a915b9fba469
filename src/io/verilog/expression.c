#include "io/verilog/expression.h"

#include "io/stream/limits.h"
#include "io/stream/text.h"

enum { UNSIZED_WIDTH = 32, DECIMAL_WIDTH = 64 };

typedef struct {
  const char *symbol;
  int precedence; // as a binary operator, 0 if it is none
  Operator kind;
  bool negated, logical;
} OperatorInfo;

// All but the logical ones also reduce a single operand.
static const OperatorInfo OPERATORS[] = {
    {"&", 5, OPERATOR_AND, false, false}, {"|", 3, OPERATOR_OR, false, false},
    {"^", 4, OPERATOR_XOR, false, false}, {"~^", 4, OPERATOR_XOR, true, false},
    {"^~", 4, OPERATOR_XOR, true, false}, {"&&", 2, OPERATOR_AND, false, true},
    {"||", 1, OPERATOR_OR, false, true},  {"~&", 0, OPERATOR_AND, true, false},
    {"~|", 0, OPERATOR_OR, true, false}};

Expressions expressions_new(VerilogLexer *lexer, Signals *signals) {
  Lit unknown = wiring_forward(signals->wiring);
  wiring_drive(signals->wiring, unknown, LIT_FALSE, NULL);
  Vec empty = vec_new(lexer->source->scope);
  return (Expressions){lexer, signals, .bits = empty, .choices = empty, .unknown = unknown};
}

static const OperatorInfo *current_operator(const VerilogLexer *lexer) {
  for (size_t i = 0; lexer->token.kind == TOKEN_SYMBOL && i < sizeof OPERATORS / sizeof *OPERATORS;
       i++)
    if (verilog_is(lexer, OPERATORS[i].symbol))
      return &OPERATORS[i];
  return NULL;
}

// Pushes a value of zeros.
static Value push_value(Expressions *self, uint64_t width) {
  signals_spend(self->signals, width, self->lexer->token.text.at);
  Value value = {self->bits.count, (uint32_t)width, LIT_FALSE};
  vec_extend(&self->bits, value.start + width, LIT_FALSE);
  return value;
}

static Lit *bits_of(const Expressions *self, Value value) {
  return self->bits.at + value.start;
}

// Moves the top value down to `start`, dropping its operands.
static Value settle(Expressions *self, Value top, uint32_t start) {
  memmove(self->bits.at + start, bits_of(self, top), top.width * sizeof(Lit));
  self->bits.count = start + top.width;
  return (Value){start, top.width, top.higher};
}

// Replaces the top value by one bit.
static Value reduce(Expressions *self, Value top, Operator kind, bool negated) {
  Lit *bits = bits_of(self, top);
  *bits = lit_not_if(wiring_reduce(self->signals->wiring, kind, bits, top.width), negated);
  self->bits.count = top.start + 1;
  return (Value){top.start, 1, LIT_FALSE};
}

static void reverse(Lit *bits, uint32_t count) {
  for (uint32_t i = 0; i < count / 2; i++) {
    Lit bit = bits[i];
    bits[i] = bits[count - 1 - i];
    bits[count - 1 - i] = bit;
  }
}

static _Noreturn void refuse_constant(const Expressions *self, Span text, const char *why) {
  source_fail_at(self->lexer->source, text.at, "constant '%.*s' is not supported: %s", QUOTED(text),
                 why);
}

static uint64_t decimal_value(const Expressions *self, Span digits, Span whole) {
  uint64_t value = 0;
  for (const char *c = digits.at; c < span_end(digits); c++) {
    if (*c == '_' || is_blank(*c))
      continue;
    if (!is_digit(*c))
      refuse_constant(self, whole, "it has a digit that its base lacks");
    if (__builtin_mul_overflow(value, 10, &value) ||
        __builtin_add_overflow(value, *c - '0', &value))
      refuse_constant(self, whole, "write a number of over 64 bits in hexadecimal");
  }
  return value;
}

// A leading x extends over all higher bits.
static void set_digits(Expressions *self, Value value, Span digits, uint32_t digit_bits,
                       Span whole) {
  Lit *bits = bits_of(self, value);
  uint32_t bit = 0;
  bool unknown = false;
  for (size_t i = digits.size; i--;) {
    char c = digits.at[i];
    if (c == '_' || is_blank(c))
      continue;
    unknown = to_lower(c) == 'x';
    int digit = unknown ? 0 : hex_value(c);
    if (digit < 0 || digit >> digit_bits)
      refuse_constant(self, whole, "it has a z, or a digit that its base lacks");
    if (unknown && !self->unknown_at)
      self->unknown_at = whole.at;
    for (uint32_t k = 0; k < digit_bits && bit < value.width; k++)
      bits[bit++] = unknown ? self->unknown : lit_not_if(LIT_FALSE, digit >> k & 1);
  }
  while (unknown && bit < value.width)
    bits[bit++] = self->unknown;
}

static Value read_constant(Expressions *self) {
  Span text = self->lexer->token.text, digits = text;
  const char *quote = memchr(text.at, '\'', text.size);
  bool sized = quote && quote > text.at;
  uint64_t width = sized ? decimal_value(self, span_between(text.at, quote), text) : UNSIZED_WIDTH;
  char base = 'd';
  if (quote && span_end(text) - quote > 2) {
    base = to_lower(quote[1]);
    digits = span_between(quote + 2, span_end(text));
  }
  if (!width || !strchr("bodh", base) || is_blank(span_end(text)[-1]) ||
      (quote && digits.at == text.at))
    refuse_constant(self, text, "write it unsigned, like 4'b0101");
  Value value = push_value(self, width);
  if (base == 'd') {
    uint64_t number = decimal_value(self, digits, text);
    if (!sized && number > INT32_MAX)
      refuse_constant(self, text, "give it a size");
    for (uint32_t bit = 0; bit < min_u32(value.width, DECIMAL_WIDTH); bit++)
      bits_of(self, value)[bit] = lit_not_if(LIT_FALSE, number >> bit & 1);
  } else {
    uint32_t digit_bits = base == 'b' ? 1 : 3 + (base == 'h');
    if (!sized && digits.size * digit_bits > UNSIZED_WIDTH)
      refuse_constant(self, text, "give it a size");
    set_digits(self, value, digits, digit_bits, text);
  }
  verilog_take(self->lexer);
  return value;
}

static bool has_index(Shape shape, uint32_t index) {
  return shape.is_bus && index - shape_low(shape) < shape_width(shape);
}

// A name that was never declared is a wire of one bit.
static Value read_signal(Expressions *self) {
  VerilogLexer *lexer = self->lexer;
  Span name = verilog_take_name(lexer);
  Signal *signal = signals_get(self->signals, name);
  if (!signal->first)
    signals_shape(self->signals, signal, (Shape){0}, name.at);
  signal->mentions++;
  Shape part = signal->shape;
  if (verilog_accept(lexer, "[")) {
    part.left = verilog_take_index(lexer);
    part.right = verilog_accept(lexer, ":") ? verilog_take_index(lexer) : part.left;
    verilog_expect(lexer, "]");
    if (!has_index(signal->shape, part.left) || !has_index(signal->shape, part.right) ||
        signal_net(signal, part.left) < signal_net(signal, part.right))
      source_fail_at(lexer->source, name.at, "'%.*s' has no bits [%u:%u]", QUOTED(name), part.left,
                     part.right);
  }
  Value value = push_value(self, shape_width(part));
  for (uint32_t bit = 0; bit < value.width; bit++)
    bits_of(self, value)[bit] = signal_net(signal, part.right) + lit_of(bit);
  return value;
}

static void descend(Expressions *self) {
  if (++self->depth > NESTING_LIMIT)
    source_fail_at(self->lexer->source, self->lexer->token.text.at,
                   "an expression nests deeper than the limit of %d", NESTING_LIMIT);
}

static Value combine(Expressions *self, Value a, Value b, const OperatorInfo *info) {
  Value result = push_value(self, max_u32(a.width, b.width));
  for (uint32_t bit = 0; bit <= result.width; bit++) {
    Lit lit = wiring_apply(self->signals->wiring, info->kind, value_bit(self, a, bit),
                           value_bit(self, b, bit));
    *(bit < result.width ? &bits_of(self, result)[bit] : &result.higher) =
        lit_not_if(lit, info->negated);
  }
  return settle(self, result, a.start);
}

// Completes the last open choice. Its condition's bit and its first value lie below `otherwise`.
static Value choose(Expressions *self, Value otherwise) {
  Lit higher = vec_pop(&self->choices);
  uint32_t start = vec_pop(&self->choices);
  Value condition = {start - 1, 1, LIT_FALSE}, then = {start, otherwise.start - start, higher};
  Value result = push_value(self, max_u32(then.width, otherwise.width));
  for (uint32_t bit = 0; bit <= result.width; bit++)
    *(bit < result.width ? &bits_of(self, result)[bit] : &result.higher) =
        wiring_mux(self->signals->wiring, value_bit(self, condition, 0), value_bit(self, then, bit),
                   value_bit(self, otherwise, bit));
  return settle(self, result, condition.start);
}

// Whether a count and a brace come next.
static bool at_replication(const VerilogLexer *lexer) {
  VerilogLexer ahead = *lexer;
  return verilog_take(&ahead).kind == TOKEN_NUMBER && verilog_is(&ahead, "{");
}

// NOLINTBEGIN(misc-no-recursion): expressions nest, and `descend` bounds how deep.

// After the opening brace.
static Value read_concatenation(Expressions *self) {
  VerilogLexer *lexer = self->lexer;
  Value whole = {self->bits.count, 0, LIT_FALSE};
  if (at_replication(lexer)) {
    uint32_t count = verilog_take_index(lexer);
    if (!count)
      source_fail_at(lexer->source, lexer->token.text.at, "zero copies are not supported");
    descend(self);
    Value part = expressions_read_operand(self);
    self->depth--;
    Value copies = push_value(self, (uint64_t)part.width * count);
    for (uint32_t bit = 0; bit < copies.width; bit++)
      bits_of(self, copies)[bit] = value_bit(self, part, bit % part.width);
    verilog_expect(lexer, "}");
    return settle(self, copies, whole.start);
  }
  // The most significant part comes first, so collect the bits backwards.
  do {
    Value part = expressions_read(self);
    reverse(bits_of(self, part), part.width);
    whole.width += part.width;
  } while (whole.width <= BUS_WIDTH_LIMIT && verilog_accept(lexer, ","));
  signals_spend(self->signals, whole.width, lexer->token.text.at);
  verilog_expect(lexer, "}");
  reverse(bits_of(self, whole), whole.width);
  return whole;
}

Value expressions_read_operand(Expressions *self) {
  VerilogLexer *lexer = self->lexer;
  if (lexer->token.kind == TOKEN_WORD || lexer->token.kind == TOKEN_ESCAPED)
    return read_signal(self);
  if (lexer->token.kind == TOKEN_NUMBER)
    return read_constant(self);
  if (verilog_accept(lexer, "{"))
    return read_concatenation(self);
  if (!verilog_accept(lexer, "("))
    verilog_fail_expecting(lexer, "an operand");
  Value value = expressions_read(self);
  verilog_expect(lexer, ")");
  return value;
}

static Value read_unary(Expressions *self) {
  static const OperatorInfo logical_not = {"!", 0, OPERATOR_OR, true, false};
  VerilogLexer *lexer = self->lexer;
  const OperatorInfo *reduction = verilog_is(lexer, "!") ? &logical_not : current_operator(lexer);
  if (reduction ? reduction->logical : !verilog_is(lexer, "~"))
    return expressions_read_operand(self);
  verilog_take(lexer);
  descend(self);
  Value value = read_unary(self);
  self->depth--;
  if (reduction)
    return reduce(self, value, reduction->kind, reduction->negated);
  signals_spend(self->signals, value.width, lexer->token.text.at);
  for (uint32_t bit = 0; bit < value.width; bit++)
    bits_of(self, value)[bit] = lit_not(bits_of(self, value)[bit]);
  value.higher = lit_not(value.higher);
  return value;
}

// Takes the operators that bind tighter than `outer`.
static Value read_binary(Expressions *self, int outer) {
  Value left = read_unary(self);
  for (const OperatorInfo *info;
       (info = current_operator(self->lexer)) && info->precedence > outer;) {
    verilog_take(self->lexer);
    if (info->logical)
      left = reduce(self, left, OPERATOR_OR, false);
    descend(self);
    Value right = read_binary(self, info->precedence);
    self->depth--;
    left =
        combine(self, left, info->logical ? reduce(self, right, OPERATOR_OR, false) : right, info);
  }
  return left;
}

// A chain of choices does not count as nesting, as a wide multiplexer is written that way.
Value expressions_read(Expressions *self) {
  descend(self);
  uint32_t outer_choices = self->choices.count;
  Value value = read_binary(self, 0);
  while (verilog_accept(self->lexer, "?")) {
    reduce(self, value, OPERATOR_OR, false);
    Value then = expressions_read(self);
    vec_push(&self->choices, then.start);
    vec_push(&self->choices, then.higher);
    verilog_expect(self->lexer, ":");
    value = read_binary(self, 0);
  }
  while (self->choices.count > outer_choices)
    value = choose(self, value);
  self->depth--;
  return value;
}

// NOLINTEND(misc-no-recursion)
