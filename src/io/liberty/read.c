#include "io/liberty/liberty.h"

#include "io/liberty/behaviour.h"
#include "io/liberty/ratings.h"
#include "io/nets/formula.h"
#include "io/stream/limits.h"
#include "io/stream/text.h"

#include <math.h>

// One function may build on another, but not on a chain longer than this.
enum { FUNCTION_ROUNDS = 8 };

typedef struct {
  CellPin pin;
  const Statement *group;
  bool is_internal;
  uint8_t uses;
  Lit value; // in the library's logic, or LIT_NONE
} Pin;

typedef struct {
  FaultyCells *faulty;
  const Source *source;
  CellLibrary *library;
  Warnings *warnings;
  const Statement *group; // the library's
  TimingReader timing;
  FormulaReader formula;
  double default_capacitance;
  PinRatings default_ratings;
  NameTable type_names;
  Vec types; // how far each lies after `group`

  const Statement *cell;
  NameTable pin_names; // numbered as `pins`
  Pin *pins;
  size_t pin_capacity;
  Span unknown; // a name without a value in the last formula

  uint32_t arealess_count;
  Span first_arealess;
} Reader;

static Span read_name(const Reader *reader, const Statement *group) {
  Span list = group->value, name = liberty_next_word(&list);
  if (!name.size || liberty_next_word(&list).size)
    source_fail_at(reader->source, group->name.at, "expected one name for this %.*s, not '%.*s'",
                   QUOTED(group->name), QUOTED(group->value));
  return source_checked_name(reader->source, name);
}

// BLIF names the bits, where Verilog goes by their order.
static Shape read_shape(const Reader *reader, const Statement *bus) {
  Span name = liberty_word(liberty_find(bus, "bus_type"));
  uint32_t number = names_find(&reader->type_names, name);
  const Statement *type =
      number < reader->types.count ? reader->group + reader->types.at[number] : NULL;
  FOR_MEMBERS(member, reader->cell) {
    Span own = liberty_word(member);
    if (span_equals(member->name, "type") && own.size == name.size &&
        memcmp(own.at, name.at, name.size) == 0)
      type = member;
  }
  if (!type)
    source_fail_at(reader->source, bus->name.at, "the bus_type '%.*s' of this bus is not defined",
                   QUOTED(name));
  double from = liberty_number(reader->source, type, "bit_from", 0);
  double to = liberty_number(reader->source, type, "bit_to", 0), spanned = fabs(from - to) + 1;
  double width = liberty_number(reader->source, type, "bit_width", spanned);
  if (width < 1 || width > BUS_WIDTH_LIMIT)
    source_fail_at(reader->source, type->name.at, "a bus must have 1 to %d bits", BUS_WIDTH_LIMIT);
  if (width < 2)
    return (Shape){0};
  return width == spanned && fmax(fabs(from), fabs(to)) <= INDEX_LIMIT
             ? (Shape){true, (int32_t)from, (int32_t)to}
             : (Shape){true, (int32_t)width - 1, 0};
}

static double read_amount(const Reader *reader, const Statement *group, const char *name,
                          double otherwise) {
  double amount = liberty_number(reader->source, group, name, otherwise);
  if (amount < 0)
    source_fail_at(reader->source, liberty_find(group, name)->name.at, "%s is negative", name);
  return amount;
}

static float read_capacitance(const Reader *reader, const Statement *pin) {
  double rise = read_amount(reader, pin, "rise_capacitance", reader->default_capacitance);
  double fall = read_amount(reader, pin, "fall_capacitance", rise);
  return (float)(read_amount(reader, pin, "capacitance", (rise + fall) / 2) *
                 reader->timing.load_scale);
}

// A bus or a bundle may leave its direction to its pins.
static Span read_direction(const Reader *reader, const Statement *group) {
  const Statement *own = liberty_find(group, "direction");
  Span word = liberty_word(own ? own : liberty_find(liberty_find(group, "pin"), "direction"));
  if (!span_is(word, "input") && !span_is(word, "output") && !span_is(word, "inout") &&
      !span_is(word, "internal"))
    source_fail_at(reader->source, group->name.at,
                   "this %.*s needs a direction: input, output, inout or internal",
                   QUOTED(group->name));
  return word;
}

