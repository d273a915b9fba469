#include "io/genlib/genlib.h"

#include "io/nets/decimal.h"
#include "io/nets/formula.h"
#include "io/stream/text.h"

// One GATE or LATCH statement. A cell of several outputs has one for each.
typedef struct {
  Span name, output, formula;
  double area;
  bool is_latch;
  Span clock, state;           // of a latch; may be empty
  uint32_t first_pin, end_pin; // its PIN statements
  uint32_t next;               // the next entry of its name, or NOT_FOUND
} Entry;

typedef struct {
  Span name; // may be *
  float load;
  CellArc arc;
} PinLine;

typedef struct {
  const Source *source;
  const char *at, *end;
  CellLibrary *library;
  FormulaReader formula;
  Entry *entries;
  PinLine *lines;
  size_t entry_count, entry_capacity, line_count, line_capacity;
  NameTable names;   // of the cells
  Vec firsts, lasts; // per name: its entries
  NameTable pins;    // of the cell being added: its inputs, and later its outputs
  Span state;        // a name in its formula that is no pin
  uint32_t first;    // the first entry of that cell
  NameTable faulty_names;
} Reader;

static void skip_space(Reader *reader) {
  while (reader->at < reader->end && (is_space(*reader->at) || *reader->at == '#'))
    reader->at = *reader->at == '#' ? line_end(reader->at, reader->end) : reader->at + 1;
}

static _Noreturn void fail_expecting(const Reader *reader, const char *at, const char *expected) {
  if (at == reader->end)
    source_fail_at(reader->source, at, "expected %s before the end of the file", expected);
  source_fail_at(reader->source, at, "expected %s, not '%.*s'", expected,
                 QUOTED(span_between(at, line_end(at, reader->end))));
}

// Empty at the end, and before '=' or ';'.
static Span next_word(Reader *reader) {
  skip_space(reader);
  const char *start = reader->at;
  while (reader->at < reader->end && !is_space(*reader->at) && !strchr("#=;", *reader->at))
    reader->at++;
  bool is_quoted = reader->at - start >= 2 && *start == '"' && reader->at[-1] == '"';
  return span_between(start + is_quoted, reader->at - is_quoted);
}

static Span read_word(Reader *reader, const char *expected) {
  skip_space(reader);
  const char *start = reader->at;
  Span word = next_word(reader);
  if (!word.size)
    fail_expecting(reader, start, expected);
  return source_checked_name(reader->source, word);
}

static double read_number(Reader *reader, const char *expected) {
  return decimal_read(reader->source, read_word(reader, expected));
}

static double read_amount(Reader *reader, const char *expected) {
  double amount = read_number(reader, expected);
  if (amount < 0)
    source_fail_at(reader->source, reader->at, "%s is negative", expected);
  return amount;
}

static Span read_formula_text(Reader *reader) {
  skip_space(reader);
  if (reader->at == reader->end || *reader->at != '=')
    fail_expecting(reader, reader->at, "'=' after the output's name");
  const char *start = ++reader->at;
  for (skip_space(reader); reader->at < reader->end && !strchr(";=", *reader->at);
       skip_space(reader))
    reader->at++;
  if (reader->at == reader->end || *reader->at != ';')
    source_fail_at(reader->source, start, "this formula does not end with ';'");
  return span_between(start, reader->at++);
}

static void read_entry(Reader *reader, bool is_latch) {
  Entry entry = {.is_latch = is_latch, .next = NOT_FOUND};
  entry.name = read_word(reader, "the cell's name");
  entry.area = read_amount(reader, "the cell's area");
  entry.output = read_word(reader, "the output's name");
  entry.formula = read_formula_text(reader);
  entry.first_pin = entry.end_pin = (uint32_t)reader->line_count;
  uint32_t index = (uint32_t)reader->entry_count, cell = names_add(&reader->names, entry.name);
  reader->entries = scope_reserve(reader->source->scope, reader->entries, &reader->entry_capacity,
                                  (size_t)index + 1, sizeof entry);
  reader->entries[reader->entry_count++] = entry;
  if (cell == reader->firsts.count) {
    vec_push(&reader->firsts, index);
    vec_push(&reader->lasts, index);
  } else {
    reader->entries[reader->lasts.at[cell]].next = index;
    reader->lasts.at[cell] = index;
  }
}

static float mean_of(double rise, double fall) {
  return rise + fall > 0 ? (float)((rise + fall) / 2) : 0;
}

