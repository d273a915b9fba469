#include "io/liberty/timing.h"

#include "io/nets/decimal.h"
#include "io/stream/text.h"

enum { MOST_AXES = 3 };

// Such as "10ps", or "1, ff".
static double read_unit(const Source *source, const Statement *statement, char base) {
  static const char prefixes[] = "munpf";
  static const double factors[] = {1e-3, 1e-6, 1e-9, 1e-12, 1e-15};
  Span list = statement->value, number = liberty_next_word(&list), unit = liberty_next_word(&list);
  if (!unit.size && number.size > 2) {
    number.size -= 2;
    unit = (Span){span_end(number), 2};
  }
  const char *prefix =
      unit.size == 2 && to_lower(unit.at[1]) == base ? strchr(prefixes, to_lower(*unit.at)) : NULL;
  double count = prefix ? decimal_read(source, number) : 0;
  if (count < 1e-6 || count > 1e6)
    source_fail_at(source, statement->name.at, "'%.*s' is no %.*s", QUOTED(statement->value),
                   QUOTED(statement->name));
  return count * factors[prefix - prefixes];
}

Units liberty_units(const Source *source, const Statement *group) {
  const Statement *time = liberty_find(group, "time_unit");
  const Statement *load = liberty_find(group, "capacitive_load_unit");
  return (Units){time ? read_unit(source, time, 's') : 1e-9,
                 load ? read_unit(source, load, 'f') : 1e-12};
}

TimingReader timing_reader_new(const Source *source, const Statement *group, Units wanted,
                               Delays *delays) {
  Units own = liberty_units(source, group);
  TimingReader reader = {.source = source,
                         .group = group,
                         .delays = delays,
                         .wanted = wanted,
                         .time_scale = own.seconds / wanted.seconds,
                         .load_scale = own.farads / wanted.farads,
                         .template_names = names_new(source->scope),
                         .templates = vec_new(source->scope)};
  FOR_MEMBERS(member, group) {
    if (span_equals(member->name, "lu_table_template") &&
        names_add(&reader.template_names, liberty_word(member)) == reader.templates.count)
      vec_push(&reader.templates, (uint32_t)(member - group));
  }
  return reader;
}

static TableAxis read_numbers(TimingReader *reader, const Statement *statement, double scale) {
  TableAxis numbers = {0};
  for (Span list = statement->value; liberty_next_word(&list).size;)
    numbers.count++;
  double *points = NEW_ARRAY(reader->delays->scope, double, numbers.count);
  Span list = statement->value;
  for (uint32_t i = 0; i < numbers.count; i++)
    points[i] = decimal_read(reader->source, liberty_next_word(&list)) * scale;
  numbers.points = points;
  return numbers;
}

static TableAxis read_axis(TimingReader *reader, const Statement *index, double scale) {
  TableAxis axis = read_numbers(reader, index, scale);
  for (uint32_t i = 1; i < axis.count; i++)
    if (axis.points[i] <= axis.points[i - 1])
      source_fail_at(reader->source, index->name.at, "the numbers of %.*s do not rise",
                     QUOTED(index->name));
  return axis;
}

// NULL for the built-in template, which has no axes.
static const Statement *find_template(const TimingReader *reader, const Statement *table) {
  Span name = liberty_word(table);
  uint32_t number = names_find(&reader->template_names, name);
  if (number != NOT_FOUND)
    return reader->group + reader->templates.at[number];
  if (name.size && !span_equals(name, "scalar"))
    source_fail_at(reader->source, name.at, "no lu_table_template is called '%.*s'", QUOTED(name));
  return NULL;
}

// An axis that is neither slew nor load, such as the load on another output, stays at its start.
static CellTable read_table(TimingReader *reader, const Statement *group) {
  static const char *const variables[] = {"variable_1", "variable_2", "variable_3"};
  static const char *const indices[] = {"index_1", "index_2", "index_3"};
  const Statement *shape = find_template(reader, group), *values = liberty_find(group, "values");
  CellTable table = {.slews.count = 1, .loads.count = 1};
  uint64_t size = 1;
  for (int i = MOST_AXES; i-- && size <= UINT32_MAX;) {
    Span variable = liberty_word(liberty_find(shape, variables[i]));
    if (!variable.size)
      continue;
    const Statement *index = liberty_find(group, indices[i]);
    if (!index && !(index = liberty_find(shape, indices[i])))
      source_fail_at(reader->source, group->name.at, "this table has no %s", indices[i]);
    bool is_load = span_equals(variable, "total_output_net_capacitance") ||
                   span_equals(variable, "output_net_pin_cap");
    TableAxis axis = read_axis(reader, index, is_load ? reader->load_scale : reader->time_scale);
    axis.stride = (uint32_t)size;
    size *= axis.count;
    if (is_load || span_equals(variable, "related_pin_transition"))
      table.loads = axis;
    else if ((span_starts(variable, "input_") && !span_starts(variable, "input_noise")) ||
             span_equals(variable, "constrained_pin_transition"))
      table.slews = axis;
  }
  TableAxis numbers = values ? read_numbers(reader, values, reader->time_scale) : (TableAxis){0};
  if (!size || numbers.count != size)
    source_fail_at(reader->source, group->name.at,
                   "this table has %u values, but its indices call for %llu", numbers.count,
                   (unsigned long long)size);
  table.values = numbers.points;
  return table;
}

