#include "io/verilog/settings.h"

#include "io/nets/scratch.h"
#include "io/stream/text.h"
#include "io/verilog/number.h"
#include "io/verilog/verilog.h"

// Returns whether the value that comes next is one string or number, and spells it if so.
static bool spell_literal(Reader *reader, VerilogLexer *ahead, Token *literal) {
  sink_clear(reader->spelling);
  if (verilog_accept(ahead, "-"))
    sink_char(reader->spelling, '-');
  *literal = verilog_take(ahead);
  sink_write(reader->spelling, literal->text.at, literal->text.size);
  return (literal->kind == TOKEN_NUMBER || *reader->spelling->start == '"') &&
         literal->kind != TOKEN_ESCAPED &&
         (verilog_is(ahead, ")") || verilog_is(ahead, ",") || verilog_is(ahead, ";") ||
          verilog_is(ahead, "*)"));
}

// As BLIF has it: with a point, and without underscores.
static void put_real(Sink *sink, Span spelling) {
  bool has_point = memchr(spelling.at, '.', spelling.size);
  for (const char *c = spelling.at; c < span_end(spelling); c++) {
    if (!has_point && to_lower(*c) == 'e')
      sink_text(sink, ".0");
    if (*c != '_')
      sink_char(sink, *c);
  }
}

// Sets reader->value and reader->spelling. An x is kept, and needs no warning. `width` is that of
// what takes the value, or 0 if that has none of its own.
static void read_value(Reader *reader, uint32_t width) {
  Expressions *expressions = &reader->expressions;
  VerilogLexer ahead = reader->lexer;
  Token literal;
  bool is_literal = spell_literal(reader, &ahead, &literal);
  sink_clear(reader->value);
  if (is_literal && (literal.kind == TOKEN_STRING || verilog_is_real(literal.text))) {
    if (literal.kind == TOKEN_STRING)
      sink_write(reader->value, literal.text.at, literal.text.size);
    else
      put_real(reader->value, sink_content(reader->spelling));
    reader->lexer = ahead;
    return;
  }
  const char *unknown_at = expressions->unknown_at;
  Value value = expressions_read(expressions, width);
  expressions->unknown_at = unknown_at;
  for (uint32_t i = value.width; i--;) {
    Lit bit = value_bit(expressions, value, i);
    if (bit > LIT_TRUE && bit != expressions->unknown && bit != expressions->floating)
      source_fail_at(reader->source, literal.text.at, "this value must be a constant");
    sink_char(reader->value, "01xz"[bit <= LIT_TRUE ? bit : 2 + (bit == expressions->floating)]);
  }
  expressions->bits.count = value.start;
  if (is_literal)
    return;
  sink_clear(reader->spelling);
  sink_printf(reader->spelling, value.is_signed ? "%u'sb" : "%u'b", value.width);
  sink_write(reader->spelling, reader->value->start, value.width);
}

static void add_setting(const Reader *reader, Instances *instances, uint32_t instance,
                        bool is_attribute, Span name) {
  instances_add_setting(instances, instance, is_attribute, name, sink_content(reader->value),
                        sink_content(reader->spelling));
}

void verilog_read_overrides(Reader *reader, Instances *instances, uint32_t instance) {
  VerilogLexer *lexer = &reader->lexer;
  for (uint32_t position = 1; !verilog_accept(lexer, ")"); position++) {
    if (position > 1)
      verilog_expect(lexer, ",");
    char number[POSITION_NAME_SIZE];
    bool is_named = verilog_accept(lexer, ".");
    Span name = is_named ? verilog_take_name(lexer) : position_name(number, position);
    if (is_named)
      verilog_expect(lexer, "(");
    if (is_named && verilog_accept(lexer, ")"))
      continue;
    read_value(reader, 0);
    add_setting(reader, instances, instance, false, name);
    if (is_named)
      verilog_expect(lexer, ")");
  }
}

// Returns its name, or an empty one after the last.
static Span read_attribute(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  while (verilog_accept(lexer, "(*") || verilog_accept(lexer, "*)") || verilog_accept(lexer, ","))
    continue;
  if (lexer->token.kind == TOKEN_END)
    return span_of("");
  Span name = verilog_take_name(lexer);
  sink_clear(reader->spelling);
  sink_clear(reader->value);
  sink_char(reader->value, '1');
  if (verilog_accept(lexer, "="))
    read_value(reader, 0);
  return name;
}

