#include "io/bench/bench.h"

#include "io/nets/builder.h"
#include "io/nets/cover.h"
#include "io/stream/limits.h"
#include "io/stream/text.h"

enum { HEX_DIGIT_BITS = 4, MUX_INPUTS = 3, DFFRSE_INPUTS = 5 };

typedef struct {
  const Source *source;
  const char *at, *end;
  Builder builder;
  Cover cover;       // its inputs are the operands of every kind of gate
  Vec constants;     // pairs of a net called gnd or vdd, and its value unless the file defines it
  uint32_t grounded; // how many of the last gate's operands, counted from the end, are gnd
} Reader;

// The next character that counts, or LF at the end of a line or of the file.
static char peek(Reader *reader) {
  while (reader->at < reader->end && is_blank(*reader->at))
    reader->at++;
  if (reader->at < reader->end && *reader->at == '#')
    reader->at = line_end(reader->at, reader->end);
  if (reader->at == reader->end)
    return '\n';
  return *reader->at;
}

static _Noreturn void fail_expecting(Reader *reader, const char *expected) {
  if (peek(reader) == '\n')
    source_fail_at(reader->source, reader->at, "expected %s before the end of the line", expected);
  source_fail_at(reader->source, reader->at, "expected %s, not '%.*s'", expected,
                 QUOTED(span_between(reader->at, line_end(reader->at, reader->end))));
}

static bool accept(Reader *reader, char symbol) {
  bool found = peek(reader) == symbol;
  reader->at += found && reader->at < reader->end;
  return found;
}

static void expect(Reader *reader, char symbol) {
  if (!accept(reader, symbol))
    fail_expecting(reader, (const char[]){'\'', symbol, '\'', '\0'});
}

static void skip_line_ends(Reader *reader) {
  while (reader->at < reader->end && accept(reader, '\n'))
    continue;
}

static Span read_word(Reader *reader, const char *expected) {
  peek(reader);
  const char *start = reader->at;
  while (reader->at < reader->end && !is_space(*reader->at) && !bench_is_separator(*reader->at))
    reader->at++;
  if (reader->at == start)
    fail_expecting(reader, expected);
  return span_between(start, reader->at);
}

static Lit used_net(Reader *reader, Span name) {
  Lit net = builder_net(&reader->builder, name);
  if (span_is(name, "gnd") || span_is(name, "vdd")) {
    vec_push(&reader->constants, net);
    vec_push(&reader->constants, span_is(name, "vdd") ? LIT_TRUE : LIT_FALSE);
  }
  return net;
}

// A long list may go on in the next line after a comma.
static void read_operands(Reader *reader) {
  vec_clear(&reader->cover.inputs);
  reader->grounded = 0;
  expect(reader, '(');
  do {
    if (reader->cover.inputs.count)
      skip_line_ends(reader);
    Span name = read_word(reader, "a net's name");
    vec_push(&reader->cover.inputs, used_net(reader, name));
    reader->grounded = span_is(name, "gnd") ? reader->grounded + 1 : 0;
  } while (accept(reader, ','));
  expect(reader, ')');
}

static const Lit *read_exactly(Reader *reader, Span type, uint32_t count) {
  read_operands(reader);
  if (reader->cover.inputs.count != count)
    source_fail_at(reader->source, type.at, "%.*s has %u inputs, but takes %u", QUOTED(type),
                   reader->cover.inputs.count, count);
  return reader->cover.inputs.at;
}

static Lit read_lut(Reader *reader) {
  Span hex = read_word(reader, "a truth table such as 0x8");
  if (!span_starts(hex, "0x") || span_is(hex, "0x"))
    source_fail_at(reader->source, hex.at, "expected a truth table such as 0x8, not '%.*s'",
                   QUOTED(hex));
  read_operands(reader);
  uint32_t inputs = reader->cover.inputs.count;
  if (inputs > LUT_INPUT_LIMIT)
    source_fail_at(reader->source, hex.at, "a LUT has %u inputs, over the limit of %d", inputs,
                   LUT_INPUT_LIMIT);
  uint8_t *table = cover_empty_table(&reader->cover);
  for (size_t bit = 0; bit < (hex.size - strlen("0x")) * HEX_DIGIT_BITS; bit++) {
    int digit = hex_value(hex.at[hex.size - 1 - bit / HEX_DIGIT_BITS]);
    if (digit >= 0 && !(digit >> bit % HEX_DIGIT_BITS & 1))
      continue;
    if (digit < 0 || bit >> inputs)
      source_fail_at(reader->source, hex.at, "'%.*s' is no truth table of %u inputs", QUOTED(hex),
                     inputs);
    table[bit] = 1;
  }
  return cover_of_table(&reader->cover);
}