static void read_pin_numbers(Reader *reader, Entry *entry, Span name) {
  PinLine line = {.name = name, .load = (float)read_amount(reader, "the input load")};
  read_word(reader, "the largest load");
  double rise = read_number(reader, "the rise delay");
  double rise_slope = read_number(reader, "the rise delay per load");
  double fall = read_number(reader, "the fall delay");
  double fall_slope = read_number(reader, "the fall delay per load");
  line.arc = (CellArc){mean_of(rise, fall), mean_of(rise_slope, fall_slope)};
  reader->lines = scope_reserve(reader->source->scope, reader->lines, &reader->line_capacity,
                                reader->line_count + 1, sizeof line);
  reader->lines[reader->line_count++] = line;
  entry->end_pin++;
}

static void read_statement(Reader *reader, Entry *entry) {
  Span word = read_word(reader, "GATE, LATCH or PIN");
  if (span_is(word, "pin")) {
    Span name = read_word(reader, "the pin's name"), phase = read_word(reader, "the pin's phase");
    if (!span_is(phase, "inv") && !span_is(phase, "noninv") && !span_is(phase, "unknown"))
      fail_expecting(reader, phase.at, "INV, NONINV or UNKNOWN");
    read_pin_numbers(reader, entry, name);
  } else if (entry->is_latch && span_is(word, "control")) {
    entry->clock = read_word(reader, "the clock's name");
    read_pin_numbers(reader, entry, entry->clock);
  } else if (entry->is_latch && span_is(word, "seq")) {
    read_word(reader, "the latch's input");
    entry->state = read_word(reader, "the latch's output");
    read_word(reader, "the latch's type");
  } else if (entry->is_latch && span_is(word, "constraint")) {
    read_word(reader, "a pin's name");
    read_number(reader, "the setup time");
    read_number(reader, "the hold time");
  } else {
    fail_expecting(reader, word.at, "GATE, LATCH or PIN");
  }
}

// Whether the next word begins an entry, or there is none.
static bool at_entry_or_end(Reader *reader) {
  skip_space(reader);
  const char *start = reader->at;
  Span word = next_word(reader);
  reader->at = start;
  return start == reader->end || span_is(word, "gate") || span_is(word, "latch");
}

static void read_entry_and_pins(Scope *scope, void *argument) {
  (void)scope;
  Reader *reader = argument;
  read_entry(reader, span_is(next_word(reader), "latch"));
  while (!at_entry_or_end(reader))
    read_statement(reader, &reader->entries[reader->entry_count - 1]);
}

static void try_entry(Reader *reader, FaultyCells *faulty) {
  const char *start = reader->at;
  next_word(reader);
  Span name = next_word(reader);
  const char *after_name = reader->at;
  reader->at = start;
  if (faulty_cells_try(faulty, name, read_entry_and_pins, reader))
    return;
  names_add(&reader->faulty_names, name);
  for (reader->at = after_name; !at_entry_or_end(reader);)
    if (!next_word(reader).size && reader->at < reader->end)
      reader->at++;
}

static Lit input_value(void *context, Span name) {
  Reader *reader = context;
  if (name.size == reader->state.size && memcmp(name.at, reader->state.at, name.size) == 0)
    return LIT_FALSE;
  return library_input(reader->library, names_add(&reader->pins, name));
}

static Lit add_gate(void *context, bool is_xor, Lit a, Lit b) {
  Circuit *logic = ((Reader *)context)->library->logic;
  return is_xor ? circuit_xor(logic, a, b) : circuit_and(logic, a, b);
}

static const Entry *next_entry(const Reader *reader, const Entry *entry) {
  return entry->next == NOT_FOUND ? NULL : &reader->entries[entry->next];
}

// Inputs are numbered as PIN statements name them, or else as formulas do.
static Lit read_function(Reader *reader, const Entry *entry) {
  for (uint32_t i = entry->first_pin; i < entry->end_pin; i++)
    if (!span_equals(reader->lines[i].name, "*"))
      names_add(&reader->pins, reader->lines[i].name);
  reader->state = entry->state;
  return formula_read(&reader->formula, entry->formula);
}

// An input without a PIN statement takes one unit of time.
static void apply_pin_lines(const Reader *reader, const Entry *entry, Cell *cell, CellArc *arcs) {
  PinLine common = {.arc.intrinsic = 1};
  for (uint32_t i = entry->first_pin; i < entry->end_pin; i++)
    if (span_equals(reader->lines[i].name, "*"))
      common = reader->lines[i];
  for (uint32_t input = 0; input < cell->input_count; input++) {
    arcs[input] = common.arc;
    if (common.name.size)
      cell->pins[input].capacitance = common.load;
  }
  for (uint32_t i = entry->first_pin; i < entry->end_pin; i++) {
    const PinLine *line = &reader->lines[i];
    if (span_equals(line->name, "*"))
      continue;
    uint32_t input = names_find(&reader->pins, line->name);
    arcs[input] = line->arc;
    cell->pins[input].capacitance = line->load;
    cell->pins[input].is_clock |= line->name.at == entry->clock.at;
  }
}

