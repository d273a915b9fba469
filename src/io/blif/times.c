#include "io/blif/times.h"

#include "io/nets/decimal.h"
#include "io/nets/times.h"
#include "io/stream/text.h"

#include <inttypes.h>

static const char *const DIRECTIVES[BLIF_TIME_KINDS] = {".input_arrival", ".output_required"};
static const char *const DEFAULTS[BLIF_TIME_KINDS] = {".default_input_arrival",
                                                      ".default_output_required"};

BlifTimes blif_times_new(const Source *source) {
  NamedTimes empty = {names_new(source->scope), .places = vec_new(source->scope)};
  BlifTimes times = {source, {empty, empty}};
  times.kinds[BLIF_REQUIRED].otherwise = NOT_REQUIRED;
  return times;
}

static Time read_time(const Source *source, Span word, int kind) {
  if (!word.size)
    source_fail_at(source, word.at, "expected a time before the end of the line");
  return kind == BLIF_REQUIRED && decimal_read(source, word) > MOST_UNITS
             ? NOT_REQUIRED
             : millionths_read(source, word);
}

static void note_time(const Source *source, NamedTimes *named, Span name, Time time) {
  uint32_t number = names_add(&named->names, source_checked_name(source, name));
  named->times =
      scope_reserve(source->scope, named->times, &named->capacity, (size_t)number + 1, sizeof time);
  named->times[number] = time;
  vec_extend(&named->places, (size_t)number + 1, (uint32_t)(name.at - source->content.at));
}

bool blif_read_time(BlifTimes *times, BlifLexer *lexer, Span directive) {
  for (int kind = 0; kind < BLIF_TIME_KINDS; kind++) {
    bool is_default = span_is(directive, DEFAULTS[kind]);
    if (!is_default && !span_is(directive, DIRECTIVES[kind]))
      continue;
    Span name = is_default ? directive : blif_word(lexer);
    Span rise = blif_word(lexer), fall = blif_word(lexer);
    if (blif_word(lexer).size)
      return false;
    Time a = read_time(times->source, rise, kind);
    Time b = fall.size ? read_time(times->source, fall, kind) : a;
    Time stricter = kind == BLIF_ARRIVAL ? max_i64(a, b) : min_i64(a, b);
    if (is_default)
      times->kinds[kind].otherwise = stricter;
    else
      note_time(times->source, &times->kinds[kind], name, stricter);
    return true;
  }
  return false;
}

// Marks the names that it uses.
static Time time_of(const NamedTimes *named, const char *name, Time otherwise, bool *used) {
  uint32_t number = name ? names_find(&named->names, span_of(name)) : NOT_FOUND;
  if (number == NOT_FOUND)
    return otherwise;
  used[number] = true;
  return named->times[number];
}

static void warn_of_unused(const BlifTimes *times, int kind, const bool *used, Warnings *warnings) {
  const Source *source = times->source;
  const NamedTimes *named = &times->kinds[kind];
  uint32_t first = 0;
  while (first < named->places.count && used[first])
    first++;
  if (first < named->places.count)
    warnings_add(warnings, "%s:%zu: %s is left out for nets that are no %s, such as '%.*s'",
                 source->name, source_line_at(source, source->content.at + named->places.at[first]),
                 DIRECTIVES[kind], kind == BLIF_ARRIVAL ? "inputs" : "outputs", QUOTE_LIMIT,
                 names_text(&named->names, first));
}

void blif_settle_times(const BlifTimes *times, Netlist *netlist, Warnings *warnings) {
  const NamedTimes *arrivals = &times->kinds[BLIF_ARRIVAL],
                   *required = &times->kinds[BLIF_REQUIRED];
  if (!arrivals->places.count && !required->places.count && !arrivals->otherwise &&
      required->otherwise == NOT_REQUIRED)
    return;
  const Circuit *logic = netlist->logic;
  PortTiming *timing = port_timing_new(netlist->scope, logic->inputs.count, logic->outputs.count);
  bool any = false, *used = NEW_ZEROED(times->source->scope, bool, arrivals->places.count);
  for (uint32_t at = 0; at < logic->inputs.count; at++) {
    Port port = netlist_input_port(netlist, at);
    timing->arrivals[at] = time_of(arrivals, netlist_name(netlist, port),
                                   port.kind == PORT_INPUT ? arrivals->otherwise : 0, used);
    any |= timing->arrivals[at] != 0;
  }
  warn_of_unused(times, BLIF_ARRIVAL, used, warnings);
  used = NEW_ZEROED(times->source->scope, bool, required->places.count);
  for (Port port = {PORT_OUTPUT, 0}; port.index < netlist_count(netlist, port.kind); port.index++) {
    Time time = time_of(required, netlist_name(netlist, port), required->otherwise, used);
    timing->required[netlist_position(netlist, port)] = time;
    any |= time != NOT_REQUIRED;
  }
  warn_of_unused(times, BLIF_REQUIRED, used, warnings);
  if (any)
    netlist->timing = timing;
  else
    scope_release(timing->scope);
}

// Integers alone, since "%f" would follow the locale of the calling program.
static void put_time(Sink *sink, int kind, const char *label, Time time) {
  char text[sizeof "-9223372036854775807.000000"];
  int64_t size = imaxabs(time);
  int end = snprintf(text, sizeof text, "%s%" PRId64 ".%06" PRId64, time < 0 ? "-" : "",
                     size / COST_UNIT, size % COST_UNIT);
  while (text[end - 1] == '0')
    end--;
  end -= text[end - 1] == '.';
  sink_printf(sink, "%s ", DIRECTIVES[kind]);
  sink_text(sink, label);
  sink_printf(sink, " %.*s %.*s\n", end, text, end, text);
}

void blif_write_times(Sink *sink, const Labels *labels) {
  const Netlist *netlist = labels->netlist;
  const PortTiming *timing = netlist->timing;
  for (uint32_t at = 0; timing && at < timing->inputs; at++)
    if (timing->arrivals[at])
      put_time(sink, BLIF_ARRIVAL,
               labels_text(labels, labels_of_port(labels, netlist_input_port(netlist, at))),
               timing->arrivals[at]);
  for (uint32_t i = 0; timing && i < labels->outputs.count; i++) {
    uint32_t at = labels->outputs.at[i];
    if (timing->required[at] != NOT_REQUIRED)
      put_time(sink, BLIF_REQUIRED, labels_text(labels, labels->of_output.at[at]),
               timing->required[at]);
  }
}
