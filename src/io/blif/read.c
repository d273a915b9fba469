// A hierarchy is flattened by reading a model's text once for each instance, with the names of its
// ports bound beforehand to the nets outside.
#include "io/blif/blif.h"

#include "io/blif/instance.h"
#include "io/blif/models.h"
#include "io/blif/ports.h"
#include "io/blif/times.h"
#include "io/nets/cell_models.h"
#include "io/nets/keep.h"
#include "io/stream/text.h"

typedef struct {
  const Model *model;
  uint32_t first_actual;
  const char *connections; // the rest of its ".subckt" line
  bool is_kept;            // and so is all that it holds
} Use;

typedef struct {
  const Source *source;
  Builder builder;
  Cover cover;
  BlifLexer lexer;
  Hierarchy models;
  BlifInstances instances;
  BlifPorts ports;
  BlifTimes times;
  Sink *prefix;
  Use *uses; // of the models that are flattened; the first is the top
  size_t use_count, use_capacity, current;
  Vec actuals;  // the nets that those are connected to
  Vec declared; // per connection of the current one: whether its model has that port
  char *row;
  size_t row_capacity;
  Span first_ignored;
  // What an `.attr` would be about: the net of a cover or a latch, or else a use, or 0.
  Span last_net;
  size_t last_use;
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
    if (kind == PORT_CLOCK)
      blif_declare_clock(&reader->ports, name, !reader->current);
    if (reader->current) {
      uint32_t number = names_find(&builder->names, name);
      if (number < reader->declared.count)
        reader->declared.at[number] = true;
    } else if (kind == PORT_INPUT) {
      blif_add_input(&reader->ports, name);
    } else if (kind == PORT_OUTPUT) {
      blif_add_output(&reader->ports, name);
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

static void keep_net(Reader *reader, Span name) {
  builder_keep_net(&reader->builder, builder_net(&reader->builder, name),
                   blif_full_name(&reader->instances, name));
}

// Returns false unless the rest of the line is a mark for what came last.
static bool read_mark(Reader *reader, Span directive) {
  BlifLexer ahead = reader->lexer;
  Span name = blif_word(&ahead);
  if (!span_is(directive, ".attr") || !keep_is_mark(name, blif_word(&ahead)))
    return false;
  if (reader->last_net.size)
    keep_net(reader, reader->last_net);
  else if (reader->last_use)
    reader->uses[reader->last_use].is_kept = true;
  return reader->last_net.size || reader->last_use;
}

// Returns the word after the cover.
static Span read_cover(Reader *reader, Span directive) {
  Cover *cover = &reader->cover;
  vec_clear(&cover->inputs);
  for (Span name = read_name(reader); name.size; name = blif_word(&reader->lexer))
    vec_push(&cover->inputs, builder_net(&reader->builder, reader->last_net = name));
  Span comment = span_between(span_end(reader->last_net), reader->lexer.at);
  if (reader->instances.keeps_all || span_starts(comment, " " BLIF_KEEP_MARK))
    keep_net(reader, reader->last_net);
  Lit net = vec_pop(&cover->inputs);
  if (reader->builder.options->keep_tables && cover->inputs.count > 1)
    wiring_note_pins(cover->wiring, net, &cover->inputs);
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

static uint32_t keep_full_name(Reader *reader, Span name) {
  return builder_keep_name(&reader->builder, blif_full_name(&reader->instances, name));
}

static void read_latch(Reader *reader, Span directive) {
  Builder *builder = &reader->builder;
  LatchWiring latch = {.clock = LIT_NONE, .reset = RESET_UNKNOWN};
  latch.next = builder_net(builder, read_name(reader));
  Span name = read_name(reader);
  latch.state = builder_net(builder, reader->last_net = name);
  latch.name = keep_full_name(reader, name);
  Span word = blif_word(&reader->lexer);
  for (LatchType type = LATCH_FALLING_EDGE; type <= LATCH_ASYNCHRONOUS; type++)
    if (span_is(word, blif_latch_type(type)))
      latch.type = type;
  if (latch.type != LATCH_UNTYPED) {
    Span clock = read_name(reader);
    if (!span_equals(clock, "NIL")) {
      latch.clock = builder_net(builder, clock);
      vec_push(&reader->ports.used, latch.clock);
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

static void add_use(Reader *reader, Use use) {
  reader->uses = scope_reserve(reader->source->scope, reader->uses, &reader->use_capacity,
                               reader->use_count + 1, sizeof use);
  reader->uses[reader->use_count++] = use;
}

// Returns the word after the instance.
static Span read_subcircuit(Reader *reader, Span directive) {
  Span type = source_checked_name(reader->source, blif_word(&reader->lexer));
  if (!type.size)
    fail_on(reader, type, "a model's name");
  const Model *model = hierarchy_find(&reader->models, type);
  if (!model || model->is_box)
    return blif_read_instance(&reader->instances, directive, type, model);
  reader->last_use = reader->use_count;
  add_use(reader,
          (Use){model, reader->actuals.count, reader->lexer.at, reader->instances.keeps_all});
  for (Span port, net; blif_read_connection(reader->source, &reader->lexer, &port, &net);)
    vec_push(&reader->actuals, builder_net(&reader->builder, net));
  return blif_first_word(&reader->lexer);
}

static _Noreturn void refuse_directive(const Reader *reader, Span word) {
  static const struct {
    const char *word, *meaning;
  } known[] = {{".blackbox", "a black box as the design itself"},
               {".mlatch", "a latch of a SIS library"},
               {".start_kiss", "a state table"},
               {".search", "including another file"},
               {".mv", "multi-valued logic"},
               {".table", "multi-valued logic"}};
  for (size_t i = 0; i < sizeof known / sizeof *known; i++)
    if (span_is(word, known[i].word))
      source_fail_at(reader->source, word.at, "%s (%s) is not supported", known[i].meaning,
                     known[i].word);
  source_fail_at(reader->source, word.at, "the directive %.*s is not supported", QUOTED(word));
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
  } else if (blif_is_annotation(word)) {
    bool is_kept = read_mark(reader, word) ||
                   (!reader->current && blif_read_time(&reader->times, &reader->lexer, word));
    if (!is_kept && !reader->first_ignored.size)
      reader->first_ignored = word;
    blif_skip_line(&reader->lexer);
  } else if (*word.at == '.') {
    refuse_directive(reader, word);
  } else {
    fail_on(reader, word, "a line that starts with '.'");
  }
  Span extra = blif_word(&reader->lexer);
  if (extra.size)
    fail_on(reader, extra, "the end of the line");
}

// Yosys can be told to use its constants without defining them.
static void define_constant(Reader *reader, const char *name, Lit value) {
  Builder *builder = &reader->builder;
  uint32_t number = names_find(&builder->names, span_of(name));
  if (number == NOT_FOUND)
    return;
  Lit net = builder->nets.at[number];
  if (!calls_is_driven(builder_calls(builder), net, CLAIM_SURE) &&
      !blif_is_input(&reader->ports, net))
    wiring_drive(&builder->wiring, net, value, NULL);
}

static void read_body(Reader *reader, Span body) {
  reader->lexer = (BlifLexer){body.at, span_end(body)};
  for (Span word = blif_first_word(&reader->lexer); word.size;) {
    if (span_is(word, ".names") || !blif_is_annotation(word))
      reader->last_use = reader->last_net.size = 0;
    if (span_is(word, ".names")) {
      word = read_cover(reader, word);
    } else if (span_is(word, ".subckt") || span_is(word, ".gate")) {
      word = read_subcircuit(reader, word);
    } else {
      read_directive(reader, word);
      word = blif_first_word(&reader->lexer);
    }
  }
  define_constant(reader, "$false", LIT_FALSE);
  define_constant(reader, "$true", LIT_TRUE);
  define_constant(reader, "$undef", LIT_FALSE);
}

// Inside, a name becomes "model_number.name".
static void read_use(Reader *reader, Scope *scope, Use use) {
  const Source *source = reader->source;
  Builder *builder = &reader->builder;
  Sink *prefix = reader->prefix;
  sink_clear(prefix);
  sink_write(prefix, use.model->name.at, use.model->name.size);
  sink_printf(prefix, "_%zu.", reader->current);
  reader->instances.prefix = sink_content(prefix);
  reader->instances.keeps_all = use.is_kept;
  reader->last_use = reader->last_net.size = 0;
  builder_enter_model(builder, scope);
  BlifLexer lexer = {use.connections, span_end(source->content)};
  for (Span port, net; blif_read_connection(source, &lexer, &port, &net);)
    if (!builder_bind(builder, port, reader->actuals.at[use.first_actual++]))
      source_fail_at(source, port.at, "port '%.*s' is connected twice", QUOTED(port));
  vec_fill(&reader->declared, builder->nets.count, false);
  read_body(reader, use.model->body);
  for (uint32_t i = 0; i < reader->declared.count; i++)
    if (!reader->declared.at[i])
      source_fail_at(source, use.connections, "model '%.*s' has no port '%s'",
                     QUOTED(use.model->name), names_text(&builder->names, i));
  blif_share_clocks(&reader->ports, reader->declared.count);
}

static void read_inner_models(Reader *reader) {
  NameTable names = reader->builder.names;
  Vec nets = reader->builder.nets;
  while (++reader->current < reader->use_count) {
    Scope *scope = scope_child(reader->source->scope);
    read_use(reader, scope, reader->uses[reader->current]);
    scope_release(scope);
  }
  reader->builder.names = names;
  reader->builder.nets = nets;
}

static void read_dont_care_body(Reader *reader, Span body) {
  reader->lexer = (BlifLexer){body.at, span_end(body)};
  for (Span word = blif_first_word(&reader->lexer); word.size;) {
    if (span_is(word, ".names")) {
      word = read_cover(reader, word);
    } else if (span_is(word, ".inputs") || span_is(word, ".outputs") || blif_is_annotation(word)) {
      blif_skip_line(&reader->lexer);
      word = blif_first_word(&reader->lexer);
    } else {
      fail_on(reader, word, ".names in a don't-care network");
    }
  }
}

// The network knows the model's inputs, latches and outputs by their names, declared or not.
static Circuit *read_dont_cares(const Source *source, const ReadOptions *options, Span body,
                                Netlist *netlist) {
  if (netlist_instance_count(netlist))
    source_fail_at(source, body.at, "don't-cares (.exdc) of a model with boxes are not supported");
  Reader reader = {.source = source, .builder = builder_new(source, options, netlist)};
  Builder *builder = &reader.builder;
  reader.cover = cover_new(&builder->wiring);
  Circuit *circuit = circuit_new(netlist->scope);
  for (uint32_t i = 0; i < netlist->logic->inputs.count; i++) {
    const char *name = netlist_name(netlist, netlist_input_port(netlist, i));
    Lit net = wiring_forward(&builder->wiring);
    wiring_drive_by_input(&builder->wiring, net, circuit_add_input(circuit), NULL);
    if (name)
      builder_bind(builder, span_of(name), net);
  }
  uint32_t sources = builder->nets.count;
  read_dont_care_body(&reader, body);
  for (uint32_t i = 0; i < netlist->logic->outputs.count; i++) {
    Port port = netlist_output_port(netlist, i);
    const char *name = port.kind == PORT_OUTPUT ? netlist_name(netlist, port) : NULL;
    uint32_t number = name ? names_find(&builder->names, span_of(name)) : NOT_FOUND;
    vec_push(&circuit->outputs,
             number == NOT_FOUND || number < sources ? LIT_FALSE : builder->nets.at[number]);
  }
  wiring_resolve(&builder->wiring, circuit, RESOLVE_STRICT, NULL);
  return circuit;
}

static void read_design(const Hierarchy *models, const ReadOptions *options, Netlist *netlist,
                        Warnings *warnings) {
  const Source *source = models->source;
  Reader reader = {.source = source,
                   .builder = builder_new(source, options, netlist),
                   .models = *models,
                   .times = blif_times_new(source),
                   .prefix = sink_to_memory(source->scope),
                   .actuals = vec_new(source->scope),
                   .declared = vec_new(source->scope)};
  reader.cover = cover_new(&reader.builder.wiring);
  reader.ports = blif_ports_new(&reader.builder);
  reader.instances =
      (BlifInstances){&reader.builder, &reader.lexer, .spelling = sink_to_memory(source->scope)};
  const Model *top = &reader.models.at[reader.models.top];
  netlist_set_model(netlist, top->name);
  add_use(&reader, (Use){.model = top});
  read_body(&reader, top->body);
  read_inner_models(&reader);
  blif_settle_ports(&reader.ports, warnings);
  builder_finish(&reader.builder, RESOLVE_LENIENT, warnings);
  blif_settle_times(&reader.times, netlist, warnings);
  if (options->dont_cares && top->dont_cares.size)
    netlist->dont_cares = read_dont_cares(source, options, top->dont_cares, netlist);
  if (reader.first_ignored.size)
    warnings_add(warnings, "%s:%zu: timing and attribute lines, such as %.*s, are left out",
                 source->name, source_line_at(source, reader.first_ignored.at),
                 QUOTED(reader.first_ignored));
}

void blif_read(const Source *source, const ReadOptions *options, Netlist *netlist,
               Warnings *warnings) {
  Hierarchy models = blif_find_models(source, options, warnings);
  cell_models_settle(&models, options, read_design, warnings);
  read_design(&models, options, netlist, warnings);
}