// The older model gives a line itself, which is a table of two loads.
static CellTable read_line(TimingReader *reader, const Statement *timing, bool falls) {
  static const double loads[] = {0, 1};
  const Source *source = reader->source;
  double intrinsic = liberty_number(source, timing, falls ? "intrinsic_fall" : "intrinsic_rise", 0);
  double slope = liberty_number(source, timing, falls ? "fall_resistance" : "rise_resistance", 0);
  double *values = NEW_ARRAY(reader->delays->scope, double, 2);
  values[0] = intrinsic * reader->time_scale;
  values[1] = (intrinsic + slope / reader->load_scale) * reader->time_scale;
  return (CellTable){.slews.count = 1, .loads = {loads, 2, 1}, .values = values};
}

// A bit of a bus counts as the bus.
static uint32_t find_pin(const Cell *cell, Span name) {
  uint32_t pin = cell_find_pin(cell, name);
  const char *bracket = memchr(name.at, '[', name.size);
  return pin == NOT_FOUND && bracket ? cell_find_pin(cell, span_between(name.at, bracket)) : pin;
}

// `arc` has the cell, the output and the sense.
static void read_arc(TimingReader *reader, const Statement *timing, const Cell *cell,
                     CellTable arc) {
  static const struct {
    const char *name;
    TableKind kind;
  } sources[] = {{"cell_rise", RISE_DELAY},        {"cell_fall", FALL_DELAY},
                 {"rise_transition", RISE_SLEW},   {"fall_transition", FALL_SLEW},
                 {"rise_propagation", RISE_DELAY}, {"fall_propagation", FALL_DELAY},
                 {"intrinsic_rise", RISE_DELAY},   {"intrinsic_fall", FALL_DELAY}};
  const Statement *related = liberty_find(timing, "related_pin");
  for (size_t i = 0; related && i < sizeof sources / sizeof *sources; i++) {
    const Statement *member = liberty_find(timing, sources[i].name);
    if (!member)
      continue;
    CellTable table = span_starts(member->name, "intrinsic")
                          ? read_line(reader, timing, sources[i].kind == FALL_DELAY)
                          : read_table(reader, member);
    table.cell = arc.cell;
    table.to = arc.to;
    table.sense = arc.sense;
    table.kind = sources[i].kind;
    for (Span list = related->value, name; (name = liberty_next_word(&list)).size;)
      if ((table.from = find_pin(cell, name)) < cell->input_count)
        delays_add(reader->delays, table);
  }
}

static void read_setup(TimingReader *reader, const Statement *timing, CellTable arc) {
  static const char *const names[EDGES] = {"rise_constraint", "fall_constraint"};
  for (Transition edge = RISE; edge < EDGES; edge++) {
    const Statement *member = liberty_find(timing, names[edge]);
    if (!member)
      continue;
    CellTable table = read_table(reader, member);
    table.cell = arc.cell;
    table.from = table.to = arc.to;
    table.kind = edge == RISE ? RISE_SETUP : FALL_SETUP;
    delays_add(reader->delays, table);
  }
}

static ArcSense read_sense(const Statement *timing, bool enables) {
  Span word = liberty_word(liberty_find(timing, "timing_sense"));
  if (span_equals(word, "positive_unate"))
    return enables ? SENSE_RISING : SENSE_POSITIVE;
  if (span_equals(word, "negative_unate"))
    return enables ? SENSE_FALLING : SENSE_NEGATIVE;
  return word.size ? SENSE_NON_UNATE : SENSE_UNSTATED;
}

// Asynchronous sets and resets are no part of a clock period, and neither are hold times.
static void read_timing(TimingReader *reader, const Statement *timing, const Cell *cell,
                        CellTable arc) {
  Span type = liberty_word(liberty_find(timing, "timing_type"));
  bool is_output = arc.to >= cell->input_count;
  bool is_plain = !type.size || span_starts(type, "combinational");
  bool is_clocked = span_equals(type, "rising_edge") || span_equals(type, "falling_edge");
  arc.sense = is_clocked ? SENSE_CLOCKED : read_sense(timing, !is_plain);
  if (is_output &&
      (is_plain || (!cell->is_logic && (is_clocked || span_starts(type, "three_state")))))
    read_arc(reader, timing, cell, arc);
  else if (!is_output && !cell->is_logic && span_starts(type, "setup_"))
    read_setup(reader, timing, arc);
}

void timing_read_pin(TimingReader *reader, const Statement *group, const CellLibrary *library,
                     uint32_t pin) {
  const Cell *cell = &library->cells[library->cell_count - 1];
  if (cell->is_logic && pin >= cell->input_count)
    vec_push(&reader->delays->functions, cell->first_function + pin - cell->input_count);
  // Those of a bus may be in the groups of its bits.
  for (const Statement *inner = group + 1; inner < group + group->size;) {
    if (span_equals(inner->name, "timing"))
      read_timing(reader, inner, cell, (CellTable){.cell = library->cell_count - 1, .to = pin});
    inner += span_equals(inner->name, "pin") ? 1 : inner->size;
  }
}
