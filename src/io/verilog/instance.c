#include "io/verilog/instance.h"

#include "io/stream/text.h"
#include "io/verilog/declarations.h"
#include "io/verilog/drivers.h"
#include "io/verilog/marks.h"
#include "io/verilog/positions.h"
#include "io/verilog/refusals.h"
#include "io/verilog/settings.h"
#include "io/verilog/survey.h"

// Of a box's body, only what decides its ports counts.
static void read_box_body(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  while (lexer->token.kind != TOKEN_END) {
    if (verilog_is(lexer, "function") || verilog_is(lexer, "task"))
      verilog_skip_past(lexer, verilog_is(lexer, "task") ? "endtask" : "endfunction");
    else if (verilog_is(lexer, "input") || verilog_is(lexer, "output") ||
             verilog_is(lexer, "inout") || verilog_is(lexer, "parameter") ||
             verilog_is(lexer, "localparam"))
      verilog_read_declaration(reader);
    else
      verilog_take(lexer);
  }
}

// Reads the module in the middle of another, whose state is put aside.
static void declare_box(Reader *reader, const Model *module, uint32_t number) {
  Reader outer = *reader;
  Scope *scope = scope_child(reader->source->scope);
  Instances *instances = &reader->builder.netlist->instances;
  reader->use = NULL;
  reader->is_box = true;
  reader->box_type = number;
  verilog_read_header(reader, scope, module);
  read_box_body(reader);
  verilog_check_interface(reader, module);
  BoxType *type = &instances->types[number];
  for (uint32_t i = 0; i < reader->ports.count; i++) {
    const Signal *port = &reader->signals.at[reader->ports.at[i]];
    if (port->is_nameless && !port->expression.size && i + 1 == reader->ports.count)
      break;
    uint32_t pin = box_type_pin(type, port->name);
    if (port->is_nameless || pin != i)
      source_fail_at(reader->source, port->name.at,
                     "each port of a black box needs a name of its own");
    type->pins[pin] = (PinType){port->flow, .shape = port->shape};
  }
  type->known_pins = names_count(&type->pin_names);
  type->is_declared = true;
  type->module = reader->lexer.any_case ? 0 : pool_add(&instances->pool, module->body);
  scope_release(scope);
  outer.builder = reader->builder;
  outer.expressions = reader->expressions;
  *reader = outer;
}

// A connection that is left open has a value of no bits.
static void connect_use(Reader *reader, Span name, Value value) {
  Uses *uses = &reader->uses;
  uint32_t pin = box_type_pin(&uses->all.types[uses->all.at[uses->all.count - 1].type], name);
  for (uint32_t bit = 0; bit < value.width; bit++) {
    instances_add_pin(&uses->all, pin, (int32_t)bit);
    vec_push(&uses->nets, value_bit(&reader->expressions, value, bit));
  }
  instances_add_pin(&uses->all, pin, NO_INDEX);
  vec_push(&uses->nets, !value.width      ? LIT_NONE
                        : value.is_signed ? vec_top(&uses->nets)
                                          : LIT_FALSE);
}

// Parameters may make a port wider than its module declares it by default.
static void fit_to_port(const Reader *reader, Shape *shape, Value *value) {
  while (value->width > shape_width(*shape) &&
         value_bit(&reader->expressions, *value, value->width - 1) == LIT_FALSE)
    value->width--;
  if (value->width > shape_width(*shape))
    shape->left = shape_index(*shape, value->width - 1);
}

static void connect_call(Reader *reader, Span name, Value value) {
  Calls *calls = builder_calls(&reader->builder);
  const Instances *instances = calls->instances;
  const BoxType *type = instance_type(instances, &instances->at[instances->count - 1]);
  uint32_t pin = calls_pin(calls, name);
  if (type->is_declared && type->pins[pin].shape.is_bus)
    fit_to_port(reader, &type->pins[pin].shape, &value);
  Shape shape = type->pins[pin].shape;
  bool wants_name = calls_want_name(calls, pin);
  if (!value.width)
    calls_connect(calls, pin, NO_INDEX, LIT_NONE, name);
  // The writers know no signs, so a sign has to be extended here.
  bool extends = value.is_signed && shape.is_bus && type->pins[pin].flow == FLOW_IN;
  uint32_t width = extends ? max_u32(value.width, shape_width(shape)) : value.width;
  signals_take_room(&reader->signals, width - value.width, reader->lexer.token.text.at);
  for (uint32_t bit = 0; bit < width; bit++) {
    Lit net = value_bit(&reader->expressions, value, min_u32(bit, value.width - 1));
    const Signal *owner = signals_owner(&reader->signals, net);
    type->pins[pin].is_on_input |= owner && owner->flow == FLOW_IN;
    calls_connect(calls, pin, shape.is_bus || value.width > 1 ? shape_index(shape, bit) : NO_INDEX,
                  net == reader->expressions.floating ? LIT_NONE : net,
                  wants_name ? signals_bit_name(&reader->signals, net) : name);
  }
}