// A PIN statement that names no input of the formula is a misspelling, which would add an input.
static void check_pin_lines(Reader *reader, const Entry *first, Scope *scratch) {
  reader->pins = names_new(scratch);
  reader->state.size = 0;
  for (const Entry *entry = first; entry; entry = next_entry(reader, entry))
    formula_read(&reader->formula, entry->formula);
  for (const Entry *entry = first; entry && !entry->is_latch; entry = next_entry(reader, entry))
    for (uint32_t i = entry->first_pin; i < entry->end_pin; i++) {
      Span name = reader->lines[i].name;
      if (!span_equals(name, "*") && names_find(&reader->pins, name) == NOT_FOUND)
        source_fail_at(reader->source, name.at, "the formula of '%.*s' has no input '%.*s'",
                       QUOTED(entry->name), QUOTED(name));
    }
}

// Returns the entries that give an output. An entry that repeats an output is another way to write
// it, which SIS's mapper needed.
static Vec name_outputs(Reader *reader, const Entry *first, Scope *scratch) {
  Vec outputs = vec_new(scratch);
  uint32_t input_count = names_count(&reader->pins);
  for (const Entry *entry = first; entry; entry = next_entry(reader, entry)) {
    uint32_t pin = names_add(&reader->pins, entry->output);
    if (pin < input_count)
      source_fail_at(reader->source, entry->output.at, "'%.*s' is both an input and an output",
                     QUOTED(entry->output));
    if (!outputs.count || pin == input_count + outputs.count) {
      vec_push(&outputs, (uint32_t)(entry - reader->entries));
      continue;
    }
    Lit earlier = read_function(reader, &reader->entries[outputs.at[pin - input_count]]);
    Lit later = read_function(reader, entry);
    if (library_table(reader->library, earlier) != library_table(reader->library, later))
      source_fail_at(reader->source, entry->name.at,
                     "'%.*s' has a second, different formula for '%.*s'", QUOTED(entry->name),
                     QUOTED(entry->output));
  }
  return outputs;
}

static void add_cell(Scope *scope, void *argument) {
  Reader *reader = argument;
  const Entry *first = &reader->entries[reader->first];
  Entry head = *first;
  Scope *scratch = scope_child(scope);
  check_pin_lines(reader, first, scratch);
  reader->pins = names_new(scratch);
  for (const Entry *entry = first; entry; entry = next_entry(reader, entry))
    read_function(reader, entry);
  uint32_t input_count = names_count(&reader->pins);
  Vec outputs = name_outputs(reader, first, scratch);
  uint32_t pin_count = names_count(&reader->pins);
  CellPin *pins = NEW_ARRAY(scratch, CellPin, pin_count);
  for (uint32_t i = 0; i < pin_count; i++)
    pins[i] =
        (CellPin){.name = library_keep(reader->library, span_of(names_text(&reader->pins, i))),
                  .direction = i < input_count ? PIN_INPUT : PIN_OUTPUT};
  Cell *cell = library_add_cell(reader->library, head.name, head.area, pins, pin_count);
  for (uint32_t i = 0; i < outputs.count; i++) {
    const Entry *entry = &reader->entries[outputs.at[i]];
    if (entry->is_latch != head.is_latch)
      source_fail_at(reader->source, entry->name.at, "'%.*s' is both a GATE and a LATCH",
                     QUOTED(entry->name));
    apply_pin_lines(reader, entry, cell,
                    entry->is_latch
                        ? NEW_ARRAY(scratch, CellArc, input_count)
                        : library_add_function(reader->library, read_function(reader, entry)));
  }
  scope_release(scratch);
}

uint32_t genlib_read(FaultyCells *faulty) {
  const Source *source = &faulty->source;
  Reader reader = {
      .source = source,
      .at = source->content.at,
      .end = span_end(source->content),
      .library = faulty->library,
      .faulty_names = names_new(source->scope),
      .formula = {source, FORMULA_GENLIB, &reader, .operand = input_value, .gate = add_gate},
      .names = names_new(source->scope),
      .firsts = vec_new(source->scope),
      .lasts = vec_new(source->scope)};
  if (!at_entry_or_end(&reader)) {
    Span word = read_word(&reader, "GATE or LATCH");
    source_fail_at(source, word.at,
                   "neither Liberty nor genlib: expected 'library (' or GATE, not '%.*s'",
                   QUOTED(word));
  }
  while (reader.at < reader.end)
    try_entry(&reader, faulty);
  uint32_t repeated = 0;
  for (uint32_t i = 0; i < reader.firsts.count; i++) {
    reader.first = reader.firsts.at[i];
    Span name = reader.entries[reader.first].name;
    if (library_find(reader.library, name) != NOT_FOUND)
      repeated++;
    else if (names_find(&reader.faulty_names, name) == NOT_FOUND)
      faulty_cells_try(faulty, name, add_cell, &reader);
  }
  return repeated;
}
