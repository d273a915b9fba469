#include "io/aiger/read.h"

#include "io/aiger/aiger.h"
#include "io/aiger/fail.h"
#include "io/aiger/trailer.h"
#include "io/nets/wiring.h"
#include "io/stream/text.h"

#include <inttypes.h>

// The header's fields, in order.
enum { MAX_VARIABLE, INPUTS, LATCHES, OUTPUTS, GATES, BAD, CONSTRAINTS, JUSTICE, FAIRNESS, FIELDS };

typedef struct {
  const Source *source;
  const char *at, *end;
  const char *line; // where the numbers last read begin
  bool binary;
  uint32_t max_variable, gates, counts[PORT_KINDS];
  Netlist *netlist;
  // ASCII only: the logic, and the net of each variable, or 0. A file may leave nearly all
  // variables unused; then `sparse` numbers the others.
  Wiring wiring;
  Vec nets;
  NameTable sparse;
} Reader;

static void skip_space(Reader *reader) {
  while (reader->at < reader->end && is_space(*reader->at))
    reader->at++;
}

// Reads the rest of a line, which holds `least` to `most` numbers.
static void read_numbers(Reader *reader, uint32_t *numbers, int least, int most, const char *what) {
  const char *at = reader->line = reader->at, *end = reader->end;
  int count = 0;
  while (at < end && *at != '\n') {
    if (is_digit(*at) && count < most) {
      uint64_t number = 0;
      for (; at < end && is_digit(*at) && number <= UINT32_MAX; at++)
        number = number * 10 + (uint64_t)(*at - '0');
      if (number > UINT32_MAX)
        aiger_fail(reader->source, at, "a number in the %s line is too large", what);
      numbers[count++] = (uint32_t)number;
    } else if (is_blank(*at)) {
      at++;
    } else if (*at == '\r' && reader->binary) {
      aiger_fail(reader->source, at, "a binary file was damaged by converting its line ends");
    } else {
      aiger_fail(reader->source, at, "unexpected '%.*s' in the %s line",
                 QUOTED(span_between(at, line_end(at, end))), what);
    }
  }
  if (count < least)
    aiger_fail(reader->source, at,
               at == end ? "the file ends within the %s lines" : "too few numbers in the %s line",
               what);
  reader->at = at + (at < end);
}

static void read_line(Reader *reader, uint32_t *numbers, int least, int most, const char *what) {
  skip_space(reader);
  read_numbers(reader, numbers, least, most, what);
}

// Each line but the last, and each binary gate, takes two bytes at least.
static void check_room(const Reader *reader, uint64_t items) {
  uint64_t left = (uint64_t)(reader->end - reader->at);
  if (2 * items > left + 1)
    aiger_fail(reader->source, reader->line,
               "%" PRIu64 " lines and gates are announced, but only %" PRIu64 " bytes follow",
               items, left);
}

static void read_header(Reader *reader) {
  uint32_t field[FIELDS] = {0};
  skip_space(reader);
  reader->at += strlen("aig");
  read_numbers(reader, field, GATES + 1, FIELDS, "header");
  reader->max_variable = field[MAX_VARIABLE];
  reader->gates = field[GATES];
  uint64_t items = reader->gates, defined = (uint64_t)field[INPUTS] + field[LATCHES] + field[GATES];
  for (PortKind kind = 0; kind < PORT_CLOCK; kind++) {
    uint32_t count = field[kind < PORT_BAD ? INPUTS + kind : BAD + kind - PORT_BAD];
    if (count > PORT_LIMIT)
      aiger_fail(reader->source, reader->line, "the %s count of %u is over the limit of %d",
                 port_kind_name(kind), count, PORT_LIMIT);
    reader->counts[kind] = count;
    items += kind == PORT_INPUT && reader->binary ? 0 : count;
  }
  if (reader->max_variable >= NODE_LIMIT)
    aiger_fail(reader->source, reader->line, "%u variables are over the limit of %d",
               reader->max_variable, NODE_LIMIT - 1);
  if (reader->binary ? defined != reader->max_variable : defined > reader->max_variable)
    aiger_fail(reader->source, reader->line,
               "the header has %u variables, but %" PRIu64 " inputs, latches and gates",
               reader->max_variable, defined);
  check_room(reader, items);
  netlist_reserve(reader->netlist, reader->counts);
  circuit_reserve(reader->netlist->logic, (size_t)defined + 1);
}

// The digits of a number in the last line, by its place there.
static Span field_text(const Reader *reader, int place) {
  const char *start = reader->line, *at = start;
  for (int i = 0; i <= place; i++) {
    for (start = at; !is_digit(*start);)
      start++;
    for (at = start; at < reader->end && is_digit(*at);)
      at++;
  }
  return span_between(start, at);
}

static uint32_t *net_slot(Reader *reader, Node variable) {
  uint32_t slot = variable;
  if (reader->max_variable > reader->source->content.size) {
    char key[DECIMAL_DIGITS + 1];
    (void)snprintf(key, sizeof key, "%u", variable);
    slot = names_add(&reader->sparse, span_of(key));
  }
  vec_extend(&reader->nets, (size_t)slot + 1, 0);
  return &reader->nets.at[slot];
}

// Checks a number of the last line and, in an ASCII file, translates it into the wiring.
static Lit literal(Reader *reader, const uint32_t *numbers, int place) {
  Lit lit = numbers[place];
  if (lit_node(lit) > reader->max_variable)
    aiger_fail(reader->source, reader->line, "literal %u is beyond the header's %u variables", lit,
               reader->max_variable);
  if (reader->binary || !lit_node(lit))
    return lit;
  uint32_t *net = net_slot(reader, lit_node(lit));
  if (!*net)
    *net = wiring_net(&reader->wiring, field_text(reader, place));
  return lit_not_if(*net, lit_negated(lit));
}

