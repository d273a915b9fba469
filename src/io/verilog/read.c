#include "io/verilog/verilog.h"

#include "io/nets/builder.h"
#include "io/stream/text.h"
#include "io/verilog/expression.h"

#define ASK_YOSYS "; Yosys can turn the design into flat gates"

typedef struct {
  const Source *source;
  VerilogLexer lexer;
  Builder builder;
  Signals signals;
  Expressions expressions;
  Vec ports;          // signals, in the order of the port list
  Vec resets;         // per vertex of the wiring; may end early
  Vec states;         // the net of each latch
  Vec terminals;      // of a gate
  Lit implicit_clock; // or LIT_NONE
  uint32_t implicit_edges;
} Reader;

static Lit target_bit(const Reader *reader, Value target, uint32_t bit, const char *at) {
  Lit net = value_bit(&reader->expressions, target, bit);
  if (!signals_owner(&reader->signals, net))
    source_fail_at(reader->source, at, "only nets can be driven");
  return net;
}

static void read_driver(Reader *reader, Value target, const char *at) {
  Value value = expressions_read(&reader->expressions);
  for (uint32_t bit = 0; bit < target.width; bit++)
    wiring_drive(&reader->builder.wiring, target_bit(reader, target, bit, at),
                 value_bit(&reader->expressions, value, bit), at);
}

static void read_reset(Reader *reader, Value target, const char *at) {
  Expressions *expressions = &reader->expressions;
  const char *unknown_at = expressions->unknown_at; // Here an x is kept, and needs no warning.
  Value value = expressions_read(expressions);
  expressions->unknown_at = unknown_at;
  for (uint32_t bit = 0; bit < target.width; bit++) {
    Node node = lit_node(target_bit(reader, target, bit, at));
    Lit reset = value_bit(expressions, value, bit);
    if (reset > LIT_TRUE && reset != expressions->unknown)
      source_fail_at(reader->source, at, "an initial value must be a constant");
    vec_extend(&reader->resets, (size_t)node + 1, RESET_UNKNOWN);
    reader->resets.at[node] = reset > LIT_TRUE ? RESET_UNKNOWN : reset;
  }
}

// What the names of one declaration have in common.
typedef struct {
  Direction direction;
  Shape shape;
  bool is_register, marked;
  Lit supply; // or LIT_NONE
} Declaration;

// Returns false if no declaration starts here.
static bool read_type(VerilogLexer *lexer, Declaration *declaration) {
  const char *start = lexer->token.text.at;
  Declaration type = {.marked = lexer->token.marked, .supply = LIT_NONE};
  if (verilog_accept(lexer, "input"))
    type.direction = DIRECTION_INPUT;
  else if (verilog_accept(lexer, "output"))
    type.direction = DIRECTION_OUTPUT;
  if (verilog_accept(lexer, "supply0"))
    type.supply = LIT_FALSE;
  else if (verilog_accept(lexer, "supply1"))
    type.supply = LIT_TRUE;
  else if (!verilog_accept(lexer, "wire"))
    type.is_register = verilog_accept(lexer, "reg");
  if (lexer->token.text.at == start)
    return false;
  if (verilog_accept(lexer, "[")) {
    type.shape.is_bus = true;
    type.shape.left = verilog_take_index(lexer);
    verilog_expect(lexer, ":");
    type.shape.right = verilog_take_index(lexer);
    verilog_expect(lexer, "]");
  }
  *declaration = type;
  return true;
}

static void list_port(Reader *reader, Span name) {
  Signal *signal = signals_get(&reader->signals, name);
  if (signal->listed)
    source_fail_at(reader->source, name.at, "port '%.*s' is listed twice", QUOTED(name));
  signal->listed = true;
  vec_push(&reader->ports, (uint32_t)(signal - reader->signals.at));
}

