// Timed spans per thread, kept for Chrome's trace format.
#pragma once

#include "base/scope.h"

#include <stdint.h>

typedef struct {
  const char *name;    // a string constant
  uint64_t start, end; // in clock_nanoseconds
  uint32_t thread;
  uint32_t nodes; // the size of what was worked on
} TraceSpan;

typedef struct {
  Scope *scope; // NULL when tracing is off
  TraceSpan *spans;
  size_t count, capacity;
} Trace;

static inline void trace_add(Trace *trace, TraceSpan span) {
  if (!trace->scope)
    return;
  trace->spans =
      scope_reserve(trace->scope, trace->spans, &trace->capacity, trace->count + 1, sizeof span);
  trace->spans[trace->count++] = span;
}

// Empties `part` into `trace`.
static inline void trace_take(Trace *trace, Trace *part) {
  for (size_t i = 0; i < part->count; i++)
    trace_add(trace, part->spans[i]);
  part->count = 0;
}