static void read_connections(Reader *reader, const Model *module) {
  bool is_flattened = module && !module->is_box;
  VerilogLexer *lexer = &reader->lexer;
  verilog_expect(lexer, "(");
  bool is_named = verilog_is(lexer, ".");
  for (uint32_t position = 1; !verilog_accept(lexer, ")"); position++) {
    if (position > 1)
      verilog_expect(lexer, ",");
    char number[POSITION_NAME_SIZE];
    if (is_named)
      verilog_expect(lexer, ".");
    Span name = is_named ? verilog_take_name(lexer) : position_name(number, position);
    if (is_named)
      verilog_expect(lexer, "(");
    Value value = {0, 0, false};
    vec_clear(&reader->expressions.bits);
    if (!verilog_is(lexer, ")") && !verilog_is(lexer, ","))
      value = expressions_read(&reader->expressions, 0);
    if (is_named)
      verilog_expect(lexer, ")");
    signals_take_room(&reader->signals, value.width, lexer->token.text.at);
    Span pin = is_named || is_flattened ? name : verilog_pin_at(reader, module, position);
    (is_flattened ? connect_use : connect_call)(reader, pin.size ? pin : name, value);
  }
}

// The parameters come before the names of all the instances that they are for.
static void read_settings(Reader *reader, Token type, VerilogLexer at_overrides,
                          Instances *instances) {
  VerilogLexer outer = reader->lexer;
  const BoxType *known = instance_type(instances, &instances->at[instances->count - 1]);
  // A cell has no parameters, so those are delays.
  if (verilog_is(&at_overrides, "#") && !(known->cell && known->cell->is_logic)) {
    reader->lexer = at_overrides;
    verilog_take(&reader->lexer);
    if (verilog_accept(&reader->lexer, "("))
      verilog_read_overrides(reader, instances, instances->count - 1);
    reader->lexer = outer;
  }
  if (instances != &reader->uses.all)
    verilog_read_attributes(reader, type, instances, instances->count - 1);
}

static void add_use(Reader *reader, Span type, Span name) {
  Instances *uses = &reader->uses.all;
  instances_add(uses, instances_type(uses, type), name);
  vec_push(&reader->uses.places, (uint32_t)(type.at - reader->source->content.at));
}

void verilog_read_instances(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  Calls *calls = builder_calls(&reader->builder);
  Token type = lexer->token;
  verilog_take_name(lexer);
  const Model *module = hierarchy_find(&reader->modules, type.text);
  bool is_flattened = module && !module->is_box;
  if (module == &reader->modules.at[reader->modules.top] &&
      !calls_know(calls->instances->library, type.text))
    source_fail_at(reader->source, type.text.at, "module '%.*s' contains itself",
                   QUOTED(type.text));
  uint32_t number = is_flattened ? 0 : calls_type(calls, type.text);
  if (module && !is_flattened && !calls->instances->types[number].is_declared &&
      !calls_know(calls->instances->library, type.text))
    declare_box(reader, module, number);
  // The attributes of other instances are looked at with their settings.
  bool is_kept = verilog_keeps_all(reader) || (module && module->is_kept) ||
                 (is_flattened && verilog_has_keep_attribute(lexer, type));
  VerilogLexer at_overrides = *lexer;
  verilog_skip_delay(lexer);
  size_t shared =
      (size_t)(lexer->token.text.at - (type.attributes ? type.attributes : type.text.at));
  do {
    const char *at = lexer->token.text.at;
    Span name = verilog_is(lexer, "(") && !is_flattened
                    ? span_of("")
                    : signals_full_name(&reader->signals, verilog_take_name(lexer));
    if (verilog_is(lexer, "["))
      verilog_refuse_behaviour(reader->source, at, "an array of instances");
    signals_spend_text(&reader->signals, shared, at);
    if (is_flattened)
      add_use(reader, type.text, name);
    else
      calls_begin(calls, number, name, at);
    Instances *instances = is_flattened ? &reader->uses.all : calls->instances;
    read_settings(reader, type, at_overrides, instances);
    read_connections(reader, module);
    instances->at[instances->count - 1].is_kept = is_kept || verilog_at_keep_comment(lexer);
  } while (verilog_accept(lexer, ","));
}
