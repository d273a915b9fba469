// A hierarchy is flattened by reading a model's text once for each instance, with the names of its
// ports bound beforehand to the nets outside.
#include "io/blif/blif.h"

#include "io/blif/lexer.h"
#include "io/blif/models.h"
#include "io/nets/builder.h"
#include "io/nets/cover.h"
#include "io/stream/text.h"

typedef struct {
  uint32_t model;
  uint32_t first_actual;
  const char *connections; // the rest of its ".subckt" line
} Instance;

typedef struct {
  const Source *source;
  Builder builder;
  Cover cover;
  BlifLexer lexer;
  BlifModels models;
  Instance *instances; // the first is the top model
  size_t instance_count, instance_capacity, current;
  Vec actuals;  // the nets that the instances are connected to
  Vec declared; // per connection of the current instance: whether its model has that port
  Vec clocks;   // where ".clock" names them, as offsets in the source
  char *row;
  size_t row_capacity;
  Span first_ignored;
} Reader;

static _Noreturn void fail_on(const Reader *reader, Span word, const char *expected) {
  if (word.size)
    source_fail_at(reader->source, word.at, "expected %s, not '%.*s'", expected, QUOTED(word));
  source_fail_at(reader->source, word.at, "expected %s before the end of the line", expected);
}

static Span read_name(Reader *reader) {
  Span name = blif_word(&reader->lexer);
  if (!name.size)
    fail_on(reader, name, "a net's name");
  return name;
}

static void read_ports(Reader *reader, PortKind kind) {
  Builder *builder = &reader->builder;
  for (Span name; (name = blif_word(&reader->lexer)).size;) {
    Lit net = builder_net(builder, name);
    if (reader->current) {
      uint32_t number = names_find(&builder->names, name);
      if (number < reader->declared.count)
        reader->declared.at[number] = true;
    } else if (kind == PORT_INPUT) {
      builder_add_input(builder, net, name, name.at);
    } else if (kind == PORT_OUTPUT) {
      builder_add_output(builder, net, name);
    } else {
      vec_push(&reader->clocks, (uint32_t)(name.at - reader->source->content.at));
    }
  }
}

// Reads a cover's row, whose inputs SIS splits over several lines, and returns its output.
static char read_row(Reader *reader, Span word) {
  size_t width = reader->cover.inputs.count, size = 0;
  const char *start = word.at;
  for (Span next; (next = blif_word(&reader->lexer)).size; word = next) {
    for (size_t i = 0; i < word.size; i++, size++) {
      if (word.at[i] != '0' && word.at[i] != '1' && word.at[i] != '-')
        fail_on(reader, word, "a row of 0, 1 and -");
      if (size < width)
        reader->row[size] = word.at[i];
    }
  }
  if (!span_is(word, "0") && !span_is(word, "1"))
    fail_on(reader, word, "a row that ends in an output of 0 or 1");
  if (size != width)
    source_fail_at(reader->source, start, "the row has %zu inputs, but its .names has %zu", size,
                   width);
  return *word.at;
}

// Returns the word after the cover.
static Span read_cover(Reader *reader, Span directive) {
  Cover *cover = &reader->cover;
  vec_clear(&cover->inputs);
  for (Span name = read_name(reader); name.size; name = blif_word(&reader->lexer))
    vec_push(&cover->inputs, builder_net(&reader->builder, name));
  Lit net = vec_pop(&cover->inputs);
  reader->row = scope_reserve(reader->source->scope, reader->row, &reader->row_capacity,
                              cover->inputs.count, 1);
  char output = 0;
  Span word;
  while ((word = blif_first_word(&reader->lexer)).size && *word.at != '.') {
    char value = read_row(reader, word);
    if (output && value != output)
      source_fail_at(reader->source, word.at, "a cover mixes rows for 0 and for 1");
    output = value;
    cover_add_cube(cover, reader->row);
  }
  wiring_drive(cover->wiring, net, lit_not_if(cover_sum(cover), output == '0'), directive.at);
  return word;
}

