#include "io/verilog/declarations.h"

#include "io/stream/text.h"
#include "io/verilog/drivers.h"
#include "io/verilog/marks.h"
#include "io/verilog/port_expressions.h"
#include "io/verilog/refusals.h"
#include "io/verilog/settings.h"

// What the names of one declaration have in common.
typedef struct {
  Token first;
  Flow flow;
  Shape shape;
  bool is_register, is_signed, is_kept;
  Lit supply; // or LIT_NONE
} Declaration;

static Flow read_flow(VerilogLexer *lexer) {
  if (verilog_accept(lexer, "input"))
    return FLOW_IN;
  if (verilog_accept(lexer, "output"))
    return FLOW_OUT;
  return verilog_accept(lexer, "inout") ? FLOW_BOTH : FLOW_UNKNOWN;
}

// Returns false if no declaration starts here.
static bool read_type(Reader *reader, Declaration *declaration) {
  VerilogLexer *lexer = &reader->lexer;
  Declaration type = {lexer->token, .supply = LIT_NONE};
  type.flow = read_flow(lexer);
  if (verilog_accept(lexer, "supply0"))
    type.supply = LIT_FALSE;
  else if (verilog_accept(lexer, "supply1"))
    type.supply = LIT_TRUE;
  else if (!verilog_accept(lexer, "wire") && !verilog_accept(lexer, "tri"))
    type.is_register = verilog_accept(lexer, "reg");
  if (lexer->token.text.at == type.first.text.at)
    return false;
  type.is_kept = verilog_has_keep_attribute(lexer, type.first);
  type.is_signed = verilog_accept(lexer, "signed");
  type.shape = expressions_read_range(&reader->expressions);
  verilog_skip_delay(lexer);
  *declaration = type;
  return true;
}

static void list_port(Reader *reader, Span name) {
  Signal *signal = signals_get(&reader->signals, name);
  if (signal->position)
    source_fail_at(reader->source, name.at, "port '%.*s' is listed twice", QUOTED(name));
  vec_push(&reader->ports, (uint32_t)(signal - reader->signals.at));
  signal->position = reader->ports.count;
}

// The first pin of the port's connection, or NOT_FOUND. It can be taken only once.
static uint32_t take_connection(Reader *reader, const Signal *port) {
  const NameTable *names = &instance_type(&reader->uses.all, reader->use)->pin_names;
  char number[POSITION_NAME_SIZE];
  for (int by_position = port->is_nameless; by_position < 2; by_position++) {
    uint32_t name =
        names_find(names, by_position ? position_name(number, port->position) : port->name);
    uint32_t pin = name < reader->connections.count ? reader->connections.at[name] : NOT_FOUND;
    if (pin != NOT_FOUND) {
      reader->connections.at[name] = NOT_FOUND;
      return pin;
    }
  }
  return NOT_FOUND;
}

static const char *place_of_use(const Reader *reader) {
  return reader->source->content.at + reader->use_place;
}

// A later declaration may still make the port signed, so this is driven at the module's end.
static Lit extension_of(Wiring *wiring, Signal *port) {
  return port->extension = port->extension ? port->extension : wiring_forward(wiring);
}

static void connect_port(Reader *reader, Signal *port) {
  uint32_t first = take_connection(reader, port), count = 0, width = shape_width(port->shape);
  if (first == NOT_FOUND || reader->uses.nets.at[first] == LIT_NONE)
    return;
  Wiring *wiring = &reader->builder.wiring;
  const Lit *nets = reader->uses.nets.at + first;
  const char *at = place_of_use(reader);
  while (reader->uses.all.pins[first + count].index != NO_INDEX)
    count++;
  for (uint32_t bit = 0; bit < (port->flow == FLOW_IN ? width : count); bit++) {
    Lit inner = lit_of(port->first + min_u32(bit, width - 1)), outer = nets[min_u32(bit, count)];
    bool is_net = wiring_is_net(wiring, outer);
    if (outer == reader->expressions.floating || (port->flow == FLOW_BOTH && bit >= width))
      continue;
    if (port->flow == FLOW_OUT && !is_net)
      source_fail_at(reader->source, at, "output '%.*s' must be connected to a net",
                     QUOTED(port->name));
    if (port->flow == FLOW_IN || !is_net)
      wiring_drive(wiring, inner, outer, at);
    else if (bit < width)
      wiring_join(wiring, inner, outer, at);
    else
      wiring_drive(wiring, outer, extension_of(wiring, port), at);
  }
}