static void add_pins(Reader *reader, const Statement *group, Span names, Shape shape) {
  Span direction = read_direction(reader, group);
  Pin pin = {
      .pin = {.direction = span_is(direction, "input")   ? PIN_INPUT
                           : span_is(direction, "inout") ? PIN_INOUT
                                                         : PIN_OUTPUT,
              .shape = shape,
              .is_clock =
                  liberty_is_true(group, "clock") || liberty_is_true(group, "clock_gate_clock_pin"),
              .may_float = liberty_find(group, "three_state") ||
                           span_starts(liberty_word(liberty_find(group, "driver_type")), "open_")},
      .group = group,
      .is_internal = span_is(direction, "internal"),
      .value = LIT_NONE};
  if (pin.pin.direction != PIN_OUTPUT)
    pin.pin.capacitance = read_capacitance(reader, group);
  pin.pin.ratings = ratings_read_pin(&reader->timing, group, reader->default_ratings);
  for (Span name; (name = liberty_next_word(&names)).size;) {
    uint32_t count = names_count(&reader->pin_names);
    if (names_add(&reader->pin_names, source_checked_name(reader->source, name)) < count)
      source_fail_at(reader->source, name.at, "the cell has two pins called '%.*s'", QUOTED(name));
    reader->pins = scope_reserve(reader->source->scope, reader->pins, &reader->pin_capacity,
                                 (size_t)count + 1, sizeof pin);
    pin.pin.name = library_keep(reader->library, name);
    reader->pins[count] = pin;
  }
}

static void read_pins(Reader *reader) {
  FOR_MEMBERS(member, reader->cell) {
    const Statement *bundled = liberty_find(member, "members");
    if (span_equals(member->name, "pin"))
      add_pins(reader, member, member->value, (Shape){0});
    else if (span_equals(member->name, "bus"))
      add_pins(reader, member, read_name(reader, member), read_shape(reader, member));
    else if (span_equals(member->name, "bundle") && bundled)
      add_pins(reader, member, bundled->value, (Shape){0});
    else if (span_equals(member->name, "pg_pin"))
      names_add(&reader->library->power_pins, read_name(reader, member));
  }
}

// Some of these have a plain function, but are there for a reason that logic does not show.
static bool has_other_job(const Statement *cell) {
  static const char *const members[] = {"ff",
                                        "ff_bank",
                                        "latch",
                                        "latch_bank",
                                        "statetable",
                                        "memory",
                                        "bus",
                                        "bundle",
                                        "retention_cell",
                                        "switch_cell_type",
                                        "clock_gating_integrated_cell"};
  static const char *const flags[] = {
      "is_macro_cell",           "pad_cell", "is_pad", "is_level_shifter", "is_isolation_cell",
      "is_clock_isolation_cell", "always_on"};
  for (size_t i = 0; i < sizeof members / sizeof *members; i++)
    if (liberty_find(cell, members[i]))
      return true;
  for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
    if (liberty_is_true(cell, flags[i]))
      return true;
  return false;
}

// Such as a one-hot multiplexer, whose function holds only for the inputs that it is meant for.
static bool restricts_inputs(const Statement *cell) {
  static const char *const attributes[] = {"contention_condition", "x_function",
                                           "complementary_pin", "pin_equal", "pin_opposite"};
  for (const Statement *inner = cell; inner < cell + cell->size; inner++)
    for (size_t i = 0; i < sizeof attributes / sizeof *attributes; i++)
      if (span_equals(inner->name, attributes[i]))
        return true;
  return false;
}

// The clock tree's cells and those for sizing alone are logic, but not the mapper's to choose.
static bool is_barred(const Statement *cell) {
  return liberty_is_true(cell, "dont_use") || liberty_is_true(cell, "is_clock_cell") ||
         liberty_is_true(cell, "use_for_size_only") || restricts_inputs(cell);
}

// Tie cells call their outputs open, but no second driver is meant to join them.
static bool is_plain_pin(const Pin *pin, const Cell *cell) {
  if (pin->pin.direction == PIN_INOUT || pin->pin.is_clock || liberty_is_true(pin->group, "is_pad"))
    return false;
  Span driver = liberty_word(liberty_find(pin->group, "driver_type"));
  return pin->pin.direction == PIN_INPUT || pin->is_internal ||
         (!liberty_find(pin->group, "three_state") &&
          !(cell->input_count && span_starts(driver, "open_")));
}

static Lit pin_value(void *context, Span name) {
  Reader *reader = context;
  uint32_t number = names_find(&reader->pin_names, name);
  if (number != NOT_FOUND && reader->pins[number].value != LIT_NONE)
    return reader->pins[number].value;
  reader->unknown = name;
  return LIT_FALSE;
}