void verilog_read_attributes(Reader *reader, Token marked, Instances *instances,
                             uint32_t instance) {
  if (!marked.attributes)
    return;
  VerilogLexer outer = reader->lexer;
  reader->lexer = verilog_attribute_lexer(&outer, marked);
  for (Span name; (name = read_attribute(reader)).size;)
    add_setting(reader, instances, instance, true, name);
  reader->lexer = outer;
}

Span verilog_initial_digits(Reader *reader, Token marked) {
  Span none = span_of("");
  if (!marked.attributes || !memmem(marked.attributes, (size_t)(marked.text.at - marked.attributes),
                                    "init", strlen("init")))
    return none;
  VerilogLexer outer = reader->lexer;
  reader->lexer = verilog_attribute_lexer(&outer, marked);
  bool found = false;
  while (!found && reader->lexer.token.kind != TOKEN_END)
    found = span_equals(verilog_take(&reader->lexer).text, "init") &&
            verilog_accept(&reader->lexer, "=");
  if (found)
    read_value(reader, 0);
  reader->lexer = outer;
  return found && *reader->value->start != '"' ? sink_content(reader->value) : none;
}

uint32_t verilog_find_instance(Reader *reader, const Instances *instances, Span name) {
  uint32_t first = instances == &reader->uses.all ? reader->first_use : reader->first_call;
  for (uint32_t i = instances->count; i-- > first;) {
    const char *own = instances_text(instances, instances->at[i].name);
    signals_spend(&reader->signals, 1, name.at);
    if (own && span_equals(name, own + reader->signals.prefix.size))
      return i;
  }
  return NOT_FOUND;
}

void verilog_read_defparam(Reader *reader) {
  VerilogLexer *lexer = &reader->lexer;
  Span instance = verilog_take_name(lexer);
  verilog_expect(lexer, ".");
  Span parameter = verilog_take_name(lexer);
  if (verilog_is(lexer, "."))
    source_fail_at(reader->source, instance.at,
                   "a defparam that reaches into an instance's own instances is not supported");
  verilog_expect(lexer, "=");
  read_value(reader, 0);
  // A defparam mostly follows its instance, so start with the kind that came last.
  const Vec *calls = &reader->builder.calls.places, *uses = &reader->uses.places;
  bool is_use = reader->uses.all.count > reader->first_use &&
                (calls->count == reader->first_call || vec_top(uses) > vec_top(calls));
  for (int turn = 0; turn < 2; turn++, is_use = !is_use) {
    Instances *instances = is_use ? &reader->uses.all : &reader->builder.netlist->instances;
    uint32_t number = verilog_find_instance(reader, instances, instance);
    if (number != NOT_FOUND) {
      add_setting(reader, instances, number, false, parameter);
      return;
    }
  }
  source_fail_at(reader->source, instance.at, "no instance '%.*s' comes before this defparam",
                 QUOTED(instance));
}

// The value that the instance being read gives the module's next parameter, or NULL.
static const Setting *override_of(Reader *reader, const Signal *parameter) {
  char number[POSITION_NAME_SIZE];
  const char *names[] = {
      names_text(&reader->signals.names, (uint32_t)(parameter - reader->signals.at)),
      position_name(number, ++reader->parameters).at};
  const Setting *found = NULL;
  for (const Setting *setting =
           reader->use ? instances_setting(&reader->uses.all, reader->use->first_setting) : NULL;
       setting; setting = instances_setting(&reader->uses.all, setting->next)) {
    const char *name = instances_text(&reader->uses.all, setting->name);
    signals_spend(&reader->signals, 1, parameter->name.at);
    if (strcmp(name, names[0]) == 0 || strcmp(name, names[1]) == 0) {
      found = setting;
      reader->overrides++;
    }
  }
  return found;
}

static const char *start_of(Token token) {
  return token.text.at - (token.kind == TOKEN_ESCAPED);
}

typedef struct {
  Shape shape;
  bool is_local, is_signed, is_real;
  bool is_invented; // see VERILOG_UNKNOWN_DEFAULT
  Span text;        // what follows the keyword
} ParameterType;

