// Buffered output to a file or to memory. A regular file appears under its name only in
// sink_commit, whole; releasing the scope without a commit leaves what was there before.
// Failures are STATUS_CANNOT_WRITE and name the file. No write raises SIGPIPE or SIGXFSZ.
#pragma once

#include "netlist/names.h"

enum { SINK_ROOM_LIMIT = 4096, DECIMAL_DIGITS = 10 };

typedef struct {
  Scope *scope;
  const char *name; // for messages
  char *start, *at, *end;
  struct OutputFile *file;     // NULL for memory
  struct z_stream_s *deflater; // NULL unless compressing
} Sink;

// Fails now if the file cannot be written, so call it before the work. "-" is standard output, and
// a path that ends in ".gz" is compressed.
Sink *sink_open(Scope *scope, const char *path);
Sink *sink_to_memory(Scope *scope);
// Call before the work if the content will be binary. `advice` says what the user can do instead.
void sink_refuse_terminal(const Sink *sink, const char *advice);
// Completes and closes the file. Nothing more may be written.
void sink_commit(Sink *sink);
// What was written to memory so far. It belongs to the sink's scope.
static inline Span sink_content(const Sink *sink) {
  return (Span){sink->start, (size_t)(sink->at - sink->start)};
}

void sink_drain(Sink *sink);
// Returns sink->at with room for `bytes`, at most SINK_ROOM_LIMIT. The caller advances sink->at.
static inline char *sink_room(Sink *sink, size_t bytes) {
  if (__builtin_expect((size_t)(sink->end - sink->at) < bytes, 0))
    sink_drain(sink);
  return sink->at;
}

static inline void sink_char(Sink *sink, char c) {
  *sink_room(sink, 1) = c;
  sink->at++;
}
void sink_write(Sink *sink, const void *bytes, size_t size);
void sink_text(Sink *sink, const char *text);
void sink_number(Sink *sink, uint32_t number);
void sink_printf(Sink *sink, const char *format, ...) __attribute__((format(printf, 2, 3)));

// `path` without a final ".gz" in any letter case.
Span path_without_gz(const char *path);
