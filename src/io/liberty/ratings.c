#include "io/liberty/ratings.h"

#include "io/nets/decimal.h"
#include "io/stream/text.h"

#include <math.h>

static double amount_of(const Source *source, const Statement *group, const char *name) {
  return fmax(liberty_number(source, group, name, 0), 0);
}

static const Statement *default_wire_load(const Statement *library) {
  Span name = liberty_word(liberty_find(library, "default_wire_load"));
  FOR_MEMBERS(member, library) {
    Span own = liberty_word(member);
    if (span_equals(member->name, "wire_load") && name.size && own.size == name.size &&
        memcmp(own.at, name.at, name.size) == 0)
      return member;
  }
  return NULL;
}

static WireLoad read_wire_load(const TimingReader *reader, const Statement *group) {
  const Source *source = reader->source;
  const Statement *unit = liberty_find(reader->group, "pulling_resistance_unit");
  double ohms = !unit || memchr(unit->value.at, 'k', unit->value.size) ? 1e3 : 1;
  Span text = liberty_word(unit);
  for (size_t i = 1; i < text.size && text.at[i] == '0'; i++) // It is 1, 10 or 100 of them.
    ohms *= 10;
  double *fanouts = NEW_ARRAY(reader->delays->scope, double, group->size);
  double *lengths = NEW_ARRAY(reader->delays->scope, double, group->size);
  uint32_t count = 0;
  FOR_MEMBERS(member, group) {
    if (!span_equals(member->name, "fanout_length"))
      continue;
    Span list = member->value;
    fanouts[count] = decimal_read(source, liberty_next_word(&list));
    lengths[count] = fmax(decimal_read(source, liberty_next_word(&list)), 0);
    count += !count || fanouts[count] > fanouts[count - 1];
  }
  return (WireLoad){fanouts,
                    lengths,
                    count,
                    amount_of(source, group, "slope"),
                    amount_of(source, group, "capacitance") * reader->load_scale,
                    amount_of(source, group, "resistance") * ohms * reader->wanted.farads /
                        reader->wanted.seconds};
}

static Thresholds read_thresholds(const TimingReader *reader, Transition edge) {
  static const char *const names[EDGES][3] = {
      {"slew_lower_threshold_pct_rise", "output_threshold_pct_rise",
       "slew_upper_threshold_pct_rise"},
      {"slew_lower_threshold_pct_fall", "output_threshold_pct_fall",
       "slew_upper_threshold_pct_fall"}};
  static const double usual[] = {20, 50, 80};
  double shares[3];
  for (int i = 0; i < 3; i++)
    shares[i] = liberty_number(reader->source, reader->group, names[edge][i], usual[i]) / 100;
  return (Thresholds){shares[0], shares[1], shares[2]};
}

void ratings_read_library(const TimingReader *reader, CellTables *tables) {
  const Statement *wire_load = default_wire_load(reader->group);
  if (!wire_load || tables->wire.count)
    return;
  tables->wire = read_wire_load(reader, wire_load);
  for (Transition edge = RISE; edge < EDGES; edge++)
    tables->thresholds[edge] = read_thresholds(reader, edge);
}

PinRatings ratings_read_defaults(const TimingReader *reader) {
  const Source *source = reader->source;
  const Statement *group = reader->group;
  return (PinRatings){
      .fanout_load = (float)fmax(liberty_number(source, group, "default_fanout_load", 1), 0),
      .max_transition =
          (float)(amount_of(source, group, "default_max_transition") * reader->time_scale),
      .max_capacitance =
          (float)(amount_of(source, group, "default_max_capacitance") * reader->load_scale),
      .max_fanout = (float)amount_of(source, group, "default_max_fanout")};
}

PinRatings ratings_read_pin(const TimingReader *reader, const Statement *pin, PinRatings defaults) {
  PinRatings ratings = defaults;
  const struct {
    const char *name;
    float *field;
    double scale;
  } fields[] = {{"rise_capacitance", &ratings.capacitances[RISE], reader->load_scale},
                {"fall_capacitance", &ratings.capacitances[FALL], reader->load_scale},
                {"fanout_load", &ratings.fanout_load, 1},
                {"max_transition", &ratings.max_transition, reader->time_scale},
                {"max_capacitance", &ratings.max_capacitance, reader->load_scale},
                {"max_fanout", &ratings.max_fanout, 1}};
  FOR_MEMBERS(member, pin) {
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
      if (span_equals(member->name, fields[i].name))
        *fields[i].field =
            (float)(fmax(decimal_read(reader->source, member->value), 0) * fields[i].scale);
  }
  return ratings;
}

// Without a figure for the whole cell, it is the mean over the states that the cell lists.
double ratings_read_leakage(const Source *source, const Statement *cell) {
  double whole = amount_of(source, cell, "cell_leakage_power"), sum = 0, count = 0;
  if (whole > 0)
    return whole;
  FOR_MEMBERS(member, cell) {
    double value =
        span_equals(member->name, "leakage_power") ? amount_of(source, member, "value") : 0;
    sum += value;
    count += value > 0;
  }
  return count > 0 ? sum / count : 0;
}
