#include "io/verilog/drivers.h"

#include "io/stream/text.h"
#include "io/verilog/marks.h"
#include "netlist/storage.h"

// An instance with its pins and its net's name takes as much memory as so many nets.
enum { NETS_PER_CELL = 8 };

void verilog_add_cell(Reader *reader, const char *type, const char *at) {
  Calls *calls = builder_calls(&reader->builder);
  signals_take_room(&reader->signals, NETS_PER_CELL, at);
  calls_begin(calls, calls_type(calls, span_of(type)), span_of(""), at);
}

void verilog_connect(Reader *reader, Span pin, Lit net) {
  Calls *calls = &reader->builder.calls;
  uint32_t number = calls_pin(calls, pin);
  calls_connect(calls, number, NO_INDEX, net,
                calls_want_name(calls, number) ? signals_bit_name(&reader->signals, net) : pin);
}

static void add_three_state(Reader *reader, Lit net, Lit value, Lit enable, const char *at) {
  verilog_add_cell(reader, THREE_STATE_TYPE, at);
  verilog_connect(reader, span_of("A"), value);
  verilog_connect(reader, span_of("E"), enable);
  verilog_connect(reader, span_of("Y"), net);
}

void verilog_read_driver(Reader *reader, Value target, const char *at) {
  Expressions *expressions = &reader->expressions;
  expressions_parse(expressions);
  bool is_plain = expressions_are_plain(expressions);
  Value value = terms_evaluate(expressions, target.width, true);
  for (uint32_t i = 0; i < target.width && !reader->is_box; i++) {
    Lit net = value_bit(expressions, target, i), bit = value_bit(expressions, value, i);
    if (expressions->enables.count && expressions->enables.at[i] != LIT_TRUE)
      add_three_state(reader, net, bit, expressions->enables.at[i], at);
    else if (bit != expressions->floating)
      (is_plain ? wiring_drive : wiring_drive_by_gate)(&reader->builder.wiring, net, bit, at);
  }
}

void verilog_read_reset(Reader *reader, Value target, const char *at) {
  Expressions *expressions = &reader->expressions;
  const char *unknown_at = expressions->unknown_at; // Here an x is kept, and needs no warning.
  Value value = expressions_read(expressions, target.width);
  expressions->unknown_at = unknown_at;
  for (uint32_t bit = 0; bit < target.width; bit++) {
    Lit reset = value_bit(expressions, value, bit);
    if (reset > LIT_TRUE && reset != expressions->unknown)
      source_fail_at(reader->source, at, "an initial value must be a constant");
    builder_set_reset(&reader->builder, value_bit(expressions, target, bit),
                      reset > LIT_TRUE ? RESET_UNKNOWN : (LatchReset)reset);
  }
}

void verilog_skip_delay(VerilogLexer *lexer) {
  if (!verilog_accept(lexer, "#"))
    return;
  size_t depth = 0;
  do {
    if (lexer->token.kind == TOKEN_END ||
        (!depth && lexer->token.kind == TOKEN_SYMBOL && !verilog_is(lexer, "(")))
      verilog_fail_expecting(lexer, "a delay");
    depth += (size_t)(verilog_is(lexer, "(") - verilog_is(lexer, ")"));
    verilog_take(lexer);
  } while (depth);
}

// Returns the gate's name, which may be empty.
static Span read_terminals(Reader *reader, const char *at) {
  VerilogLexer *lexer = &reader->lexer;
  Expressions *expressions = &reader->expressions;
  Span name = verilog_is(lexer, "(") ? span_of("") : verilog_take_name(lexer);
  if (verilog_is(lexer, "["))
    source_fail_at(reader->source, at, "an array of gates is not supported");
  verilog_expect(lexer, "(");
  vec_clear(&reader->operands);
  do {
    vec_clear(&expressions->bits);
    Value value = expressions_read(expressions, 0);
    for (uint32_t bit = 1; bit < value.width; bit++)
      if (value_bit(expressions, value, bit) > LIT_TRUE)
        source_fail_at(reader->source, at, "a gate's terminal is wider than one bit");
    if (value_bit(expressions, value, 0) == expressions->floating)
      source_fail_at(reader->source, at, "high impedance (z) at a gate is not supported");
    vec_push(&reader->operands, value_bit(expressions, value, 0));
  } while (verilog_accept(lexer, ","));
  verilog_expect(lexer, ")");
  if (reader->operands.count < 2)
    source_fail_at(reader->source, at, "a gate needs an output and an input");
  return name;
}

