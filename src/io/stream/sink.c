#include "io/stream/sink.h"

#include "io/stream/output_file.h"
#include "io/stream/text.h"
#include "io/stream/zlib_memory.h"

enum {
  // Large enough to make system calls rare; only the pages in use are ever touched.
  FILE_BUFFER_SIZE = 1 << 17,
  DEFLATE_BUFFER_SIZE = 1 << 14,
  DEFLATE_MEMORY_LEVEL = 8, // zlib's default
};

Span path_without_gz(const char *path) {
  Span whole = span_of(path);
  size_t suffix = strlen(".gz");
  if (whole.size > suffix && span_is((Span){span_end(whole) - suffix, suffix}, ".gz"))
    whole.size -= suffix;
  return whole;
}

static Sink *sink_new(Scope *scope, size_t capacity) {
  Sink *sink = NEW(scope, Sink);
  char *buffer = NEW_ARRAY(scope, char, capacity);
  *sink = (Sink){
      .scope = scope, .name = "memory", .start = buffer, .at = buffer, .end = buffer + capacity};
  return sink;
}

Sink *sink_to_memory(Scope *scope) {
  return sink_new(scope, SINK_ROOM_LIMIT);
}

Sink *sink_open(Scope *scope, const char *path) {
  Sink *sink = sink_new(scope, FILE_BUFFER_SIZE);
  sink->file = output_file_open(scope, path);
  sink->name = output_file_name(sink->file);
  if (path_without_gz(path).size == strlen(path))
    return sink;
  sink->deflater = NEW(scope, z_stream);
  *sink->deflater = zlib_stream(scope);
  if (deflateInit2(sink->deflater, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW_BITS,
                   DEFLATE_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
    scope_fail(scope, STATUS_CANNOT_WRITE, "%s: zlib %s cannot be used", path, zlibVersion());
  return sink;
}

void sink_refuse_terminal(const Sink *sink, const char *advice) {
  if (sink->file && output_file_is_terminal(sink->file))
    scope_fail(sink->scope, STATUS_BAD_USAGE, "%s is a terminal, and the content is binary: %s",
               sink->name, advice);
}

static void compress_buffer(Sink *sink, int flush) {
  z_stream *stream = sink->deflater;
  char packed[DEFLATE_BUFFER_SIZE];
  stream->next_in = (const Bytef *)sink->start;
  stream->avail_in = (uInt)(sink->at - sink->start);
  do {
    stream->next_out = (Bytef *)packed;
    stream->avail_out = sizeof packed;
    (void)deflate(stream, flush); // A stream that was set up cannot fail.
    output_file_write(sink->file, packed, sizeof packed - stream->avail_out);
  } while (!stream->avail_out);
  stream->next_out = NULL;
}

static void flush_buffer(Sink *sink, int flush) {
  if (sink->deflater)
    compress_buffer(sink, flush);
  else
    output_file_write(sink->file, sink->start, sink_content(sink).size);
  sink->at = sink->start;
}

void sink_drain(Sink *sink) {
  if (sink->file) {
    flush_buffer(sink, Z_NO_FLUSH);
    return;
  }
  size_t used = sink_content(sink).size, capacity = 2 * (size_t)(sink->end - sink->start);
  RESIZE(sink->scope, sink->start, capacity);
  sink->at = sink->start + used;
  sink->end = sink->start + capacity;
}

void sink_commit(Sink *sink) {
  if (!sink->file)
    return;
  flush_buffer(sink, Z_FINISH);
  output_file_commit(sink->file);
}

void sink_write(Sink *sink, const void *bytes, size_t size) {
  for (size_t done = 0, step; done < size; done += step) {
    step = size - done < SINK_ROOM_LIMIT ? size - done : SINK_ROOM_LIMIT;
    memcpy(sink_room(sink, step), (const char *)bytes + done, step);
    sink->at += step;
  }
}

void sink_text(Sink *sink, const char *text) {
  sink_write(sink, text, strlen(text));
}

void sink_number(Sink *sink, uint32_t number) {
  size_t digits = 1;
  for (uint64_t power = 10; power <= number; power *= 10)
    digits++;
  char *start = sink_room(sink, DECIMAL_DIGITS);
  sink->at = start + digits;
  for (; digits--; number /= 10)
    start[digits] = (char)('0' + number % 10);
}

void sink_printf(Sink *sink, const char *format, ...) {
  va_list arguments;
  char *room = sink_room(sink, SINK_ROOM_LIMIT);
  va_start(arguments, format);
  int size = vsnprintf(room, SINK_ROOM_LIMIT, format, arguments);
  va_end(arguments);
  if (size < 0)
    scope_fail(sink->scope, STATUS_CANNOT_WRITE, "%s: cannot format the text", sink->name);
  if (size < SINK_ROOM_LIMIT) {
    sink->at += size;
    return;
  }
  char *text = NEW_ARRAY(sink->scope, char, (size_t)size + 1);
  va_start(arguments, format);
  (void)vsnprintf(text, (size_t)size + 1, format, arguments);
  va_end(arguments);
  sink_write(sink, text, (size_t)size);
  scope_free(text);
}