static Lit add_gate(void *context, bool is_xor, Lit a, Lit b) {
  Circuit *logic = ((Reader *)context)->library->logic;
  return is_xor ? circuit_xor(logic, a, b) : circuit_and(logic, a, b);
}

// Returns a name that some output still waits for, or an empty one.
static Span read_functions(Reader *reader) {
  Span missing = {0};
  for (uint32_t i = 0; i < names_count(&reader->pin_names); i++) {
    Pin *pin = &reader->pins[i];
    const Statement *function = liberty_find(pin->group, "function");
    if (pin->value != LIT_NONE || !liberty_word(function).size)
      continue;
    reader->unknown.size = 0;
    Lit value = formula_read(&reader->formula, function->value);
    if (!reader->unknown.size)
      pin->value = value;
    else if (!pin->is_internal)
      missing = reader->unknown;
  }
  return missing;
}

static bool read_logic(Reader *reader, Cell *cell) {
  if (has_other_job(reader->cell))
    return false;
  for (uint32_t i = 0, inputs = 0; i < names_count(&reader->pin_names); i++) {
    if (!is_plain_pin(&reader->pins[i], cell))
      return false;
    if (reader->pins[i].pin.direction == PIN_INPUT)
      reader->pins[i].value = library_input(reader->library, inputs++);
  }
  for (const Pin *pin = reader->pins; pin < reader->pins + names_count(&reader->pin_names); pin++)
    cell->lacks_function |= pin->pin.direction == PIN_OUTPUT && !pin->is_internal &&
                            !liberty_word(liberty_find(pin->group, "function")).size;
  if (cell->lacks_function)
    return false;
  Span missing = read_functions(reader);
  for (int round = 1; missing.size && round < FUNCTION_ROUNDS; round++)
    missing = read_functions(reader);
  if (missing.size)
    warnings_add(reader->warnings,
                 "%s: cell '%.*s' is not taken as logic: its function uses '%.*s', which does not "
                 "follow from its inputs",
                 reader->source->name, QUOTED(span_of(cell->name)), QUOTED(missing));
  return !missing.size;
}

// What a cell's formulas do with a pin.
enum { USE_SAMPLED = 1, USE_DIRECT = 2, USE_CLOCK = 4 };

static uint8_t use_in(Span attribute) {
  static const struct {
    const char *attribute;
    uint8_t use;
  } uses[] = {
      {"next_state", USE_SAMPLED}, {"clocked_on", USE_CLOCK},      {"clocked_on_also", USE_CLOCK},
      {"enable", USE_CLOCK},       {"enable_also", USE_CLOCK},     {"data_in", USE_DIRECT},
      {"clear", USE_DIRECT},       {"preset", USE_DIRECT},         {"function", USE_DIRECT},
      {"three_state", USE_DIRECT}, {"state_function", USE_DIRECT}, {"statetable", USE_DIRECT}};
  for (size_t i = 0; i < sizeof uses / sizeof *uses; i++)
    if (span_equals(attribute, uses[i].attribute))
      return uses[i].use;
  return 0;
}

// A bit of a bus counts as the bus.
static void note_uses(Reader *reader, Span formula, uint8_t use) {
  for (const char *at = formula.at, *end = span_end(formula); use && at < end; at++) {
    const char *start = at;
    while (at < end && (is_letter(*at) || is_digit(*at) || *at == '_'))
      at++;
    uint32_t number = names_find(&reader->pin_names, span_between(start, at));
    if (number != NOT_FOUND)
      reader->pins[number].uses |= use;
  }
}

static void find_clocks_and_sampled_pins(Reader *reader) {
  for (const Statement *inner = reader->cell; inner < reader->cell + reader->cell->size; inner++)
    note_uses(reader, inner->value, use_in(inner->name));
  for (uint32_t i = 0; i < names_count(&reader->pin_names); i++) {
    Pin *pin = &reader->pins[i];
    pin->pin.is_clock |= pin->uses & USE_CLOCK;
    pin->pin.is_sampled = pin->uses == USE_SAMPLED && pin->pin.direction == PIN_INPUT;
  }
}

