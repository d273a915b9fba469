// Operator precedence parsing, with a stack of the operators and brackets that are still open.
#include "io/verilog/expression.h"

#include "io/stream/text.h"
#include "io/verilog/number.h"
#include "io/verilog/refusals.h"

#include <stdlib.h>

typedef struct {
  const char *text;
  int precedence;
  TermKind kind;
  Operator logic;
  bool negated;
} OperatorInfo;

enum { CHOICE_PRECEDENCE = 1, UNARY_PRECEDENCE = 13 };

static const OperatorInfo BINARY[] = {{"&", 6, TERM_BITWISE, OPERATOR_AND, false},
                                      {"|", 4, TERM_BITWISE, OPERATOR_OR, false},
                                      {"^", 5, TERM_BITWISE, OPERATOR_XOR, false},
                                      {">>", 9, .kind = TERM_SHIFT},
                                      {"~^", 5, TERM_BITWISE, OPERATOR_XOR, true},
                                      {"^~", 5, TERM_BITWISE, OPERATOR_XOR, true},
                                      {"&&", 3, TERM_LOGICAL, OPERATOR_AND, false},
                                      {"||", 2, TERM_LOGICAL, OPERATOR_OR, false},
                                      {"==", 7, TERM_EQUAL, OPERATOR_OR, true},
                                      {"!=", 7, TERM_EQUAL, OPERATOR_OR, false},
                                      {"<", 8, .kind = TERM_ORDER},
                                      {">", 8, .kind = TERM_ORDER},
                                      {"<=", 8, TERM_ORDER, .negated = true},
                                      {">=", 8, TERM_ORDER, .negated = true},
                                      {"<<", 9, .kind = TERM_SHIFT},
                                      {"<<<", 9, .kind = TERM_SHIFT},
                                      {">>>", 9, .kind = TERM_SHIFT},
                                      {"+", 10, .kind = TERM_ARITHMETIC},
                                      {"-", 10, .kind = TERM_ARITHMETIC},
                                      {"*", 11, .kind = TERM_ARITHMETIC},
                                      {"/", 11, .kind = TERM_ARITHMETIC},
                                      {"%", 11, .kind = TERM_ARITHMETIC},
                                      {"**", 12, .kind = TERM_POWER},
                                      {0}};

static const OperatorInfo UNARY[] = {{"~", UNARY_PRECEDENCE, TERM_NOT, .negated = true},
                                     {"!", UNARY_PRECEDENCE, TERM_REDUCE, OPERATOR_OR, true},
                                     {"&", UNARY_PRECEDENCE, TERM_REDUCE, OPERATOR_AND, false},
                                     {"|", UNARY_PRECEDENCE, TERM_REDUCE, OPERATOR_OR, false},
                                     {"^", UNARY_PRECEDENCE, TERM_REDUCE, OPERATOR_XOR, false},
                                     {"~&", UNARY_PRECEDENCE, TERM_REDUCE, OPERATOR_AND, true},
                                     {"~|", UNARY_PRECEDENCE, TERM_REDUCE, OPERATOR_OR, true},
                                     {"~^", UNARY_PRECEDENCE, TERM_REDUCE, OPERATOR_XOR, true},
                                     {"^~", UNARY_PRECEDENCE, TERM_REDUCE, OPERATOR_XOR, true},
                                     {"+", UNARY_PRECEDENCE, TERM_NOT, .negated = false},
                                     {"-", UNARY_PRECEDENCE, .kind = TERM_NEGATE},
                                     {0}};

static const OperatorInfo CHOICE = {"?", CHOICE_PRECEDENCE, .kind = TERM_CHOICE};

typedef enum {
  OPEN_OPERATOR,
  OPEN_QUESTION,
  OPEN_PARENTHESIS,
  OPEN_SIGNED,
  OPEN_UNSIGNED,
  OPEN_LOG,
  OPEN_BRACE,
  OPEN_COPIES,
  OPEN_INDEX,
  OPEN_RANGE, // after ':', "+:" or "-:"
  OPEN_UPWARDS,
  OPEN_DOWNWARDS,
} Opening;

typedef struct Pending {
  Opening opening;
  const OperatorInfo *info;
  uint32_t count; // operands or copies; for a select, the signal
  int32_t index;  // the first of a range
  const char *at;
} Pending;

Expressions expressions_new(VerilogLexer *lexer, Signals *signals) {
  Vec empty = vec_new(lexer->source->scope);
  Expressions self = {lexer,
                      signals,
                      .constants = empty,
                      .bits = empty,
                      .enables = empty,
                      .reads = empty,
                      .cover = cover_new(signals->wiring)};
  wiring_drive(signals->wiring, self.unknown = wiring_forward(signals->wiring), LIT_FALSE, NULL);
  wiring_drive(signals->wiring, self.floating = wiring_forward(signals->wiring), LIT_FALSE, NULL);
  return self;
}