// An instance has two inputs at most, so any before the last are joined by logic. Returns its net.
static Lit add_kept_gate(Reader *reader, Span name, Operator kind, bool negated, uint32_t outputs,
                         const char *at) {
  static const char *const primitives[][2] = {[OPERATOR_AND] = {"and", "nand"},
                                              [OPERATOR_OR] = {"or", "nor"},
                                              [OPERATOR_XOR] = {"xor", "xnor"},
                                              {"buf", "not"}};
  Calls *calls = builder_calls(&reader->builder);
  Lit *terminals = reader->operands.at, last = vec_top(&reader->operands);
  uint32_t others = reader->operands.count - outputs - 1;
  const FixedGate *gate =
      fixed_gate_of_primitive(primitives[others ? kind : OPERATOR_XOR + 1][negated]);
  calls_begin(calls, calls_type(calls, span_of(gate->name)),
              name.size ? signals_full_name(&reader->signals, name) : name, at)
      ->is_kept = true;
  if (others)
    verilog_connect(reader, span_of("A"),
                    wiring_reduce(calls->wiring, kind, terminals + outputs, others));
  verilog_connect(reader, span_of(others ? "B" : "A"), last);
  verilog_connect(reader, span_of("Y"), *terminals);
  return *terminals;
}

// `buf` and `not` have one input, which comes last; other gates one output, which comes first.
static void read_gate(Reader *reader, Span type, const GateType *gate, bool is_kept) {
  const char *at = reader->lexer.token.text.at;
  Span name = read_terminals(reader, at);
  is_kept |= verilog_at_keep_comment(&reader->lexer);
  Wiring *wiring = &reader->builder.wiring;
  Lit *terminals = reader->operands.at;
  uint32_t count = reader->operands.count;
  bool negated = gate ? gate->negated : span_starts(type, "not");
  bool is_three_state = is_digit(span_end(type)[-1]);
  uint32_t outputs = gate || is_three_state ? 1 : count - 1;
  for (uint32_t i = 0; i < outputs; i++)
    if (!wiring_is_net(wiring, terminals[i]))
      source_fail_at(reader->source, at, "a gate's output must be a net");
  if (is_three_state && count != 3)
    source_fail_at(reader->source, at, "a three-state gate has an output, an input and an enable");
  if (is_three_state) {
    Lit input = wiring_forward(wiring); // It is written as a choice, which would pass on a z.
    wiring_drive_by_gate(wiring, input, lit_not_if(terminals[1], negated), at);
    add_three_state(reader, terminals[0], input,
                    lit_not_if(terminals[2], span_end(type)[-1] == '0'), at);
    return;
  }
  Operator kind = gate ? gate->kind : OPERATOR_AND;
  Lit value =
      is_kept
          ? add_kept_gate(reader, name, kind, negated, outputs, at)
          : lit_not_if(wiring_reduce(wiring, kind, terminals + outputs, count - outputs), negated);
  for (uint32_t i = is_kept; i < outputs; i++)
    wiring_drive_by_gate(wiring, terminals[i], value, at);
}

bool verilog_read_gates(Reader *reader) {
  static const char *const others[] = {"buf", "not", "bufif0", "bufif1", "notif0", "notif1"};
  VerilogLexer *lexer = &reader->lexer;
  const GateType *gate = gate_type_find(lexer->token.text);
  bool found = gate && verilog_is(lexer, gate->name);
  for (size_t i = 0; !found && i < sizeof others / sizeof *others; i++)
    found = verilog_is(lexer, others[i]);
  if (!found)
    return false;
  bool is_kept = verilog_keeps_all(reader) || verilog_has_keep_attribute(lexer, lexer->token);
  Span type = verilog_take(lexer).text;
  verilog_skip_delay(lexer);
  do
    read_gate(reader, type, gate, is_kept);
  while (verilog_accept(lexer, ","));
  return true;
}
