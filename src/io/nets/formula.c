#include "io/nets/formula.h"

#include "io/stream/text.h"

typedef enum { OPEN, OR, LOOSE_XOR, AND, TIGHT_XOR, NOT } Operator; // by rising precedence

static bool is_symbol(char c) {
  return strchr("!'*&+|^()=", c);
}

// Liberty continues lines with a backslash, and puts \" around names that start with a digit.
static bool is_filler(const FormulaReader *reader, char c) {
  return is_space(c) || (reader->dialect != FORMULA_EQN && (c == '\\' || c == '"'));
}

static const char *skip_filler(const FormulaReader *reader, const char *at, const char *end) {
  while (at < end && (is_filler(reader, *at) || *at == '#'))
    at = *at == '#' ? line_end(at, end) : at + 1;
  return at;
}

// Applies the waiting operators that bind at least as tightly as `weakest`.
static void apply(FormulaReader *reader, Operator weakest) {
  while (reader->operators.count && vec_top(&reader->operators) >= weakest) {
    Operator kind = vec_pop(&reader->operators);
    Lit b = vec_pop(&reader->operands), a = kind == NOT ? b : vec_pop(&reader->operands);
    if (kind == NOT)
      a = lit_not(a);
    else if (kind == OR)
      a = lit_not(reader->gate(reader->context, false, lit_not(a), lit_not(b)));
    else
      a = reader->gate(reader->context, kind != AND, a, b);
    vec_push(&reader->operands, a);
  }
}

static Lit operand(FormulaReader *reader, Span name) {
  bool has_words = reader->dialect == FORMULA_GENLIB;
  if (span_equals(name, "0") || (has_words && span_equals(name, "CONST0")))
    return LIT_FALSE;
  if (span_equals(name, "1") || (has_words && span_equals(name, "CONST1")))
    return LIT_TRUE;
  return reader->operand(reader->context, source_checked_name(reader->source, name));
}

static _Noreturn void fail(const FormulaReader *reader, const char *at, const char *end,
                           const char *expected) {
  if (at == end)
    source_fail_at(reader->source, at, "expected %s before the end of the formula", expected);
  source_fail_at(reader->source, at, "expected %s in the formula, not '%.*s'", expected,
                 QUOTED(span_between(at, line_end(at, end))));
}

// Reads any ! and (, then a name.
static const char *read_operand(FormulaReader *reader, const char *at, const char *end) {
  for (; (at = skip_filler(reader, at, end)) < end && (*at == '!' || *at == '('); at++)
    vec_push(&reader->operators, *at == '!' ? NOT : OPEN);
  const char *start = at;
  while (at < end && !is_filler(reader, *at) && !is_symbol(*at) && *at != '#')
    at++;
  if (at == start)
    fail(reader, at, end, "a name");
  vec_push(&reader->operands, operand(reader, span_between(start, at)));
  return at;
}

// Reads any ' and ).
static const char *read_suffixes(FormulaReader *reader, const char *at, const char *end) {
  for (; (at = skip_filler(reader, at, end)) < end && (*at == '\'' || *at == ')'); at++) {
    if (*at == '\'') {
      vec_push(&reader->operands, lit_not(vec_pop(&reader->operands)));
      continue;
    }
    apply(reader, OR);
    if (!reader->operators.count)
      source_fail_at(reader->source, at, "the formula has a ')' without a '('");
    vec_pop(&reader->operators);
  }
  return at;
}

static const char *read_operator(FormulaReader *reader, const char *at, const char *end) {
  bool is_written = strchr("*&+|^", *at);
  // In EQN two names in a row mean that a semicolon was forgotten.
  if (!is_written && reader->dialect == FORMULA_EQN)
    fail(reader, at, end, "an operator or ';'");
  Operator kind = *at == '+' || *at == '|' ? OR : AND;
  if (*at == '^')
    kind = reader->dialect == FORMULA_LIBERTY ? TIGHT_XOR : LOOSE_XOR;
  apply(reader, kind);
  vec_push(&reader->operators, kind);
  bool is_doubled = (*at == '&' || *at == '|') && at + 1 < end && at[1] == *at;
  return at + is_written + is_doubled;
}

Lit formula_read(FormulaReader *reader, Span text) {
  reader->operands.scope = reader->operators.scope = reader->source->scope;
  reader->operands.count = reader->operators.count = 0; // a faulty formula leaves some behind
  const char *at = text.at, *end = span_end(text);
  while ((at = read_suffixes(reader, read_operand(reader, at, end), end)) < end)
    at = read_operator(reader, at, end);
  apply(reader, OR);
  if (reader->operators.count)
    fail(reader, end, end, "')'");
  return vec_pop(&reader->operands);
}

bool formula_is_name(Span word) {
  for (size_t i = 0; i < word.size; i++)
    if (is_symbol(word.at[i]))
      return false;
  return !span_equals(word, "0") && !span_equals(word, "1");
}
