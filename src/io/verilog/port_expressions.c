#include "io/verilog/port_expressions.h"

#include "io/nets/scratch.h"
#include "io/stream/text.h"

// Up to the ',' or ')' that ends it. Its names may be given directions from now on.
static Span skip_expression(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  const char *start = lexer->token.text.at - (lexer->token.kind == TOKEN_ESCAPED), *end = start;
  for (int64_t braces = 0, brackets = 0;
       braces || brackets || (!verilog_is(lexer, ",") && !verilog_is(lexer, ")"));) {
    if (lexer->token.kind == TOKEN_END || verilog_is(lexer, ";"))
      verilog_fail_expecting(lexer, "the end of the port");
    braces += verilog_is(lexer, "{") - verilog_is(lexer, "}");
    brackets += verilog_is(lexer, "[") - verilog_is(lexer, "]");
    end = span_end(lexer->token.text);
    if (verilog_at_name(lexer) && !brackets)
      signals_get(&reader->signals, verilog_take_name(lexer))->is_in_port = true;
    else
      verilog_take(lexer);
  }
  return span_between(start, end);
}

// Its key has a blank, so no name finds it, and it may be called like another signal.
static Signal *add_port(Reader *reader, Span name, bool is_named) {
  Signals *signals = &reader->signals;
  sink_clear(signals->spelling);
  sink_char(signals->spelling, ' ');
  if (is_named)
    sink_write(signals->spelling, name.at, name.size);
  else
    sink_printf(signals->spelling, " %u", names_count(&signals->names));
  uint32_t count = names_count(&signals->names);
  Signal *port = signals_add(signals, sink_content(signals->spelling), name);
  if (port != &signals->at[count])
    source_fail_at(reader->source, name.at, "port '%.*s' is listed twice", QUOTED(name));
  vec_push(&reader->ports, count);
  port->position = reader->ports.count;
  port->declared = true;
  port->is_nameless = !is_named;
  return port;
}

bool verilog_read_port_expression(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer, ahead = *lexer;
  verilog_take(&ahead);
  if (verilog_at_name(lexer) && !verilog_is(&ahead, "["))
    return false;
  Span name = lexer->token.text;
  bool is_named = verilog_accept(lexer, ".");
  if (is_named) {
    name = verilog_take_name(lexer);
    verilog_expect(lexer, "(");
  }
  Span text = skip_expression(reader);
  if (is_named)
    verilog_expect(lexer, ")");
  add_port(reader, is_named || !text.size ? name : text, is_named)->expression = text;
  return true;
}

static Value read_inside(Reader *reader, Span text) {
  VerilogLexer outer = reader->lexer;
  verilog_lexer_move(&reader->lexer, text);
  vec_clear(&reader->expressions.bits);
  Value inside = text.size ? expressions_read_target(&reader->expressions) : (Value){0, 0, false};
  if (reader->lexer.token.kind != TOKEN_END)
    verilog_fail_expecting(&reader->lexer, "the end of the port");
  reader->lexer = outer;
  return inside;
}

static const Signal *owner_of(const Reader *reader, Value inside, uint32_t bit) {
  return signals_owner(&reader->signals, value_bit(&reader->expressions, inside, bit));
}

// A port that holds nothing is an input that nothing reads.
Value verilog_shape_port(Reader *reader, uint32_t signal) {
  Value inside = read_inside(reader, reader->signals.at[signal].expression);
  Signal *port = &reader->signals.at[signal];
  uint32_t namesake = names_find(&reader->signals.names, port->name);
  if (!port->is_nameless && namesake != NOT_FOUND && reader->signals.at[namesake].position)
    source_fail_at(reader->source, port->name.at, "port '%.*s' is listed twice",
                   QUOTED(port->name));
  port->flow = inside.width ? owner_of(reader, inside, 0)->flow : FLOW_IN;
  bool is_one_signal =
      inside.width && inside.width == shape_width(owner_of(reader, inside, 0)->shape);
  for (uint32_t bit = 0; bit < inside.width; bit++) {
    const Signal *owner = owner_of(reader, inside, bit);
    if (owner->flow != port->flow || owner->flow == FLOW_UNKNOWN)
      source_fail_at(reader->source, port->name.at,
                     "the signals in port '%.*s' must all be declared with one direction",
                     QUOTED(port->name));
    is_one_signal &= owner == owner_of(reader, inside, 0);
  }
  Shape shape = {inside.width > 1, inside.width ? (int32_t)inside.width - 1 : 0, 0};
  port->is_signed = inside.is_signed;
  signals_shape(&reader->signals, port, is_one_signal ? owner_of(reader, inside, 0)->shape : shape,
                port->name.at);
  return inside;
}

// Two ports may hold one net, which can be joined to only one of them.
void verilog_wire_port(Reader *reader, const Signal *port, Value inside) {
  Wiring *wiring = &reader->builder.wiring;
  for (uint32_t bit = 0; bit < inside.width; bit++) {
    Lit inner = value_bit(&reader->expressions, inside, bit), outer = lit_of(port->first + bit);
    bool is_driven_outside = port->flow == FLOW_BOTH && wiring_is_driven(wiring, outer);
    if (port->flow == FLOW_IN || (is_driven_outside && !wiring_is_driven(wiring, inner)))
      wiring_drive(wiring, inner, outer, port->name.at);
    else if (wiring_root(wiring, inner) != inner || owner_of(reader, inside, bit)->position)
      wiring_drive(wiring, outer, inner, port->name.at);
    else
      calls_join(builder_calls(&reader->builder), inner, outer, port->name.at);
  }
}

// Adds a port for the bits below `end` that follow one another in one signal, and returns the
// first.
static uint32_t add_part(Reader *reader, Value inside, uint32_t end) {
  const Signal whole = *owner_of(reader, inside, end - 1);
  const Lit *bits = reader->expressions.bits.at + inside.start;
  uint32_t start = end - 1;
  while (start && lit_node(bits[start]) > whole.first &&
         lit_node(bits[start - 1]) + 1 == lit_node(bits[start]))
    start--;
  Shape shape = {whole.shape.is_bus,
                 shape_index(whole.shape, lit_node(bits[end - 1]) - whole.first),
                 shape_index(whole.shape, lit_node(bits[start]) - whole.first)};
  if (whole.flow == FLOW_UNKNOWN)
    source_fail_at(reader->source, whole.name.at, "port '%.*s' is neither input nor output",
                   QUOTED(whole.name));
  Signal *port = add_port(reader, whole.name, false);
  port->flow = whole.flow;
  signals_shape(&reader->signals, port, shape, whole.name.at);
  verilog_wire_port(reader, port, (Value){inside.start + start, end - start, false});
  return start;
}

void verilog_name_ports(Reader *reader) {
  Vec listed = reader->ports;
  reader->ports = vec_new(listed.scope);
  for (uint32_t i = 0; i < listed.count; i++) {
    Signal port = reader->signals.at[listed.at[i]];
    if (!port.is_nameless) {
      vec_push(&reader->ports, listed.at[i]);
      continue;
    }
    uint32_t before = reader->ports.count;
    Value inside = read_inside(reader, port.expression);
    for (uint32_t end = inside.width; end;)
      end = add_part(reader, inside, end);
    if (reader->ports.count == before + 1 || (!inside.width && i + 1 == listed.count) ||
        !verilog_is_first(reader, NOTICE_NAMELESS))
      continue;
    warnings_add_at(reader->warnings, reader->source, port.name.at,
                    "a port without a name gives way to the signals that it holds, so the ports "
                    "after it change their positions");
  }
}