static Lit read_gate(Reader *reader, Span type) {
  Wiring *wiring = &reader->builder.wiring;
  Vec *operands = &reader->cover.inputs;
  const GateType *gate = gate_type_find(span_is(type, "nxor") ? span_of("xnor") : type);
  if (gate) {
    read_operands(reader);
    return lit_not_if(wiring_reduce(wiring, gate->kind, operands->at, operands->count),
                      gate->negated);
  }
  if (span_is(type, "not") || span_is(type, "buf") || span_is(type, "buff"))
    return lit_not_if(*read_exactly(reader, type, 1), span_is(type, "not"));
  if (span_is(type, "mux")) {
    const Lit *inputs = read_exactly(reader, type, MUX_INPUTS);
    return wiring_mux(wiring, inputs[0], inputs[1], inputs[2]);
  }
  if (span_is(type, "lut"))
    return read_lut(reader);
  if (!span_is(type, "gnd") && !span_is(type, "vdd"))
    source_fail_at(reader->source, type.at, "gate type '%.*s' is not supported", QUOTED(type));
  if (accept(reader, '('))
    expect(reader, ')');
  return span_is(type, "vdd") ? LIT_TRUE : LIT_FALSE;
}

static void read_definition(Reader *reader, Span name) {
  Builder *builder = &reader->builder;
  Lit net = builder_net(builder, name);
  Span type = read_word(reader, "a gate type");
  bool with_controls = span_is(type, "dffrse");
  LatchWiring latch = {.state = net, .clock = LIT_NONE, .reset = RESET_UNKNOWN};
  if (span_is(type, "dff0") || span_is(type, "dff1")) {
    latch.reset = span_is(type, "dff0") ? RESET_ZERO : RESET_ONE;
  } else if (!with_controls && !span_is(type, "dff")) {
    wiring_drive(&builder->wiring, net, read_gate(reader, type), name.at);
    return;
  }
  latch.next = *read_exactly(reader, type, with_controls ? DFFRSE_INPUTS : 1);
  if (with_controls && reader->grounded < DFFRSE_INPUTS - 1)
    source_fail_at(reader->source, type.at, "DFFRSE is supported only as (d, gnd, gnd, gnd, gnd)");
  latch.name = builder_keep_name(builder, name);
  builder_add_latch(builder, latch, name.at);
}

static void read_statement(Reader *reader) {
  Span word = read_word(reader, "a statement");
  bool is_port = span_is(word, "input") || span_is(word, "output");
  if (is_port && accept(reader, '(')) {
    Span name = read_word(reader, "a port's name");
    if (span_is(word, "input"))
      builder_add_input(&reader->builder, builder_net(&reader->builder, name), name, name.at);
    else
      builder_add_output(&reader->builder, used_net(reader, name), name);
    expect(reader, ')');
  } else {
    expect(reader, '=');
    read_definition(reader, word);
  }
  if (!accept(reader, '\n'))
    fail_expecting(reader, "the end of the line");
}

void bench_read(const Source *source, const ReadOptions *options, Netlist *netlist,
                Warnings *warnings) {
  Reader reader = {.source = source,
                   .at = source->content.at,
                   .end = span_end(source->content),
                   .builder = builder_new(source, options, netlist),
                   .constants = vec_new(source->scope)};
  Wiring *wiring = &reader.builder.wiring;
  reader.cover = cover_new(wiring);
  for (skip_line_ends(&reader); reader.at < reader.end; skip_line_ends(&reader))
    read_statement(&reader);
  for (uint32_t i = 0; i < reader.constants.count; i += 2)
    if (!wiring_is_driven(wiring, reader.constants.at[i]))
      wiring_drive(wiring, reader.constants.at[i], reader.constants.at[i + 1], NULL);
  builder_finish(&reader.builder, RESOLVE_STRICT, warnings);
}