static void read_initial_attribute(Reader *reader, Token marked, Value target) {
  Span digits = verilog_initial_digits(reader, marked);
  for (uint32_t bit = 0; bit < target.width && bit < digits.size; bit++) {
    char digit = digits.at[digits.size - 1 - bit];
    if (digit == '0' || digit == '1')
      builder_set_reset(&reader->builder, value_bit(&reader->expressions, target, bit),
                        (LatchReset)(digit - '0'));
  }
}

static void declare(Reader *reader, const Declaration *type, Span name) {
  if (verilog_is(&reader->lexer, "["))
    verilog_refuse_behaviour(reader->source, name.at, "a memory ('%.*s')", QUOTED(name));
  Signal *signal = signals_get(&reader->signals, name);
  signals_shape(&reader->signals, signal, type->shape, name.at);
  signal->declared = true;
  signal->is_signed |= type->is_signed;
  signal->is_kept |= type->is_kept || verilog_at_keep_comment(&reader->lexer);
  if (type->flow != FLOW_UNKNOWN) {
    bool is_listed = signal->position || signal->is_in_port;
    if (signal->flow != FLOW_UNKNOWN || !is_listed)
      source_fail_at(reader->source, name.at, "'%.*s' %s", QUOTED(name),
                     is_listed ? "is given a direction twice" : "is not in the port list");
    signal->flow = (uint8_t)type->flow;
    if (reader->use && signal->position)
      connect_port(reader, signal);
    else if (!reader->use && type->first.marked && type->flow == FLOW_IN && !type->shape.is_bus)
      reader->implicit_clock = lit_of(signal->first);
  }
  if (type->supply == LIT_NONE && !type->first.attributes && !verilog_is(&reader->lexer, "="))
    return;
  Vec *bits = &reader->expressions.bits;
  Value target = {0, shape_width(type->shape), false};
  vec_clear(bits);
  for (uint32_t bit = 0; bit < target.width; bit++)
    vec_push(bits, lit_of(signal->first + bit));
  for (uint32_t bit = 0; type->supply != LIT_NONE && bit < target.width; bit++)
    wiring_drive(&reader->builder.wiring, bits->at[bit], type->supply, name.at);
  if (type->first.attributes)
    signals_spend_text(&reader->signals, (size_t)(type->first.text.at - type->first.attributes),
                       name.at);
  read_initial_attribute(reader, type->first, target);
  if (!verilog_accept(&reader->lexer, "="))
    return;
  (type->is_register ? verilog_read_reset : verilog_read_driver)(reader, target, name.at);
  signals_get(&reader->signals, name)->is_kept |= verilog_at_keep_comment(&reader->lexer);
}

bool verilog_read_declaration(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  Declaration type;
  if (verilog_is(lexer, "parameter") || verilog_is(lexer, "localparam")) {
    verilog_read_parameters(reader);
    return true;
  }
  if (!read_type(reader, &type))
    return false;
  do
    declare(reader, &type, verilog_take_name(lexer));
  while (verilog_accept(lexer, ","));
  return true;
}

static void index_connections(Reader *reader) {
  const Instances *uses = &reader->uses.all;
  const Instance *use = reader->use;
  uint32_t names = names_count(&instance_type(uses, use)->pin_names);
  signals_spend_text(&reader->signals, names, place_of_use(reader));
  vec_fill(&reader->connections, names, NOT_FOUND);
  for (uint32_t at = use->first_pin; at < use->first_pin + use->pin_count; at++) {
    if (at > use->first_pin && uses->pins[at - 1].index != NO_INDEX)
      continue;
    uint32_t *first = &reader->connections.at[uses->pins[at].name];
    if (*first != NOT_FOUND)
      source_fail_at(reader->source, place_of_use(reader), "port '%.*s' is connected twice",
                     QUOTE_LIMIT, pin_name(instance_type(uses, use), &uses->pins[at]));
    *first = at;
  }
}

