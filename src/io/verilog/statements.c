#include "io/verilog/statements.h"

#include "io/stream/limits.h"
#include "io/stream/text.h"
#include "io/verilog/drivers.h"
#include "io/verilog/refusals.h"

static uint32_t add_outcome(Reader *reader, Outcome outcome) {
  signals_take_room(&reader->signals, 1, reader->lexer.token.text.at);
  reader->outcomes =
      scope_reserve(reader->source->scope, reader->outcomes, &reader->outcome_capacity,
                    reader->outcome_count + 1, sizeof outcome);
  reader->outcomes[reader->outcome_count] = outcome;
  return (uint32_t)reader->outcome_count++;
}

static uint32_t either(Reader *reader, Lit condition, uint32_t then, uint32_t otherwise) {
  Wiring *wiring = &reader->builder.wiring;
  Outcome a = reader->outcomes[then], b = reader->outcomes[otherwise];
  Lit value = !otherwise ? a.value
              : !then    ? b.value
                         : wiring_mux(wiring, condition, a.value, b.value);
  return add_outcome(reader, (Outcome){value, wiring_mux(wiring, condition, a.enable, b.enable),
                                       condition, then, otherwise, a.styles | b.styles});
}

static uint32_t in_turn(Reader *reader, uint32_t first, uint32_t second) {
  Wiring *wiring = &reader->builder.wiring;
  Outcome a = reader->outcomes[first], b = reader->outcomes[second];
  if (a.styles & STYLE_NONBLOCKING && b.styles & STYLE_BLOCKING)
    source_fail_at(reader->source, reader->lexer.token.text.at,
                   "mixed assignments to one register are not supported: a blocking one ('=') "
                   "follows a non-blocking one ('<=') in the statement before this");
  if (b.enable == LIT_TRUE) {
    reader->outcomes[second].styles |= a.styles;
    return second;
  }
  // A default that an `if` without `else` overrides is that `else`.
  if (b.condition != LIT_NONE && !b.otherwise && reader->outcomes[b.then].enable == LIT_TRUE)
    return either(reader, b.condition, b.then, first);
  Lit value = wiring_mux(wiring, b.enable, b.value, a.value);
  return add_outcome(reader, (Outcome){value, wiring_apply(wiring, OPERATOR_OR, a.enable, b.enable),
                                       .condition = LIT_NONE, .styles = a.styles | b.styles});
}

// Merges the pairs from `start` on that are for the same net. With a condition, those before
// `middle` are one branch of an `if`, and the others are its `else`.
static void merge(Reader *reader, uint32_t start, uint32_t middle, Lit condition) {
  uint32_t *pairs = reader->assignments.at, end = start, old_end = reader->assignments.count;
  Node first_net = reader->signals.first_net, first_merged = (Node)reader->outcome_count;
  vec_extend(&reader->slots, reader->signals.owners.count, NOT_FOUND);
  for (uint32_t at = start; at < old_end; at += 2) {
    uint32_t *slot = &reader->slots.at[lit_node(pairs[at]) - first_net], outcome = pairs[at + 1];
    if (*slot != NOT_FOUND) {
      uint32_t *merged = &pairs[*slot + 1];
      *merged = condition == LIT_NONE ? in_turn(reader, *merged, outcome)
                                      : either(reader, condition, *merged, outcome);
      continue;
    }
    pairs[ *slot = end] = pairs[at];
    pairs[end + 1] =
        condition != LIT_NONE && at >= middle ? either(reader, condition, 0, outcome) : outcome;
    end += 2;
  }
  for (uint32_t at = start; at < end; at += 2) {
    reader->slots.at[lit_node(pairs[at]) - first_net] = NOT_FOUND;
    if (condition != LIT_NONE && pairs[at + 1] < first_merged)
      pairs[at + 1] = either(reader, condition, pairs[at + 1], 0);
  }
  reader->assignments.count = end;
  signals_spend_text(&reader->signals, old_end - start, reader->lexer.token.text.at);
}

static void read_assignment(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  Expressions *expressions = &reader->expressions;
  const char *at = lexer->token.text.at;
  vec_clear(&expressions->bits);
  Value target = expressions_read_target(expressions);
  if (verilog_is(lexer, ";"))
    verilog_refuse_behaviour(reader->source, at, "calling a task");
  uint8_t style = verilog_accept(lexer, "=") ? STYLE_BLOCKING : STYLE_NONBLOCKING;
  if (style == STYLE_BLOCKING)
    reader->has_blocking = true;
  else
    verilog_expect(lexer, "<=");
  verilog_skip_delay(lexer);
  Value value = expressions_read(expressions, target.width);
  verilog_expect(lexer, ";");
  uint32_t start = reader->assignments.count;
  for (uint32_t bit = 0; bit < target.width; bit++) {
    Lit net = value_bit(expressions, target, bit), next = value_bit(expressions, value, bit);
    if (next == expressions->floating)
      verilog_refuse_behaviour(reader->source, at, "a register with high impedance (z)");
    vec_push(&reader->assignments, net);
    vec_push(&reader->assignments,
             add_outcome(reader, (Outcome){next, LIT_TRUE, LIT_NONE, .styles = style}));
  }
  merge(reader, start, start, LIT_NONE);
}

static Lit read_condition(Reader *reader) {
  Expressions *expressions = &reader->expressions;
  verilog_expect(&reader->lexer, "(");
  vec_clear(&expressions->bits);
  Value value = expressions_read(expressions, 0);
  verilog_expect(&reader->lexer, ")");
  return wiring_reduce(&reader->builder.wiring, OPERATOR_OR, expressions->bits.at, value.width);
}

// NOLINTNEXTLINE(misc-no-recursion): statements nest, and `depth` is bounded.
static void read_statement(Reader *reader, int depth) {
  VerilogLexer *lexer = &reader->lexer;
  uint32_t start = reader->assignments.count;
  if (depth > NESTING_LIMIT)
    source_fail_at(reader->source, lexer->token.text.at,
                   "statements nest deeper than the limit of %d", NESTING_LIMIT);
  verilog_skip_delay(lexer);
  if (verilog_accept(lexer, "begin")) {
    if (verilog_accept(lexer, ":"))
      verilog_take_name(lexer);
    for (uint32_t done = start; !verilog_accept(lexer, "end"); read_statement(reader, depth + 1))
      for (; reader->has_blocking && done < reader->assignments.count; done += 2)
        signals_owner(&reader->signals, reader->assignments.at[done])->assigned_in = reader->blocks;
    merge(reader, start, start, LIT_NONE);
  } else if (verilog_accept(lexer, "if")) {
    Lit condition = read_condition(reader);
    read_statement(reader, depth + 1);
    uint32_t middle = reader->assignments.count;
    if (verilog_accept(lexer, "else"))
      read_statement(reader, depth + 1);
    merge(reader, start, middle, condition);
  } else if (verilog_is(lexer, "@")) {
    verilog_refuse_behaviour(reader->source, lexer->token.text.at, "waiting within a block ('@')");
  } else if (!verilog_accept(lexer, ";")) {
    read_assignment(reader);
  }
}

void verilog_read_statement(Reader *reader) {
  vec_clear(&reader->assignments);
  reader->outcome_count = 0;
  reader->has_blocking = false;
  vec_clear(&reader->expressions.reads);
  add_outcome(reader, (Outcome){LIT_FALSE, LIT_FALSE, .condition = LIT_NONE});
  reader->expressions.block = ++reader->blocks;
  read_statement(reader, 0);
  reader->expressions.block = 0;
}