static void declare(Reader *reader, const Declaration *type, Span name) {
  Signal *signal = signals_get(&reader->signals, name);
  signals_shape(&reader->signals, signal, type->shape, name.at);
  signal->declared = true;
  if (type->direction && (signal->direction || !signal->listed))
    source_fail_at(reader->source, name.at, "'%.*s' %s", QUOTED(name),
                   signal->listed ? "is given a direction twice" : "is not in the port list");
  if (type->direction)
    signal->direction = (uint8_t)type->direction;
  if (type->marked && type->direction == DIRECTION_INPUT && !type->shape.is_bus)
    reader->implicit_clock = lit_of(signal->first);
  Vec *bits = &reader->expressions.bits;
  Value target = {0, shape_width(type->shape), LIT_FALSE};
  vec_clear(bits);
  for (uint32_t bit = 0; bit < target.width; bit++)
    vec_push(bits, lit_of(signal->first + bit));
  for (uint32_t bit = 0; type->supply != LIT_NONE && bit < target.width; bit++)
    wiring_drive(&reader->builder.wiring, bits->at[bit], type->supply, name.at);
  if (verilog_accept(&reader->lexer, "="))
    (type->is_register ? read_reset : read_driver)(reader, target, name.at);
  if (verilog_is(&reader->lexer, "["))
    source_fail_at(reader->source, name.at, "memory '%.*s' is not supported" ASK_YOSYS,
                   QUOTED(name));
}

// The list holds names alone, or declarations.
static void read_header(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  verilog_expect(lexer, "module");
  netlist_set_model(reader->builder.netlist, verilog_take_name(lexer));
  if (verilog_accept(lexer, "(") && !verilog_accept(lexer, ")")) {
    Declaration type;
    bool declares = false;
    do {
      declares |= read_type(lexer, &type);
      Span name = verilog_take_name(lexer);
      list_port(reader, name);
      if (declares)
        declare(reader, &type, name);
    } while (verilog_accept(lexer, ","));
    verilog_expect(lexer, ")");
  }
  verilog_expect(lexer, ";");
}

static Value read_target(Reader *reader) {
  vec_clear(&reader->expressions.bits);
  return expressions_read_operand(&reader->expressions);
}

static void read_assignment(Reader *reader) {
  const char *at = reader->lexer.token.text.at;
  Value target = read_target(reader);
  verilog_expect(&reader->lexer, "=");
  read_driver(reader, target, at);
}

static void read_terminals(Reader *reader, const char *at) {
  VerilogLexer *lexer = &reader->lexer;
  if (!verilog_is(lexer, "("))
    verilog_take_name(lexer);
  verilog_expect(lexer, "(");
  vec_clear(&reader->terminals);
  do {
    vec_clear(&reader->expressions.bits);
    Value value = expressions_read(&reader->expressions);
    for (uint32_t bit = 1; bit < value.width; bit++)
      if (value_bit(&reader->expressions, value, bit) > LIT_TRUE)
        source_fail_at(reader->source, at, "a gate's terminal is wider than one bit");
    vec_push(&reader->terminals, value_bit(&reader->expressions, value, 0));
  } while (verilog_accept(lexer, ","));
  verilog_expect(lexer, ")");
  if (reader->terminals.count < 2)
    source_fail_at(reader->source, at, "a gate needs an output and an input");
}

// `buf` and `not` have one input, which comes last; other gates one output, which comes first.
static void read_gate(Reader *reader, Span type) {
  const char *at = reader->lexer.token.text.at;
  read_terminals(reader, at);
  Wiring *wiring = &reader->builder.wiring;
  const GateType *gate = gate_type_find(type);
  Lit *terminals = reader->terminals.at;
  uint32_t outputs = gate ? 1 : reader->terminals.count - 1;
  Lit value = wiring_reduce(wiring, gate ? gate->kind : OPERATOR_AND, terminals + outputs,
                            reader->terminals.count - outputs);
  for (uint32_t i = 0; i < outputs; i++) {
    if (!signals_owner(&reader->signals, terminals[i]))
      source_fail_at(reader->source, at, "a gate's output must be a net");
    wiring_drive(wiring, terminals[i],
                 lit_not_if(value, gate ? gate->negated : span_is(type, "not")), at);
  }
}