static const OperatorInfo *current_operator(const VerilogLexer *lexer, const OperatorInfo *table) {
  for (; table->text; table++)
    if (verilog_is(lexer, table->text))
      return table;
  return NULL;
}

static void add_term(Expressions *self, Term term) {
  if (self->term_count == self->term_capacity)
    self->terms = scope_reserve(self->bits.scope, self->terms, &self->term_capacity,
                                self->term_count + 1, sizeof term);
  if (term.kind == TERM_CONSTANT)
    signals_check_room(self->signals, self->constants.count, term.at);
  if (!term.operands)
    term.first = (uint32_t)self->term_count;
  self->terms[self->term_count++] = term;
}

// Takes the current token, which opens something.
static void push_pending(Expressions *self, Opening opening, const OperatorInfo *info,
                         uint32_t count) {
  if (self->pending_count == self->pending_capacity)
    self->pending = scope_reserve(self->bits.scope, self->pending, &self->pending_capacity,
                                  self->pending_count + 1, sizeof(Pending));
  self->pending[self->pending_count++] =
      (Pending){opening, info, count, .at = verilog_take(self->lexer).text.at};
}

// Adds an operator over the last terms, with the width and the sign that they give it.
static Term *add_operator(Expressions *self, Term term) {
  const Term *operand = terms_last(self);
  uint64_t total = 0;
  term.is_constant = true;
  term.is_signed = term.kind < TERM_EQUAL;
  for (uint32_t i = term.operands; i--; operand = i ? term_previous(self, operand) : NULL) {
    term.first = operand->first;
    term.is_constant &= operand->is_constant;
    total += operand->own;
    if (term.kind == TERM_CHOICE ? !i : i && (term.kind == TERM_SHIFT || term.kind == TERM_POWER))
      continue;
    term.own = max_u32(term.own, operand->own);
    term.is_signed &= operand->is_signed;
  }
  if (term.kind == TERM_CONCATENATE)
    signals_spend(self->signals, total, term.at);
  if (term.kind >= TERM_EQUAL)
    term.own = term.kind < TERM_CAST ? 1 : (uint32_t)total;
  add_term(self, term);
  return terms_last(self);
}

static void apply_pending(Expressions *self, Pending pending) {
  const OperatorInfo *info = pending.info;
  bool has_signal_last = !terms_last(self)->is_constant;
  bool keeps_sign = info->kind == TERM_SHIFT && strcmp(info->text, ">>>") == 0;
  const Term *term =
      add_operator(self, (Term){info->kind, info->logic, (char)(keeps_sign ? 's' : *info->text),
                                info->negated, .operands = pending.count, .at = pending.at});
  bool is_arithmetic = info->kind == TERM_NEGATE || info->kind == TERM_ARITHMETIC ||
                       info->kind == TERM_POWER || info->kind == TERM_ORDER;
  if ((is_arithmetic && !term->is_constant) ||
      (info->kind == TERM_SHIFT && term->symbol != '>' && has_signal_last))
    verilog_refuse_behaviour(self->lexer->source, pending.at, "arithmetic on signals ('%s')",
                             info->text);
}

// Applies the open operators that bind at least so tightly. Returns what is open then, or NULL.
static Pending *reduce(Expressions *self, int precedence) {
  for (; self->pending_count; self->pending_count--) {
    Pending *top = &self->pending[self->pending_count - 1];
    if (top->opening != OPEN_OPERATOR || top->info->precedence < precedence)
      return top;
    apply_pending(self, *top);
  }
  return NULL;
}

// A name that was never declared is a wire of one bit.
static uint32_t add_signal(Expressions *self) {
  const Source *source = self->lexer->source;
  Signals *signals = self->signals;
  Span name = verilog_take_name(self->lexer);
  Signal *signal = signals_get(signals, name);
  if (!signal->kind)
    signals_shape(signals, signal, (Shape){0}, name.at);
  if (signal->kind == SIGNAL_TEXT)
    source_fail_at(source, name.at, "parameter '%.*s' is no integer, and cannot be used",
                   QUOTED(name));
  if (self->block && signal->assigned_in == self->block)
    verilog_refuse_behaviour(source, name.at, "reading '%.*s' after assigning it with '='",
                             QUOTED(name));
  signal->mentions++;
  Term term = {TERM_NETS, .is_signed = signal->is_signed, .data = signal->first,
               .own = shape_width(signal->shape), .at = name.at};
  if (signal->kind == SIGNAL_NUMBER) {
    signals_spend(signals, term.own, name.at);
    term.kind = TERM_CONSTANT;
    term.is_constant = true;
    term.data = self->constants.count;
    vec_append(&self->constants, signals->constants.at + signal->first, term.own);
  }
  add_term(self, term);
  return (uint32_t)(signal - signals->at);
}

