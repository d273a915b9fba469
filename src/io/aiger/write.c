#include "io/aiger/aiger.h"

#include "io/aiger/records.h"
#include "io/aiger/tables.h"
#include "io/aiger/trailer.h"
#include "io/stream/text.h"

#include <limits.h>
#include <string.h>

typedef struct {
  Sink *sink;
  const Netlist *netlist;
  bool binary;
  bool extended;
  const TableGates *tables; // or NULL
  Lit *map;                 // to AIGER's numbering; NULL if the logic has it already
} Writer;

static Lit renumber(const Writer *writer, Lit lit) {
  return writer->map ? lit_map(writer->map, lit) : lit;
}

// AIGER numbers inputs, then latches, then gates.
static Lit source_lit(const Netlist *netlist, Port port) {
  return lit_of(1 + port.index +
                (port.kind == PORT_LATCH ? netlist_count(netlist, PORT_INPUT) : 0));
}

static bool has_aiger_numbering(const Netlist *netlist) {
  for (Port port = {PORT_INPUT, 0}; port.kind <= PORT_LATCH; port.kind++)
    for (port.index = 0; port.index < netlist_count(netlist, port.kind); port.index++)
      if (netlist_lit(netlist, port) != source_lit(netlist, port))
        return false;
  return true;
}

static Lit *aiger_numbering(Scope *scope, const Netlist *netlist) {
  const Circuit *logic = netlist->logic;
  Lit *map = NEW_ARRAY(scope, Lit, logic->count);
  Node last = logic->inputs.count;
  map[0] = LIT_FALSE;
  for (Node node = 1; node < logic->count; node++)
    map[node] =
        circuit_is_gate(logic, node)
            ? lit_of(++last)
            : source_lit(netlist, netlist_input_port(netlist, circuit_input_index(logic, node)));
  return map;
}

static void put_number(const Writer *writer, uint32_t number, char separator) {
  sink_number(writer->sink, number);
  sink_char(writer->sink, separator);
}

static void write_header(const Writer *writer) {
  const Netlist *netlist = writer->netlist;
  sink_printf(writer->sink, "%s %u %u %u %u %u", writer->binary ? "aig" : "aag",
              netlist->logic->count - 1, netlist_count(netlist, PORT_INPUT),
              netlist_count(netlist, PORT_LATCH), netlist_count(netlist, PORT_OUTPUT),
              circuit_gate_count(netlist->logic));
  // Readers of the older format accept the file if it has no further fields.
  PortKind last = PORT_FAIRNESS;
  while (last >= PORT_BAD && !netlist_count(netlist, last))
    last--;
  for (PortKind kind = PORT_BAD; kind <= last; kind++)
    sink_printf(writer->sink, " %u", netlist_count(netlist, kind));
  sink_char(writer->sink, '\n');
}

static void write_sources(const Writer *writer) {
  const Netlist *netlist = writer->netlist;
  for (uint32_t i = 0; !writer->binary && i < netlist_count(netlist, PORT_INPUT); i++)
    put_number(writer, source_lit(netlist, (Port){PORT_INPUT, i}), '\n');
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++) {
    Lit own = source_lit(netlist, (Port){PORT_LATCH, i});
    LatchReset reset = netlist->latches[i].reset;
    if (!writer->binary)
      put_number(writer, own, ' ');
    put_number(writer, renumber(writer, netlist_next(netlist, i)),
               reset == RESET_ZERO ? '\n' : ' ');
    if (reset != RESET_ZERO)
      put_number(writer, reset == RESET_ONE ? LIT_TRUE : own, '\n');
  }
}

static void write_sinks(const Writer *writer, PortKind kind) {
  const Netlist *netlist = writer->netlist;
  uint32_t count = netlist_count(netlist, kind);
  for (uint32_t i = 0; kind == PORT_JUSTICE && i < count; i++)
    put_number(writer, netlist->justice_sizes.at[i], '\n');
  for (uint32_t i = 0; i < count; i++) {
    uint32_t first = netlist_position(netlist, (Port){kind, i});
    for (uint32_t k = 0; k < (kind == PORT_JUSTICE ? netlist->justice_sizes.at[i] : 1); k++)
      put_number(writer, renumber(writer, netlist->logic->outputs.at[first + k]), '\n');
  }
}

static inline char *put_delta(char *at, uint32_t delta) {
  for (; delta >= DELTA_MORE; delta >>= DELTA_BITS)
    *at++ = (char)(delta | DELTA_MORE);
  *at++ = (char)delta;
  return at;
}

static void write_gates(const Writer *writer) {
  const Circuit *logic = writer->netlist->logic;
  Sink *sink = writer->sink;
  for (Node node = 1; node < logic->count; node++) {
    if (!circuit_is_gate(logic, node))
      continue;
    Lit own = renumber(writer, lit_of(node));
    Fanins fanins = fanins_of(renumber(writer, circuit_fanin(logic, node, 0)),
                              renumber(writer, circuit_fanin(logic, node, 1)));
    if (writer->binary) {
      char *at = put_delta(sink_room(sink, 2 * (size_t)DELTA_MAX_BYTES), own - fanins.high);
      sink->at = put_delta(at, fanins.high - fanins.low);
    } else {
      put_number(writer, own, ' ');
      put_number(writer, fanins.high, ' ');
      put_number(writer, fanins.low, '\n');
    }
  }
}

// Returns whether the name could be written as it is.
static bool write_symbol(const Writer *writer, Port port, const char *name) {
  sink_char(writer->sink, AIGER_SYMBOL_LETTERS[port.kind]);
  put_number(writer, port.index, ' ');
  for (bool intact = true;; intact = false) {
    size_t size = strcspn(name, "\r\n");
    sink_write(writer->sink, name, size);
    sink_char(writer->sink, name[size] ? '_' : '\n');
    if (!name[size])
      return intact;
    name += size + 1;
  }
}