static void read_cell(Scope *scope, void *argument) {
  Reader *reader = argument;
  const Statement *group = reader->cell;
  Span name = read_name(reader, group);
  Scope *scratch = scope_child(scope);
  CellLibrary *library = reader->library;
  reader->pin_names = names_new(scratch);
  read_pins(reader);
  find_clocks_and_sampled_pins(reader);
  uint32_t count = names_count(&reader->pin_names), port_count = 0;
  CellPin *ports = NEW_ARRAY(scratch, CellPin, count);
  for (uint32_t i = 0; i < count; i++)
    if (!reader->pins[i].is_internal)
      ports[port_count++] = reader->pins[i].pin;
  Cell *cell =
      library_add_cell(library, name, read_amount(reader, group, "area", 0), ports, port_count);
  cell->dont_touch = liberty_is_true(group, "dont_touch") || liberty_is_true(group, "keep");
  cell->dont_use = cell->dont_touch || is_barred(group);
  bool is_logic = read_logic(reader, cell);
  if (!is_logic && !cell->lacks_function)
    cell->behaviour = liberty_behaviour(reader->source, group, library, cell);
  cell->leakage = ratings_read_leakage(reader->source, group);
  for (const Pin *pin = reader->pins; pin < reader->pins + count; pin++) {
    if (pin->is_internal)
      continue;
    if (is_logic && pin->pin.direction == PIN_OUTPUT)
      library_add_function(library, pin->value);
    timing_read_pin(&reader->timing, pin->group, library,
                    cell_find_pin(cell, span_of(pin->pin.name)));
  }
  scope_release(scratch);
}

static void try_cell(Reader *reader, const Statement *group) {
  Delays *delays = reader->timing.delays;
  size_t table_count = delays->count;
  uint32_t function_count = delays->functions.count;
  reader->cell = group;
  if (!faulty_cells_try(reader->faulty, liberty_word(group), read_cell, reader)) {
    delays->count = table_count;
    delays->functions.count = function_count;
    return;
  }
  const Cell *cell = &reader->library->cells[reader->library->cell_count - 1];
  if (cell->input_count && !liberty_find(group, "area") && !reader->arealess_count++)
    reader->first_arealess = liberty_word(group);
}

static uint32_t read_library(Reader *reader, LibertyFiles *files) {
  const Statement *group = reader->group;
  if (files->units.seconds == 0) {
    files->units = liberty_units(reader->source, group);
    const Statement *unit = liberty_find(group, "time_unit");
    reader->library->time_unit = unit ? library_keep(reader->library, unit->value) : "1ns";
    reader->library->load_unit = liberty_units(reader->source, group).farads;
  }
  reader->timing = timing_reader_new(reader->source, group, files->units, &files->delays);
  reader->default_capacitance = read_amount(reader, group, "default_input_pin_cap", 0);
  reader->default_ratings = ratings_read_defaults(&reader->timing);
  ratings_read_library(&reader->timing, &reader->library->timing);
  FOR_MEMBERS(member, group) {
    if (span_equals(member->name, "type") &&
        names_add(&reader->type_names, liberty_word(member)) == reader->types.count)
      vec_push(&reader->types, (uint32_t)(member - group));
  }
  uint32_t repeated = 0;
  FOR_MEMBERS(member, group) {
    if (!span_equals(member->name, "cell"))
      continue;
    if (library_find(reader->library, liberty_word(member)) == NOT_FOUND)
      try_cell(reader, member);
    else
      repeated++;
  }
  if (reader->arealess_count)
    warnings_add(reader->warnings,
                 "%s: cells that have no area, and so count as free: %u, such as '%.*s'",
                 reader->source->name, reader->arealess_count, QUOTED(reader->first_arealess));
  return repeated;
}

uint32_t liberty_read(FaultyCells *faulty, LibertyFiles *files) {
  const Source *source = &faulty->source;
  const Statement *file = liberty_parse(faulty);
  if (!liberty_find(file, "library"))
    source_fail(source, 0, "neither Liberty nor genlib: it has no library group and no GATE");
  uint32_t repeated = 0;
  FOR_MEMBERS(group, file) {
    if (span_equals(group->name, "cell"))
      source_fail_at(source, group->name.at, "this cell is outside the library group");
    if (!span_equals(group->name, "library"))
      continue;
    Reader reader = {
        .pins = NEW(source->scope, Pin),
        .source = source,
        .faulty = faulty,
        .library = faulty->library,
        .warnings = faulty->warnings,
        .group = group,
        .formula = {source, FORMULA_LIBERTY, &reader, .operand = pin_value, .gate = add_gate},
        .type_names = names_new(source->scope),
        .types = vec_new(source->scope)};
    repeated += read_library(&reader, files);
  }
  return repeated;
}
