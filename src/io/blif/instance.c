#include "io/blif/instance.h"

#include "io/blif/blif.h"
#include "io/stream/text.h"

#include <stdlib.h>

typedef struct Connection {
  uint32_t pin; // its number in the type
  int32_t index;
  int32_t rank; // rises from the least significant bit on
  Span bus, net;
} Connection;

Span blif_full_name(BlifInstances *self, Span name) {
  if (!self->prefix.size)
    return name;
  sink_clear(self->spelling);
  sink_write(self->spelling, self->prefix.at, self->prefix.size);
  sink_write(self->spelling, name.at, name.size);
  return sink_content(self->spelling);
}

bool blif_read_connection(const Source *source, BlifLexer *lexer, Span *port, Span *net) {
  Span word = blif_word(lexer);
  if (!word.size)
    return false;
  const char *equals = memchr(word.at, '=', word.size);
  if (!equals || equals == word.at || equals + 1 == span_end(word))
    source_fail_at(source, word.at, "expected port=net, not '%.*s'", QUOTED(word));
  *port = source_checked_name(source, span_between(word.at, equals));
  *net = span_between(equals + 1, span_end(word));
  return true;
}

// Returns false if the bit neither lies in the bus of its name nor adjoins it.
static bool extend_bus(PinType *pin, int32_t index, Flow flow) {
  Shape *shape = &pin->shape;
  if (!shape->is_bus || index < shape->right - 1 || index > shape->left + 1)
    return false;
  bool is_new = index < shape->right || index > shape->left;
  if (is_new && pin->flow != flow)
    return false;
  shape->left += index > shape->left;
  shape->right -= index < shape->right;
  pin->flow = pin->flow == flow ? flow : FLOW_BOTH;
  return true;
}

static void declare_pin(BoxType *type, Span name, Flow flow) {
  Span bus = name;
  int32_t index = pin_take_index(&bus);
  uint32_t known = names_find(&type->pin_names, bus);
  if (index != NO_INDEX && known != NOT_FOUND && extend_bus(&type->pins[known], index, flow))
    return;
  bool starts_bus = index != NO_INDEX && known == NOT_FOUND;
  uint32_t number = box_type_pin(type, starts_bus ? bus : name);
  PinType *pin = &type->pins[number];
  pin->flow = pin->flow == FLOW_UNKNOWN || pin->flow == flow ? flow : FLOW_BOTH;
  if (starts_bus)
    pin->shape = (Shape){true, index, index};
}

static void declare_type(const Source *source, BoxType *type, const Model *model) {
  BlifLexer lexer = {model->body.at, span_end(model->body)};
  for (Span word; (word = blif_first_word(&lexer)).size; blif_skip_line(&lexer)) {
    bool is_input = span_is(word, ".inputs") || span_is(word, ".clock");
    for (Span name; (is_input || span_is(word, ".outputs")) && (name = blif_word(&lexer)).size;)
      declare_pin(type, source_checked_name(source, name), is_input ? FLOW_IN : FLOW_OUT);
  }
  type->known_pins = names_count(&type->pin_names);
  type->is_declared = true;
}

static Connection connection_of(BoxType *type, Span port, Span net) {
  Connection connection = {names_find(&type->pin_names, port), NO_INDEX, NO_INDEX, port, net};
  if (connection.pin != NOT_FOUND)
    return connection;
  connection.rank = connection.index = pin_take_index(&connection.bus);
  uint32_t bus = names_find(&type->pin_names, connection.bus);
  if (bus < type->known_pins && connection.index != NO_INDEX) {
    Shape shape = type->pins[bus].shape;
    uint32_t bit = shape_bit(shape, connection.index);
    connection.rank = type->is_declared && bit >= shape_width(shape) ? NO_INDEX : (int32_t)bit;
  }
  if (connection.rank < 0)
    connection = (Connection){0, NO_INDEX, NO_INDEX, port, net};
  connection.pin = box_type_pin(type, connection.bus);
  return connection;
}