static LatchWiring read_clock_edge(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  const char *at = lexer->token.text.at;
  verilog_expect(lexer, "@");
  verilog_expect(lexer, "(");
  LatchWiring latch = {.type = LATCH_RISING_EDGE};
  if (verilog_accept(lexer, "negedge"))
    latch.type = LATCH_FALLING_EDGE;
  else
    verilog_expect(lexer, "posedge");
  Value clock = read_target(reader);
  latch.clock = value_bit(&reader->expressions, clock, 0);
  if (clock.width > 1 || !signals_owner(&reader->signals, latch.clock))
    source_fail_at(reader->source, at, "a clock must be a net of one bit");
  verilog_expect(lexer, ")");
  latch.clock_name =
      builder_keep_name(&reader->builder, signals_bit_name(&reader->signals, latch.clock));
  if (latch.clock == reader->implicit_clock) {
    reader->implicit_edges++;
    latch.clock = LIT_NONE;
    latch.type = latch.type == LATCH_RISING_EDGE ? LATCH_UNTYPED : latch.type;
  }
  return latch;
}

static void read_flip_flops(Reader *reader, LatchWiring latch, Value target, const char *at) {
  Value next = expressions_read(&reader->expressions);
  for (uint32_t bit = 0; bit < target.width; bit++) {
    latch.state = target_bit(reader, target, bit, at);
    latch.next = value_bit(&reader->expressions, next, bit);
    latch.name =
        builder_keep_name(&reader->builder, signals_bit_name(&reader->signals, latch.state));
    builder_add_latch(&reader->builder, latch, at);
    vec_push(&reader->states, latch.state);
  }
}

// The body of an `always`, with its clock in `edge`, or of an `initial`.
static void read_block(Reader *reader, const LatchWiring *edge) {
  VerilogLexer *lexer = &reader->lexer;
  bool compound = verilog_accept(lexer, "begin");
  while (!compound || !verilog_accept(lexer, "end")) {
    const char *at = lexer->token.text.at;
    Value target = read_target(reader);
    if (edge || !verilog_accept(lexer, "="))
      verilog_expect(lexer, "<=");
    if (edge)
      read_flip_flops(reader, *edge, target, at);
    else
      read_reset(reader, target, at);
    verilog_expect(lexer, ";");
    if (!compound)
      break;
  }
}

static bool at_gate(const VerilogLexer *lexer) {
  const GateType *gate = gate_type_find(lexer->token.text);
  return gate ? verilog_is(lexer, gate->name)
              : verilog_is(lexer, "buf") || verilog_is(lexer, "not");
}

static _Noreturn void refuse_item(const Reader *reader) {
  Token token = reader->lexer.token;
  if (token.kind != TOKEN_WORD && token.kind != TOKEN_ESCAPED)
    verilog_fail_expecting(&reader->lexer, "a statement or 'endmodule'");
  bool is_keyword = token.kind == TOKEN_WORD && verilog_is_keyword(token.text);
  source_fail_at(reader->source, token.text.at, "%s'%.*s' is not supported" ASK_YOSYS,
                 is_keyword ? "" : "an instance of ", QUOTED(token.text));
}

// Reads a statement that is a list, up to its semicolon.
static void read_list(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  Declaration type;
  if (verilog_accept(lexer, "assign")) {
    do
      read_assignment(reader);
    while (verilog_accept(lexer, ","));
  } else if (read_type(lexer, &type)) {
    do
      declare(reader, &type, verilog_take_name(lexer));
    while (verilog_accept(lexer, ","));
  } else if (at_gate(lexer)) {
    Span gate = verilog_take(lexer).text;
    do
      read_gate(reader, gate);
    while (verilog_accept(lexer, ","));
  } else if (!verilog_is(lexer, ";")) {
    refuse_item(reader);
  }
  verilog_expect(lexer, ";");
}

static void read_items(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  while (!verilog_accept(lexer, "endmodule")) {
    if (verilog_accept(lexer, "always")) {
      LatchWiring edge = read_clock_edge(reader);
      read_block(reader, &edge);
    } else if (verilog_accept(lexer, "initial")) {
      read_block(reader, NULL);
    } else {
      read_list(reader);
    }
  }
  if (verilog_is(lexer, "module"))
    source_fail_at(reader->source, lexer->token.text.at,
                   "a second module is not supported" ASK_YOSYS);
  if (lexer->token.kind != TOKEN_END)
    verilog_fail_expecting(lexer, "the end of the file");
}