static void write_symbols(const Writer *writer, Warnings *warnings) {
  const Netlist *netlist = writer->netlist;
  uint32_t changed = 0;
  for (Port port = {PORT_INPUT, 0}; port.kind < PORT_CLOCK; port.kind++)
    for (port.index = 0; port.index < netlist->names[port.kind].count; port.index++)
      if (netlist_name(netlist, port))
        changed += !write_symbol(writer, port, netlist_name(netlist, port));
  if (changed)
    warnings_add(warnings, "%s: line breaks in names are written as '_' (%u in all)",
                 writer->sink->name, changed);
}

static void put_word(Sink *sink, uint32_t word) {
  for (int shift = CHAR_BIT * (RECORD_WORD_SIZE - 1); shift >= 0; shift -= CHAR_BIT)
    sink_char(sink, (char)(word >> shift));
}

static void begin_record(Sink *sink, char letter, uint32_t words) {
  sink_char(sink, letter);
  put_word(sink, words * RECORD_WORD_SIZE);
}

static void write_tables(const Writer *writer) {
  const Vec *tables = &writer->tables->tables;
  begin_record(writer->sink, 'm', 2 + tables->count);
  put_word(writer->sink, writer->tables->count);
  put_word(writer->sink, writer->tables->largest);
  for (uint32_t at = 0, size_at = 1; at < tables->count; at++) {
    put_word(writer->sink,
             at == size_at ? tables->at[at] : lit_node(renumber(writer, lit_of(tables->at[at]))));
    size_at += at == size_at ? tables->at[at] + 2 : 0;
  }
}

static void put_time(Sink *sink, Time time) {
  static const float never = 1e9F; // as ABC writes it
  float units = time == NOT_REQUIRED ? never : (float)((double)time / COST_UNIT);
  uint32_t word;
  memcpy(&word, &units, sizeof word);
  put_word(sink, __builtin_bswap32(word));
}

// For a netlist from another format, which has no boxes.
static void write_hierarchy(Sink *sink, const Netlist *netlist) {
  uint32_t inputs = netlist->logic->inputs.count, outputs = xaiger_output_count(netlist);
  const uint32_t words[HIERARCHY_WORDS] = {XAIGER_VERSION, inputs, outputs, inputs, outputs, 0};
  begin_record(sink, 'h', HIERARCHY_WORDS);
  for (int i = 0; i < HIERARCHY_WORDS; i++)
    put_word(sink, words[i]);
  if (!netlist->timing)
    return;
  begin_record(sink, 'i', inputs);
  for (Port port = {PORT_INPUT, 0}; port.kind <= PORT_LATCH; port.kind++)
    for (port.index = 0; port.index < netlist_count(netlist, port.kind); port.index++)
      put_time(sink, netlist->timing->arrivals[netlist_position(netlist, port)]);
  begin_record(sink, 'o', outputs);
  for (uint32_t i = 0; i < outputs; i++)
    put_time(sink, netlist->timing->required[xaiger_output_position(netlist, i)]);
}

// Yosys stops at the first record that it does not know, so the kept ones come last.
static void write_records(const Writer *writer) {
  Sink *sink = writer->sink;
  const Netlist *netlist = writer->netlist;
  if (!writer->extended && !netlist->extensions.size)
    return;
  sink_char(sink, 'c');
  if (writer->tables)
    write_tables(writer);
  if (writer->extended && !netlist_is_xaiger(netlist))
    write_hierarchy(sink, netlist);
  if (netlist->extensions.size)
    sink_write(sink, netlist->extensions.at, netlist->extensions.size);
  sink_char(sink, '\n');
}

static void write_aiger(Writer writer, Warnings *warnings) {
  const Netlist *netlist = writer.netlist;
  writer.map = has_aiger_numbering(netlist) ? NULL : aiger_numbering(writer.sink->scope, netlist);
  write_header(&writer);
  write_sources(&writer);
  for (PortKind kind = PORT_OUTPUT; kind <= PORT_FAIRNESS; kind++)
    write_sinks(&writer, kind);
  write_gates(&writer);
  write_symbols(&writer, warnings);
  write_records(&writer);
  // A reader that knows no records takes them for a symbol, and needs a "c" of its own after them.
  if (netlist->comments.size) {
    // An empty line keeps a comment that starts like a record from being read as one.
    sink_text(writer.sink,
              aiger_is_record(netlist->comments.at, span_end(netlist->comments)) ? "c\n\n" : "c\n");
    sink_write(writer.sink, netlist->comments.at, netlist->comments.size);
  }
  scope_free(writer.map);
}

void aiger_write_binary(Sink *sink, const Netlist *netlist, Warnings *warnings) {
  write_aiger((Writer){sink, netlist, .binary = true}, warnings);
}

void aiger_write_ascii(Sink *sink, const Netlist *netlist, Warnings *warnings) {
  write_aiger((Writer){sink, netlist, .binary = false}, warnings);
}

void aiger_write_extended(Sink *sink, const Netlist *netlist, Warnings *warnings) {
  Scope *work = scope_child(sink->scope);
  Netlist view = *netlist;
  bool has_tables = netlist->mapping && !netlist->mapping->library;
  TableGates tables = has_tables ? xaiger_table_gates(work, netlist->mapping) : (TableGates){0};
  view.logic = has_tables ? tables.logic : netlist->logic;
  write_aiger((Writer){sink, &view, true, true, .tables = has_tables ? &tables : NULL}, warnings);
  scope_release(work);
}