// The list holds names and expressions, or declarations.
static void read_port_list(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  Declaration type;
  bool declares = false;
  do {
    declares |= read_type(reader, &type);
    if (!declares && verilog_read_port_expression(reader))
      continue;
    Span name = verilog_take_name(lexer);
    list_port(reader, name);
    if (declares)
      declare(reader, &type, name);
  } while (verilog_accept(lexer, ","));
  verilog_expect(lexer, ")");
}

void verilog_read_header(Reader *reader, Scope *scope, const Model *module) {
  VerilogLexer *lexer = &reader->lexer;
  Span prefix = span_of(reader->use ? instances_text(&reader->uses.all, reader->use->name) : "");
  char *copy = COPY_ARRAY(scope, prefix.at, prefix.size + 1);
  copy[prefix.size] = '.';
  signals_begin(&reader->signals, scope, (Span){copy, reader->use ? prefix.size + 1 : 0});
  reader->ports = reader->connections = reader->slots = vec_new(scope);
  reader->parameters = reader->overrides = 0;
  reader->first_call = reader->builder.netlist->instances.count;
  reader->first_use = reader->uses.all.count;
  if (reader->use)
    index_connections(reader);
  verilog_lexer_move(lexer, module->body);
  if (!verilog_accept(lexer, "macromodule"))
    verilog_expect(lexer, "module");
  verilog_take_name(lexer);
  if (verilog_accept(lexer, "#")) {
    verilog_expect(lexer, "(");
    if (!verilog_is(lexer, ")"))
      verilog_read_parameters(reader);
    verilog_expect(lexer, ")");
  }
  if (verilog_accept(lexer, "(") && !verilog_accept(lexer, ")"))
    read_port_list(reader);
  verilog_expect(lexer, ";");
}

static void connect_expressions(Reader *reader) {
  if (!reader->use && !reader->is_box)
    verilog_name_ports(reader);
  for (uint32_t i = 0; i < reader->ports.count; i++) {
    uint32_t number = reader->ports.at[i];
    if (!reader->signals.at[number].expression.at)
      continue;
    Value inside = verilog_shape_port(reader, number);
    if (reader->use)
      connect_port(reader, &reader->signals.at[number]);
    if (!reader->is_box)
      verilog_wire_port(reader, &reader->signals.at[number], inside);
  }
}

void verilog_check_interface(Reader *reader, const Model *module) {
  const Instances *uses = &reader->uses.all;
  connect_expressions(reader);
  for (uint32_t i = 0; i < reader->ports.count; i++) {
    const Signal *signal = &reader->signals.at[reader->ports.at[i]];
    if (signal->flow == FLOW_UNKNOWN)
      source_fail_at(reader->source, signal->name.at, "port '%.*s' is neither input nor output",
                     QUOTED(signal->name));
    Lit sign = lit_of(signal->first + shape_width(signal->shape) - 1);
    if (signal->extension)
      wiring_drive(&reader->builder.wiring, signal->extension, signal->is_signed ? sign : LIT_FALSE,
                   NULL);
  }
  if (!reader->use)
    return;
  for (uint32_t i = 0; i < reader->connections.count; i++) {
    const char *name = names_text(&instance_type(uses, reader->use)->pin_names, i);
    if (reader->connections.at[i] != NOT_FOUND)
      source_fail_at(reader->source, place_of_use(reader), "module '%.*s' has no port %s'%.*s'",
                     QUOTED(module->name), position_named(name) ? "number " : "", QUOTE_LIMIT,
                     name + (position_named(name) > 0));
  }
  for (const Setting *setting = instances_setting(uses, reader->use->first_setting); setting;
       setting = instances_setting(uses, setting->next))
    if (!reader->overrides--)
      source_fail_at(reader->source, place_of_use(reader),
                     "the instance sets a parameter that module '%.*s' does not have",
                     QUOTED(module->name));
}