static void define_parameter(Reader *reader, Signal *signal, ParameterType type, Span digits,
                             Span spelling) {
  const Expressions *expressions = &reader->expressions;
  bool is_signed = value_kind(digits, spelling) == VALUE_SIGNED;
  signal->declared = true;
  signal->kind = SIGNAL_TEXT;
  for (size_t i = 0; i < digits.size; i++)
    if (!strchr("01xz", digits.at[i]))
      return;
  signal->kind = SIGNAL_NUMBER;
  signal->shape = type.shape.is_bus ? type.shape : (Shape){true, (int32_t)digits.size - 1, 0};
  signal->is_signed = type.is_signed || (is_signed && !type.shape.is_bus);
  signal->first = reader->signals.constants.count;
  signals_spend(&reader->signals, shape_width(signal->shape), signal->name.at);
  for (size_t bit = 0; bit < shape_width(signal->shape); bit++) {
    int digit = bit < digits.size ? digits.at[digits.size - 1 - bit] : is_signed ? *digits.at : '0';
    vec_push(&reader->signals.constants, digit == 'x'   ? expressions->unknown
                                         : digit == 'z' ? expressions->floating
                                                        : lit_not_if(LIT_FALSE, digit == '1'));
  }
}

static void read_parameter_type(Reader *reader, ParameterType *type) {
  VerilogLexer *lexer = &reader->lexer;
  Token keyword = lexer->token;
  bool is_local = verilog_accept(lexer, "localparam");
  if (!is_local && !verilog_accept(lexer, "parameter"))
    return;
  *type = (ParameterType){.is_local = is_local, .is_signed = verilog_accept(lexer, "signed")};
  type->is_invented =
      keyword.attributes &&
      span_starts(span_between(keyword.attributes, keyword.text.at), VERILOG_UNKNOWN_DEFAULT);
  if (verilog_accept(lexer, "integer")) {
    type->shape = (Shape){true, UNSIZED_WIDTH - 1, 0};
    type->is_signed = true;
  } else if (verilog_accept(lexer, "real")) {
    type->is_real = true;
  } else {
    type->shape = expressions_read_range(&reader->expressions);
  }
  type->text = span_between(span_end(keyword.text), start_of(lexer->token));
}

// Keeps the tokens of this text, whatever lies between them, if they name a parameter. Else 0.
static uint32_t keep_formula(Reader *reader, NamePool *texts, Span text) {
  VerilogLexer lexer = reader->lexer;
  bool has_name = false;
  signals_spend_text(&reader->signals, text.size, text.at);
  sink_clear(reader->spelling);
  for (verilog_lexer_move(&lexer, text); lexer.token.kind != TOKEN_END;) {
    Token token = verilog_take(&lexer);
    has_name |= token.kind == TOKEN_ESCAPED ||
                (token.kind == TOKEN_WORD && !verilog_is_keyword(token.text));
    sink_write(reader->spelling, token.text.at, token.text.size);
    sink_char(reader->spelling, ' ');
  }
  return has_name ? pool_add(texts, sink_content(reader->spelling)) : 0;
}

// Its default has just been read, from the text `formula`.
static void declare_for_box(Reader *reader, Span name, ParameterType type, Span formula) {
  BoxParameters *all = &reader->builder.netlist->instances.types[reader->box_type].parameters;
  BoxParameter parameter = {
      .kind = value_kind(sink_content(reader->value), sink_content(reader->spelling)),
      .position = type.is_local ? 0 : reader->parameters,
      .shape = type.shape,
      .is_signed = type.is_signed,
      .is_real = type.is_real};
  parameter.value = pool_add(&all->texts, sink_content(reader->value));
  parameter.formula = keep_formula(reader, &all->texts, formula);
  parameter.range = type.shape.is_bus ? keep_formula(reader, &all->texts, type.text) : 0;
  box_parameters_add(all, name, parameter);
}

void verilog_read_parameters(Reader *reader) {
  ParameterType type = {.is_local = false};
  do {
    read_parameter_type(reader, &type);
    Span name = verilog_take_name(&reader->lexer);
    verilog_expect(&reader->lexer, "=");
    signals_spend(&reader->signals, shape_width(type.shape), name.at);
    const char *start = start_of(reader->lexer.token);
    read_value(reader, type.shape.is_bus ? shape_width(type.shape) : 0);
    Signal *signal = signals_get(&reader->signals, name);
    if (signal->kind || signal->position)
      source_fail_at(reader->source, name.at, "'%.*s' is declared twice", QUOTED(name));
    const Setting *given = type.is_local ? NULL : override_of(reader, signal);
    const Instances *uses = &reader->uses.all;
    define_parameter(
        reader, signal, type,
        given ? span_of(instances_text(uses, given->value)) : sink_content(reader->value),
        given ? span_of(instances_text(uses, given->spelling)) : sink_content(reader->spelling));
    if (reader->is_box && !type.is_invented)
      declare_for_box(reader, name, type, span_between(start, start_of(reader->lexer.token)));
  } while (verilog_accept(&reader->lexer, ","));
}