static void open_call(Expressions *self) {
  Span name = verilog_take(self->lexer).text;
  bool is_log = span_equals(name, "$clog2"), is_signed = span_equals(name, "$signed");
  if (!is_log && !is_signed && !span_equals(name, "$unsigned"))
    verilog_refuse_behaviour(self->lexer->source, name.at, "the system call %.*s", QUOTED(name));
  if (!verilog_is(self->lexer, "("))
    verilog_fail_expecting(self->lexer, "'('");
  push_pending(self, is_log ? OPEN_LOG : is_signed ? OPEN_SIGNED : OPEN_UNSIGNED, NULL, 0);
}

// Reads up to a name or a number, and opens all that comes before it.
static void read_operand(Expressions *self) {
  for (VerilogLexer *lexer = self->lexer;;) {
    const OperatorInfo *info;
    if (verilog_at_name(lexer)) {
      uint32_t signal = add_signal(self);
      if (verilog_is(lexer, "("))
        verilog_refuse_behaviour(lexer->source, lexer->token.text.at,
                                 "calling a function or a task");
      if (!verilog_is(lexer, "["))
        return;
      push_pending(self, OPEN_INDEX, NULL, signal);
    } else if (lexer->token.kind == TOKEN_NUMBER) {
      add_term(self, verilog_take_number(self));
      return;
    } else if (lexer->token.kind == TOKEN_SYSTEM) {
      open_call(self);
    } else if (verilog_is(lexer, "(") || verilog_is(lexer, "{")) {
      push_pending(self, verilog_is(lexer, "(") ? OPEN_PARENTHESIS : OPEN_BRACE, NULL, 1);
    } else if ((info = current_operator(lexer, UNARY))) {
      push_pending(self, OPEN_OPERATOR, info, 1);
    } else {
      verilog_fail_expecting(lexer, "an operand");
    }
  }
}

static void close_select(Expressions *self, Pending select) {
  const Signal *signal = &self->signals->at[select.count];
  Shape shape = signal->shape;
  if (select.opening == OPEN_INDEX && !terms_last(self)->is_constant) {
    if (shape.right || shape.left < 0 || terms_last(self)->is_signed)
      verilog_refuse_behaviour(self->lexer->source, select.at, "a variable index into '%.*s'",
                               QUOTED(signal->name));
    add_operator(self, (Term){TERM_SELECT, .operands = 2, .at = select.at});
    return;
  }
  int32_t right = terms_evaluate_index(self, "an index");
  int32_t left = select.opening == OPEN_INDEX ? right : select.index, size = right;
  if (select.opening > OPEN_RANGE) {
    right = select.opening == OPEN_UPWARDS ? left + (size - 1) : left - (size - 1);
    if ((left > right) != (shape.left > shape.right)) {
      left = right;
      right = select.index;
    }
  }
  bool is_sound = shape.is_bus && (select.opening <= OPEN_RANGE || size > 0) &&
                  abs(left) <= INDEX_LIMIT && abs(right) <= INDEX_LIMIT;
  if (!is_sound || shape_bit(shape, left) >= shape_width(shape) ||
      shape_bit(shape, right) > shape_bit(shape, left))
    source_fail_at(self->lexer->source, select.at, "'%.*s' has no bits [%d:%d]",
                   QUOTED(signal->name), left, right);
  Term *whole = terms_last(self);
  whole->data += shape_bit(shape, right);
  whole->own = shape_bit(shape, left) - shape_bit(shape, right) + 1;
  whole->is_signed = false;
}

static void close_call(Expressions *self, Pending call) {
  if (call.opening == OPEN_LOG && !terms_last(self)->is_constant)
    source_fail_at(self->lexer->source, call.at, "the argument of $clog2 must be a constant");
  Term *term = add_operator(
      self, (Term){call.opening == OPEN_LOG ? TERM_LOG : TERM_CAST, .operands = 1, .at = call.at});
  term->is_signed = call.opening != OPEN_UNSIGNED;
  term->own = call.opening == OPEN_LOG ? UNSIZED_WIDTH : term->own;
}