static int by_pin(const void *left, const void *right) {
  const Connection *a = left, *b = right;
  if (a->pin != b->pin)
    return a->pin < b->pin ? -1 : 1;
  return a->rank < b->rank ? -1 : a->rank > b->rank;
}

// Starts a bus at its lowest bit, even if that is open.
static void connect_all(BlifInstances *self, const BoxType *type, size_t count) {
  Calls *calls = builder_calls(self->builder);
  for (const Connection *one = self->connections; one < self->connections + count; one++) {
    if (one == self->connections || one->pin != one[-1].pin || one->index == one[-1].index ||
        one[-1].index == NO_INDEX) {
      calls_pin(calls, one->bus);
      if (one->rank > 0)
        calls_connect(calls, one->pin, type->pins[one->pin].shape.right, LIT_NONE, one->net);
    }
    Lit net = builder_net(self->builder, one->net);
    calls_connect(calls, one->pin, one->index, net,
                  calls_want_name(calls, one->pin) ? blif_full_name(self, one->net) : one->net);
  }
}

static void read_connections(BlifInstances *self, BoxType *type) {
  const Source *source = self->builder->source;
  size_t count = 0;
  bool has_bus = false;
  for (Span port, net; blif_read_connection(source, self->lexer, &port, &net); count++) {
    self->connections = scope_reserve(source->scope, self->connections, &self->capacity, count + 1,
                                      sizeof(Connection));
    self->connections[count] = connection_of(type, port, net);
    has_bus |= self->connections[count].index != NO_INDEX;
  }
  if (has_bus)
    qsort(self->connections, count, sizeof(Connection), by_pin);
  if (count)
    connect_all(self, type, count);
}

// A word, or a string in quotes, in which blanks and '#' count.
static Span read_value(const Source *source, BlifLexer *lexer) {
  Span word = blif_word(lexer);
  if (!word.size || *word.at != '"')
    return word;
  const char *end = line_end(word.at, lexer->end), *at = word.at + 1;
  while (at < end && *at != '"')
    at += *at == '\\' && at + 1 < end ? 2 : 1;
  if (at == end)
    source_fail_at(source, word.at, "this string is never closed");
  lexer->at = at + 1;
  return span_between(word.at, lexer->at);
}

static const char *skip_any(const char *at, const char *end, const char *set) {
  while (at < end && strchr(set, *at))
    at++;
  return at;
}

static bool is_real(Span word) {
  const char *start = word.at + (*word.at == '-'), *end = span_end(word);
  const char *point = skip_any(start, end, "0123456789");
  if (point == start || point == end || *point != '.')
    return false;
  const char *exponent = skip_any(point + 1, end, "0123456789"), *digits = exponent + 1;
  if (exponent == point + 1 || exponent == end)
    return exponent > point + 1;
  digits += digits < end && (*digits == '+' || *digits == '-');
  return to_lower(*exponent) == 'e' && digits < end && skip_any(digits, end, "0123456789") == end;
}

static Span verilog_spelling(Sink *sink, Span value) {
  if (value.size && (*value.at == '"' || is_real(value)))
    return value;
  sink_clear(sink);
  if (value.size && skip_any(value.at, span_end(value), "01xz") == span_end(value)) {
    sink_printf(sink, "%zu'b", value.size);
    sink_write(sink, value.at, value.size);
    return sink_content(sink);
  }
  sink_char(sink, '"');
  for (const char *c = value.at; c < span_end(value); c++) {
    if (*c == '"' || *c == '\\')
      sink_char(sink, '\\');
    sink_char(sink, *c);
  }
  sink_char(sink, '"');
  return sink_content(sink);
}