// Inside an instance, a name becomes "model_number.name".
static uint32_t keep_full_name(Reader *reader, Span name) {
  if (!reader->current)
    return builder_keep_name(&reader->builder, name);
  Span model = reader->models.at[reader->instances[reader->current].model].name;
  size_t size = model.size + name.size + DECIMAL_DIGITS + sizeof "_.";
  reader->row = scope_reserve(reader->source->scope, reader->row, &reader->row_capacity, size, 1);
  (void)snprintf(reader->row, size, "%.*s_%zu.%.*s", (int)model.size, model.at, reader->current,
                 (int)name.size, name.at);
  return builder_keep_name(&reader->builder, span_of(reader->row));
}

static void read_latch(Reader *reader, Span directive) {
  Builder *builder = &reader->builder;
  LatchWiring latch = {.clock = LIT_NONE, .reset = RESET_UNKNOWN};
  latch.next = builder_net(builder, read_name(reader));
  Span name = read_name(reader);
  latch.state = builder_net(builder, name);
  latch.name = keep_full_name(reader, name);
  Span word = blif_word(&reader->lexer);
  for (LatchType type = LATCH_FALLING_EDGE; type <= LATCH_ASYNCHRONOUS; type++)
    if (span_is(word, blif_latch_type(type)))
      latch.type = type;
  if (latch.type != LATCH_UNTYPED) {
    Span clock = read_name(reader);
    if (!span_equals(clock, "NIL")) {
      latch.clock = builder_net(builder, clock);
      latch.clock_name = keep_full_name(reader, clock);
    }
    word = blif_word(&reader->lexer);
  }
  if (word.size == 1 && *word.at >= '0' && *word.at <= '0' + RESET_UNKNOWN)
    latch.reset = (LatchReset)(*word.at - '0');
  else if (word.size)
    fail_on(reader, word, "a latch's [fe|re|ah|al|as clock] [0|1|2|3]");
  builder_add_latch(builder, latch, directive.at);
}

static void read_buffer(Reader *reader, Span directive) {
  Lit from = builder_net(&reader->builder, read_name(reader));
  Lit to = builder_net(&reader->builder, read_name(reader));
  wiring_drive(&reader->builder.wiring, to, from, directive.at);
}

// Reads "port=net", or returns false at the end of the line.
static bool read_connection(const Reader *reader, BlifLexer *lexer, Span *port, Span *net) {
  Span word = blif_word(lexer);
  if (!word.size)
    return false;
  const char *equals = memchr(word.at, '=', word.size);
  if (!equals || equals == word.at || equals + 1 == span_end(word))
    fail_on(reader, word, "port=net");
  *port = span_between(word.at, equals);
  *net = span_between(equals + 1, span_end(word));
  return true;
}

static void add_instance(Reader *reader, Instance instance) {
  reader->instances =
      scope_reserve(reader->source->scope, reader->instances, &reader->instance_capacity,
                    reader->instance_count + 1, sizeof instance);
  reader->instances[reader->instance_count++] = instance;
}

static void read_subcircuit(Reader *reader) {
  uint32_t model = names_find(&reader->models.names, read_name(reader));
  add_instance(reader, (Instance){model, reader->actuals.count, reader->lexer.at});
  for (Span port, net; read_connection(reader, &reader->lexer, &port, &net);)
    vec_push(&reader->actuals, builder_net(&reader->builder, net));
}

// Timing, and what Yosys and ABC note about cells.
static bool is_annotation(Span word) {
  static const char *const starts[] = {
      ".and_gate_delay", ".area",   ".attr", ".clock_event", ".cname", ".cycle", ".default_",
      ".delay",          ".input_", ".max_", ".output_",     ".param", ".wire"};
  for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
    if (span_starts(word, starts[i]))
      return true;
  return false;
}