// The net that the last line's first number defines.
static Lit defined_net(Reader *reader, const uint32_t *numbers) {
  if (lit_negated(numbers[0]) || !numbers[0])
    aiger_fail(reader->source, reader->line, "literal %u cannot be defined: it is %s", numbers[0],
               lit_node(numbers[0]) ? "negated" : "constant");
  return literal(reader, numbers, 0);
}

static void read_inputs(Reader *reader) {
  for (uint32_t i = 0, number; i < reader->counts[PORT_INPUT]; i++) {
    Lit input = netlist_add_input(reader->netlist);
    if (reader->binary)
      continue;
    read_line(reader, &number, 1, 1, "input");
    wiring_drive_by_input(&reader->wiring, defined_net(reader, &number), input, reader->line);
  }
}

static void read_latches(Reader *reader) {
  int next = !reader->binary; // A binary file leaves out the latch's own literal.
  for (uint32_t i = 0; i < reader->counts[PORT_LATCH]; i++) {
    uint32_t numbers[3] = {0};
    read_line(reader, numbers, next + 1, next + 2, "latch");
    Lit own = reader->binary ? lit_of(reader->netlist->logic->count) : numbers[0];
    Lit reset = numbers[next + 1];
    if (reset > LIT_TRUE && reset != own)
      aiger_fail(reader->source, reader->line,
                 "a latch's reset is 0, 1 or its own literal %u, not %u", own, reset);
    Lit state =
        netlist_add_latch(reader->netlist, reset > LIT_TRUE ? RESET_UNKNOWN : (LatchReset)reset);
    if (!reader->binary)
      wiring_drive_by_input(&reader->wiring, defined_net(reader, numbers), state, reader->line);
    netlist_set_next(reader->netlist, i, literal(reader, numbers, next));
  }
}

static Lit read_sink_literal(Reader *reader, const char *what) {
  uint32_t number;
  read_line(reader, &number, 1, 1, what);
  return literal(reader, &number, 0);
}

static void read_sinks(Reader *reader, PortKind kind) {
  const char *what = port_kind_name(kind);
  for (uint32_t i = 0; i < reader->counts[kind]; i++)
    netlist_add_sink(reader->netlist, kind, read_sink_literal(reader, what));
}

static void read_justice(Reader *reader) {
  Vec sizes = vec_new(reader->source->scope), lits = sizes;
  vec_fill(&sizes, reader->counts[PORT_JUSTICE], 0);
  for (uint32_t i = 0; i < sizes.count; i++)
    read_line(reader, &sizes.at[i], 1, 1, "justice size");
  for (uint32_t i = 0; i < sizes.count; i++) {
    check_room(reader, sizes.at[i]);
    for (vec_clear(&lits); lits.count < sizes.at[i];)
      vec_push(&lits, read_sink_literal(reader, "justice literal"));
    netlist_add_justice(reader->netlist, lits.at, lits.count);
  }
}

// Subtracts the next number of the gate section from `from`.
static inline Lit read_delta(const Reader *reader, const char **at, Lit from) {
  uint64_t delta = 0;
  for (int i = 0; i < DELTA_MAX_BYTES; i++) {
    if (*at == reader->end)
      aiger_fail(reader->source, *at, "the file ends within the gates");
    uint8_t byte = (uint8_t) * (*at)++;
    delta |= (uint64_t)(byte & (DELTA_MORE - 1)) << i * DELTA_BITS;
    if (byte < DELTA_MORE && delta <= from)
      return from - (Lit)delta;
    if (byte < DELTA_MORE)
      break;
  }
  aiger_fail(reader->source, *at - 1, "a gate's input is out of range");
}

static void read_binary_gates(Reader *reader) {
  Circuit *logic = reader->netlist->logic;
  const char *at = reader->at;
  for (Node node = logic->count; node <= reader->max_variable; node++) {
    Lit high = read_delta(reader, &at, lit_of(node));
    if (high == lit_of(node))
      aiger_fail(reader->source, at - 1, "combinational loop: gate %u is its own input", high);
    circuit_append(logic, read_delta(reader, &at, high), high);
  }
  reader->at = at;
}

static void read_ascii_gates(Reader *reader) {
  for (uint32_t i = 0, numbers[3]; i < reader->gates; i++) {
    read_line(reader, numbers, 3, 3, "gate");
    Lit net = defined_net(reader, numbers);
    Lit a = literal(reader, numbers, 1);
    Lit b = literal(reader, numbers, 2);
    wiring_drive(&reader->wiring, net, wiring_gate(&reader->wiring, a, b), reader->line);
  }
  wiring_resolve(&reader->wiring, reader->netlist->logic, RESOLVE_VERBATIM, NULL);
}

Span aiger_read_plain(const Source *source, Netlist *netlist) {
  Reader reader = {.source = source,
                   .at = source->content.at,
                   .end = span_end(source->content),
                   .binary = aiger_is_binary(source),
                   .netlist = netlist,
                   .wiring = wiring_new(source),
                   .nets = vec_new(source->scope),
                   .sparse = names_new(source->scope)};
  read_header(&reader);
  read_inputs(&reader);
  read_latches(&reader);
  read_sinks(&reader, PORT_OUTPUT);
  read_sinks(&reader, PORT_BAD);
  read_sinks(&reader, PORT_CONSTRAINT);
  read_justice(&reader);
  read_sinks(&reader, PORT_FAIRNESS);
  if (reader.binary)
    read_binary_gates(&reader);
  else
    read_ascii_gates(&reader);
  return aiger_read_trailer(source, reader.at, netlist);
}