static void close_bracket(Expressions *self) {
  Pending top = self->pending[--self->pending_count];
  verilog_expect(self->lexer, top.opening < OPEN_BRACE   ? ")"
                              : top.opening < OPEN_INDEX ? "}"
                                                         : "]");
  if (top.opening >= OPEN_INDEX) {
    close_select(self, top);
  } else if (top.opening == OPEN_BRACE) {
    add_operator(self, (Term){TERM_CONCATENATE, .operands = top.count, .at = top.at});
  } else if (top.opening == OPEN_COPIES) {
    Term *term = add_operator(self, (Term){TERM_REPLICATE, .operands = 1, .at = top.at});
    signals_spend(self->signals, (uint64_t)term->own * top.count, top.at);
    term->own *= top.count;
  } else if (top.opening != OPEN_PARENTHESIS) {
    close_call(self, top);
  }
}

// Takes what parts the operands within a bracket, and returns whether there was such a thing.
static bool read_separator(Expressions *self, Pending *top) {
  VerilogLexer *lexer = self->lexer;
  if (top->opening == OPEN_QUESTION) {
    verilog_expect(lexer, ":");
    top->opening = OPEN_OPERATOR;
  } else if (top->opening == OPEN_BRACE && verilog_accept(lexer, ",")) {
    top->count++;
  } else if (top->opening == OPEN_BRACE && top->count == 1 && verilog_is(lexer, "{")) {
    int32_t copies = terms_evaluate_index(self, "the number of copies");
    if (copies < 1)
      source_fail_at(lexer->source, top->at, "fewer than one copy is not supported");
    *top = (Pending){OPEN_COPIES, .count = (uint32_t)copies, .at = top->at};
  } else if (top->opening == OPEN_INDEX &&
             (verilog_is(lexer, ":") || verilog_is(lexer, "+:") || verilog_is(lexer, "-:"))) {
    char sign = *verilog_take(lexer).text.at;
    if (!terms_last(self)->is_constant)
      verilog_refuse_behaviour(lexer->source, top->at, "a variable range of bits");
    top->index = terms_evaluate_index(self, "an index");
    top->opening = sign == ':' ? OPEN_RANGE : sign == '+' ? OPEN_UPWARDS : OPEN_DOWNWARDS;
  } else {
    return false;
  }
  return true;
}

// Closes brackets, and returns whether another operand follows.
static bool read_operator(Expressions *self, bool operand_only) {
  for (VerilogLexer *lexer = self->lexer;; close_bracket(self)) {
    if (operand_only && !self->pending_count)
      return false;
    bool ends = verilog_is(lexer, ",") || verilog_is(lexer, ")") || verilog_is(lexer, ";") ||
                verilog_is(lexer, "]");
    const OperatorInfo *info = ends ? NULL : current_operator(lexer, BINARY);
    if (info) {
      reduce(self, info->precedence);
      push_pending(self, OPEN_OPERATOR, info, 2);
      return true;
    }
    if (verilog_is(lexer, "?")) {
      reduce(self, CHOICE_PRECEDENCE + 1);
      push_pending(self, OPEN_QUESTION, &CHOICE, 3);
      return true;
    }
    Pending *top = reduce(self, 0);
    if (!top || read_separator(self, top))
      return top;
  }
}

static void parse(Expressions *self, bool operand_only) {
  vec_clear(&self->constants);
  do
    read_operand(self);
  while (read_operator(self, operand_only));
}

void expressions_parse(Expressions *self) {
  parse(self, false);
}

bool expressions_are_plain(const Expressions *self) {
  for (const Term *term = self->terms; term <= terms_last(self); term++)
    if (term->kind > TERM_CONSTANT && term->kind < TERM_CAST)
      return false;
  return true;
}

Value expressions_read(Expressions *self, uint32_t width) {
  parse(self, false);
  return terms_evaluate(self, width, false);
}

Value expressions_read_target(Expressions *self) {
  const char *at = self->lexer->token.text.at;
  uint32_t block = self->block;
  self->block = 0;
  parse(self, true);
  for (const Term *term = self->terms; term <= terms_last(self); term++) {
    if (term->kind == TERM_SELECT)
      verilog_refuse_behaviour(self->lexer->source, at, "assigning to a variable index");
    if (term->kind != TERM_NETS && term->kind != TERM_CONCATENATE)
      source_fail_at(self->lexer->source, at, "only nets can be driven");
  }
  Value target = terms_evaluate(self, 0, false);
  self->block = block;
  return target;
}

Shape expressions_read_range(Expressions *self) {
  Shape shape = {.is_bus = verilog_accept(self->lexer, "[")};
  for (int side = 0; shape.is_bus && side < 2; side++) {
    parse(self, false);
    *(side ? &shape.right : &shape.left) = terms_evaluate_index(self, "the end of a range");
    verilog_expect(self->lexer, side ? "]" : ":");
  }
  return shape;
}