// BLIF has no other place for the initial value of a flip-flop that is an instance.
static bool take_reset(BlifInstances *self, const Instance *instance, Span name, Span value) {
  const Calls *calls = &self->builder->calls;
  const BoxType *type = instance_type(calls->instances, instance);
  if (calls->kinds.at[instance->type] != TYPE_STORAGE || !span_equals(name, "init") ||
      !(span_equals(value, "0") || span_equals(value, "1")))
    return false;
  for (uint32_t at = instance->first_pin; at < instance->first_pin + instance->pin_count; at++)
    if (type->pins[calls->instances->pins[at].name].flow == FLOW_OUT &&
        calls->nets.at[at] != LIT_NONE)
      builder_set_reset(self->builder, calls->nets.at[at], (LatchReset)(*value.at - '0'));
  return true;
}

// Returns false unless the attribute says that the parameter before it has a sign.
static bool take_sign(BlifInstances *self, const Instance *instance, Span name, Span value) {
  Instances *instances = self->builder->calls.instances;
  if (instance->last_setting == NOT_FOUND || !span_equals(value, "1"))
    return false;
  Setting *last = &instances->settings[instance->last_setting];
  const char *own = instances_text(instances, last->name);
  if (last->is_attribute || last->kind != VALUE_BLIF_BITS || name.size < strlen(own) ||
      memcmp(name.at, own, strlen(own)) != 0 ||
      !span_equals(span_between(name.at + strlen(own), span_end(name)), BLIF_SIGN_MARK))
    return false;
  const char *digits = instances_text(instances, last->value);
  sink_clear(self->spelling);
  sink_printf(self->spelling, "%zu'sb", strlen(digits));
  sink_text(self->spelling, digits);
  last->spelling = pool_add(&instances->pool, sink_content(self->spelling));
  last->kind = VALUE_SIGNED;
  return true;
}

static void add_setting(BlifInstances *self, bool is_attribute, Span name, Span value) {
  Instances *instances = self->builder->calls.instances;
  Span spelling = verilog_spelling(self->spelling, value);
  Setting *setting = instances_add_setting(instances, instances->count - 1, is_attribute, name,
                                           *spelling.at == '"' ? spelling : value, spelling);
  if (setting->kind != VALUE_REAL)
    setting->kind = setting->kind == VALUE_STRING ? VALUE_BLIF_STRING : VALUE_BLIF_BITS;
}

// Returns false if the line is not about the instance.
static bool read_note(BlifInstances *self, Instance *instance, Span directive) {
  const Source *source = self->builder->source;
  Instances *instances = self->builder->calls.instances;
  bool is_attribute = span_is(directive, ".attr"), is_name = span_is(directive, ".cname");
  if (!is_attribute && !is_name && !span_is(directive, ".param"))
    return false;
  Span name = source_checked_name(source, blif_word(self->lexer));
  if (!name.size)
    source_fail_at(source, directive.at, "expected a name after %.*s", QUOTED(directive));
  Span value = is_name ? name : read_value(source, self->lexer), extra = blif_word(self->lexer);
  if (extra.size)
    source_fail_at(source, extra.at, "expected the end of the line, not '%.*s'", QUOTED(extra));
  if (is_name)
    instance->name = pool_add(&instances->pool, blif_full_name(self, name));
  else if (!is_attribute ||
           !(take_reset(self, instance, name, value) || take_sign(self, instance, name, value)))
    add_setting(self, is_attribute, name, value);
  return true;
}

Span blif_read_instance(BlifInstances *self, Span directive, Span type_name, const Model *model) {
  Calls *calls = builder_calls(self->builder);
  uint32_t number = calls_type(calls, type_name);
  BoxType *type = &calls->instances->types[number];
  if (model && !type->is_declared && !type->known_pins && !type->cell)
    declare_type(self->builder->source, type, model);
  Instance *instance = calls_begin(calls, number, span_of(""), directive.at);
  instance->is_gate = span_is(directive, ".gate");
  instance->is_kept = self->keeps_all;
  read_connections(self, type);
  Span word;
  do
    word = blif_first_word(self->lexer);
  while (read_note(self, instance, word));
  return word;
}
