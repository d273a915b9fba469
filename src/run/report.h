// Reports, as JSON trees. Keys are a promise: they may be added to but not changed.
#pragma once

#include "base/trace.h"
#include "io/stream/sink.h"
#include "netlist/cost.h"
#include "netlist/netlist.h"
#include "run/run.h"

#include <jansson.h>

#if JANSSON_VERSION_HEX < 0x020b00
#error "simresub needs jansson 2.11 or later"
#endif

// An object or an array that is being filled. For an array, every `key` below is NULL.
typedef struct {
  Scope *scope; // holds a reference to the root
  json_t *json;
} Report;

Report report_new(Scope *scope, const char *operation);
Report report_object(Report parent, const char *key);
Report report_array(Report parent, const char *key);
void report_count(Report report, const char *key, uint64_t count);
void report_real(Report report, const char *key, double value);
void report_seconds(Report report, const char *key, uint64_t nanoseconds);
// NULL gives null. Text that is not UTF-8 is spelt as in spelling.h.
void report_text(Report report, const char *key, const char *text);

// How many ports there are of each kind.
void report_ports(Report report, const Netlist *netlist);
// Whether it is tables or cells, and the unit of its delay.
void report_mapping_kind(Report report, const Mapping *mapping);
void report_cost(Report report, const char *area_key, const char *delay_key, Cost cost);
// The totals of a run of `operation` (FOR_...), its options, and its phases and rungs.
void report_run(Report report, const Run *run, int operation);
// Writes Chrome's trace format, with times counted from `origin`.
void report_trace(Sink *sink, const Trace *trace, uint64_t origin);