static void add_port(Reader *reader, const Signal *signal) {
  Builder *builder = &reader->builder;
  Netlist *netlist = builder->netlist;
  Shape shape = signal->shape;
  bool is_input = signal->direction == DIRECTION_INPUT;
  Port first = is_input ? (Port){PORT_INPUT, netlist_count(netlist, PORT_INPUT)}
                        : (Port){PORT_OUTPUT, builder->outputs.count};
  netlist->groups[netlist->group_count++] =
      (PortGroup){first, shape.is_bus, shape.left, shape.right};
  for (uint32_t i = 0; i < shape_width(shape); i++) {
    Lit net = lit_of(signal->first + i);
    Span name = signals_bit_name(&reader->signals, net);
    if (is_input)
      builder_add_input(builder, net, name, signal->name.at);
    else
      builder_add_output(builder, net, name);
  }
}

static void add_ports(Reader *reader) {
  Netlist *netlist = reader->builder.netlist;
  netlist->groups = NEW_ARRAY(netlist->scope, PortGroup, reader->ports.count);
  for (uint32_t i = 0; i < reader->ports.count; i++) {
    const Signal *signal = &reader->signals.at[reader->ports.at[i]];
    if (!signal->direction)
      source_fail_at(reader->source, signal->name.at, "port '%.*s' is neither input nor output",
                     QUOTED(signal->name));
    if (lit_of(signal->first) != reader->implicit_clock)
      add_port(reader, signal);
    else if (signal->mentions != reader->implicit_edges)
      source_fail_at(reader->source, signal->name.at,
                     "logic uses '%.*s': remove the comment " VERILOG_IMPLICIT_CLOCK,
                     QUOTED(signal->name));
  }
}

// A register that is never assigned keeps its initial value.
static void apply_resets(Reader *reader) {
  Wiring *wiring = &reader->builder.wiring;
  vec_extend(&reader->resets, reader->states.count ? wiring->count : 0, RESET_UNKNOWN);
  for (uint32_t i = 0; i < reader->states.count; i++)
    reader->builder.latches[i].reset = reader->resets.at[lit_node(reader->states.at[i])];
  for (Node node = 0; node < reader->resets.count; node++)
    if (reader->resets.at[node] != RESET_UNKNOWN && !wiring_is_driven(wiring, lit_of(node)))
      wiring_drive(wiring, lit_of(node), reader->resets.at[node], NULL);
}

// A name that is neither declared nor driven is most likely a slip.
static void check_implicit_wires(const Reader *reader) {
  for (uint32_t i = 0; i < names_count(&reader->signals.names); i++) {
    const Signal *signal = &reader->signals.at[i];
    if (!signal->declared && !wiring_is_driven(&reader->builder.wiring, lit_of(signal->first)))
      source_fail_at(reader->source, signal->name.at, "'%.*s' is used but never defined",
                     QUOTED(signal->name));
  }
}

void verilog_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                  Warnings *warnings) {
  Vec empty = vec_new(source->scope);
  Reader reader = {.source = source,
                   .lexer = verilog_lexer_new(source),
                   .builder = builder_new(source, options, netlist),
                   .ports = empty,
                   .resets = empty,
                   .states = empty,
                   .terminals = empty,
                   .implicit_clock = LIT_NONE};
  reader.signals = signals_new(&reader.builder.wiring);
  reader.expressions = expressions_new(&reader.lexer, &reader.signals);
  read_header(&reader);
  read_items(&reader);
  add_ports(&reader);
  apply_resets(&reader);
  check_implicit_wires(&reader);
  builder_finish(&reader.builder, RESOLVE_LENIENT, warnings);
  if (reader.expressions.unknown_at)
    warnings_add(warnings, "%s:%zu: each x in a constant is taken as 0", source->name,
                 source_line_at(source, reader.expressions.unknown_at));
}