static void read_directive(Reader *reader, Span word) {
  if (span_is(word, ".latch")) {
    read_latch(reader, word);
  } else if (span_is(word, ".inputs")) {
    read_ports(reader, PORT_INPUT);
  } else if (span_is(word, ".outputs")) {
    read_ports(reader, PORT_OUTPUT);
  } else if (span_is(word, ".clock")) {
    read_ports(reader, PORT_CLOCK);
  } else if (span_is(word, ".conn") || span_is(word, ".barbuf")) {
    read_buffer(reader, word);
  } else if (span_is(word, ".subckt")) {
    read_subcircuit(reader);
  } else if (is_annotation(word)) {
    reader->first_ignored = reader->first_ignored.size ? reader->first_ignored : word;
    blif_skip_line(&reader->lexer);
  } else if (*word.at == '.') {
    source_fail_at(reader->source, word.at,
                   "%.*s is not supported: only plain logic (.names, .latch, .subckt) is",
                   QUOTED(word));
  } else {
    fail_on(reader, word, "a line that starts with '.'");
  }
  Span extra = blif_word(&reader->lexer);
  if (extra.size)
    fail_on(reader, extra, "the end of the line");
}

// Yosys can be told to use its constants without defining them.
static void define_constant(Builder *builder, const char *name, Lit value) {
  uint32_t number = names_find(&builder->names, span_of(name));
  if (number != NOT_FOUND && !wiring_is_driven(&builder->wiring, builder->nets.at[number]))
    wiring_drive(&builder->wiring, builder->nets.at[number], value, NULL);
}

static void read_body(Reader *reader, Span body) {
  reader->lexer = (BlifLexer){body.at, span_end(body)};
  for (Span word = blif_first_word(&reader->lexer); word.size;) {
    if (span_is(word, ".names")) {
      word = read_cover(reader, word);
    } else {
      read_directive(reader, word);
      word = blif_first_word(&reader->lexer);
    }
  }
  define_constant(&reader->builder, "$false", LIT_FALSE);
  define_constant(&reader->builder, "$true", LIT_TRUE);
  define_constant(&reader->builder, "$undef", LIT_FALSE);
}

static void read_instance(Reader *reader, Instance instance) {
  const Source *source = reader->source;
  const BlifModel *model = &reader->models.at[instance.model];
  Builder *builder = &reader->builder;
  BlifLexer lexer = {instance.connections, span_end(source->content)};
  for (Span port, net; read_connection(reader, &lexer, &port, &net);)
    if (!builder_bind(builder, port, reader->actuals.at[instance.first_actual++]))
      source_fail_at(source, port.at, "port '%.*s' is connected twice", QUOTED(port));
  vec_fill(&reader->declared, builder->nets.count, false);
  read_body(reader, model->body);
  for (uint32_t i = 0; i < reader->declared.count; i++)
    if (!reader->declared.at[i])
      source_fail_at(source, instance.connections, "model '%.*s' has no port '%s'",
                     QUOTED(model->name), names_text(&builder->names, i));
}

// A clock that nothing drives comes from outside.
static void add_clock_inputs(Reader *reader) {
  Span text = reader->source->content;
  for (uint32_t i = 0; i < reader->clocks.count; i++) {
    Span name = blif_word(&(BlifLexer){text.at + reader->clocks.at[i], span_end(text)});
    Lit net = builder_net(&reader->builder, name);
    if (!wiring_is_driven(&reader->builder.wiring, net))
      builder_add_input(&reader->builder, net, name, name.at);
  }
}

void blif_read(const Source *source, const ReadOptions *options, Netlist *netlist,
               Warnings *warnings) {
  Vec empty = vec_new(source->scope);
  Reader reader = {.source = source,
                   .builder = builder_new(source, options, netlist),
                   .models = blif_find_models(source, warnings),
                   .actuals = empty,
                   .declared = empty,
                   .clocks = empty};
  reader.cover = cover_new(&reader.builder.wiring);
  const BlifModel *top = &reader.models.at[reader.models.top];
  netlist_set_model(netlist, top->name);
  add_instance(&reader, (Instance){.model = reader.models.top});
  read_body(&reader, top->body);
  add_clock_inputs(&reader);
  while (++reader.current < reader.instance_count) {
    Scope *names = scope_child(source->scope);
    builder_enter_model(&reader.builder, names);
    read_instance(&reader, reader.instances[reader.current]);
    scope_release(names);
  }
  builder_finish(&reader.builder, RESOLVE_LENIENT, warnings);
  if (reader.first_ignored.size)
    warnings_add(warnings, "%s:%zu: timing and attribute lines, such as %.*s, are left out",
                 source->name, source_line_at(source, reader.first_ignored.at),
                 QUOTED(reader.first_ignored));
}
