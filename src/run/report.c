#include "run/report.h"

#include "run/spelling.h"

#include <inttypes.h>

enum { NANOSECONDS_PER_MICROSECOND = 1000 };

static void release(void *json) {
  json_decref(json);
}

// Takes over `value`, which is NULL if it could not be made.
static Report put(Report report, const char *key, json_t *value) {
  if (key ? json_object_set_new_nocheck(report.json, key, value)
          : json_array_append_new(report.json, value))
    scope_fail(report.scope, STATUS_NO_MEMORY, "out of memory");
  return (Report){report.scope, value};
}

Report report_new(Scope *scope, const char *operation) {
  Report report = {scope, json_object()};
  scope_defer(scope, release, report.json);
  report_text(report, "operation", operation);
  return report;
}

Report report_object(Report parent, const char *key) {
  return put(parent, key, json_object());
}

Report report_array(Report parent, const char *key) {
  return put(parent, key, json_array());
}

void report_count(Report report, const char *key, uint64_t count) {
  put(report, key, json_integer((json_int_t)count));
}

void report_real(Report report, const char *key, double value) {
  put(report, key, json_real(value));
}

void report_seconds(Report report, const char *key, uint64_t nanoseconds) {
  report_real(report, key, (double)nanoseconds / NANOSECONDS_PER_SECOND);
}

static json_t *spelt_string(Scope *scope, const char *text) {
  size_t size = spell_as_utf8(text, NULL, 0) + 1;
  char *spelt = NEW_ARRAY(scope, char, size);
  spell_as_utf8(text, spelt, size);
  json_t *string = json_string(spelt);
  scope_free(spelt);
  return string;
}

void report_text(Report report, const char *key, const char *text) {
  json_t *value = text ? json_string(text) : json_null();
  put(report, key, value || !text ? value : spelt_string(report.scope, text));
}

static void report_flag(Report report, const char *key, bool flag) {
  put(report, key, json_boolean(flag));
}

void report_ports(Report report, const Netlist *netlist) {
  static const char *const keys[PORT_KINDS] = {"inputs",      "latches", "outputs",  "bad_states",
                                               "constraints", "justice", "fairness", "clocks"};
  for (PortKind kind = 0; kind < PORT_KINDS; kind++)
    report_count(report, keys[kind], netlist_count(netlist, kind));
  report_count(report, "instances", netlist_instance_count(netlist));
}

void report_mapping_kind(Report report, const Mapping *mapping) {
  const char *unit = mapping->library ? mapping->library->time_unit : "";
  report_text(report, "mapping", mapping->library ? "cells" : "tables");
  report_text(report, "time_unit", *unit ? unit : NULL);
}

static void report_millionths(Report report, const char *key, int64_t value) {
  put(report, key,
      value % COST_UNIT ? json_real((double)value / COST_UNIT) : json_integer(value / COST_UNIT));
}

void report_cost(Report report, const char *area_key, const char *delay_key, Cost cost) {
  report_millionths(report, area_key, cost.area);
  report_millionths(report, delay_key, cost.delay);
}

static void report_options(Report report, const Settings *settings, int operation) {
#define X(field, ...) settings->field,
  const int64_t values[] = {OPTIONS(X)};
#undef X
  for (OptionId id = 0; id < OPTION_COUNT; id++) {
    const OptionRow *row = option_row(id);
    char text[OPTION_TEXT_SIZE];
    if (!(row->operations & operation))
      continue;
    switch (row->kind) {
    case KIND_NUMBER:
      report_count(report, row->name, (uint64_t)values[id]);
      break;
    case KIND_FLAG:
      report_flag(report, row->name, values[id]);
      break;
    case KIND_SECONDS:
    case KIND_DECIMAL:
      report_real(report, row->name, option_real(row, values[id]));
      break;
    case KIND_CHOICE:
      option_format(row, values[id], text);
      report_text(report, row->name, text);
      break;
    }
  }
}

static void report_phase(Report report, const PhaseStats *phase) {
  report_seconds(report, "seconds", phase->nanoseconds);
  report_count(report, "runs", phase->runs);
  report_count(report, "roots", phase->roots);
  report_count(report, "replacements", phase->replacements);
  put(report, "removed", json_integer(phase->removed));
}

static void report_rung(Report report, const RungStats *rung) {
  report_seconds(report, "seconds", rung->nanoseconds);
  report_count(report, "calls", rung->calls);
  report_count(report, "proved", rung->proved);
  report_count(report, "refuted", rung->refuted);
  report_count(report, "undecided", rung->calls - rung->proved - rung->refuted);
}

void report_run(Report report, const Run *run, int operation) {
  static const char *const stops[] = {
      [STOP_NONE] = NULL, [STOP_TIME_LIMIT] = "time_limit", [STOP_CANCELLED] = "cancelled"};
  const Stats *stats = &run->stats;
  report_text(report, "stopped", stops[run->control->stop]);
  report_count(report, "patterns", run->patterns);
  report_count(report, "counterexamples", stats->counterexamples);
  report_count(report, "sat_calls", stats->rungs[RUNG_SAT].calls);
  report_count(report, "passes", run->passes);
  report_count(report, "regions", stats->regions);
  report_text(report, "simd", run->settings.kernels->name);
  report_count(report, "threads", max_u32(run->threads, 1));
  report_options(report_object(report, "options"), &run->settings, operation);
  Report phases = report_object(report, "phases"), rungs = report_object(report, "rungs");
  for (Phase phase = 0; phase < PHASE_COUNT; phase++)
    report_phase(report_object(phases, phase_name(phase)), &stats->phases[phase]);
  for (Rung rung = 0; rung < RUNG_COUNT; rung++)
    report_rung(report_object(rungs, rung_name(rung)), &stats->rungs[rung]);
}

// Integers alone, since "%f" would follow the locale of the calling program.
static void write_microseconds(Sink *sink, const char *key, uint64_t nanoseconds) {
  sink_printf(sink, ",\"%s\":%" PRIu64 ".%03" PRIu64, key,
              nanoseconds / NANOSECONDS_PER_MICROSECOND, nanoseconds % NANOSECONDS_PER_MICROSECOND);
}

// A trace can hold a million spans, so it is streamed; their names are constants, safe to quote.
void report_trace(Sink *sink, const Trace *trace, uint64_t origin) {
  uint32_t threads = 1;
  sink_text(sink, "{\"traceEvents\":[\n");
  for (size_t i = 0; i < trace->count; i++) {
    const TraceSpan *span = &trace->spans[i];
    sink_printf(sink, "{\"name\":\"%s\",\"ph\":\"X\",\"pid\":1,\"tid\":%u", span->name,
                span->thread);
    write_microseconds(sink, "ts", span->start - origin);
    write_microseconds(sink, "dur", span->end - span->start);
    sink_printf(sink, ",\"args\":{\"nodes\":%u}},\n", span->nodes);
    threads = max_u32(threads, span->thread + 1);
  }
  for (uint32_t thread = 0; thread < threads; thread++)
    sink_printf(sink,
                "{\"name\":\"thread_name\",\"ph\":\"M\",\"pid\":1,\"tid\":%u,"
                "\"args\":{\"name\":\"worker %u\"}}%s\n",
                thread, thread, thread + 1 < threads ? "," : "");
  sink_text(sink, "]}\n");
}
