#include "io/stream/gzip.h"

#include "io/stream/limits.h"
#include "io/stream/zlib_memory.h"

#include <string.h>

enum { SMALLEST_BUFFER = 1 << 16, GZIP_SIZE_BYTES = 4 };

static bool starts_member(const void *bytes, size_t size) {
  return size >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0;
}

static size_t size_limit(size_t compressed) {
  uint64_t limit = (uint64_t)compressed * INFLATE_RATIO_LIMIT;
  if (limit < INFLATE_EXEMPT_SIZE)
    return INFLATE_EXEMPT_SIZE;
  return limit < FILE_SIZE_LIMIT ? (size_t)limit : FILE_SIZE_LIMIT;
}

// The trailer gives the size of the last member only, and a damaged file gives any number.
static size_t likely_size(Span packed) {
  uint64_t size = 0;
  for (size_t i = 1; i <= GZIP_SIZE_BYTES && i <= packed.size; i++)
    size = size << 8 | (uint8_t)packed.at[packed.size - i];
  bool plausible = size <= (uint64_t)packed.size * INFLATE_RATIO_LIMIT && size <= FILE_SIZE_LIMIT;
  return plausible && size > SMALLEST_BUFFER ? (size_t)size : SMALLEST_BUFFER;
}

// Whether another member follows. Tapes and archivers pad with zeros, which gzip allows too.
static bool next_member(const Source *source, z_stream *stream) {
  if (starts_member(stream->next_in, stream->avail_in))
    return inflateReset(stream) == Z_OK;
  for (unsigned i = 0; i < stream->avail_in; i++)
    if (stream->next_in[i])
      source_fail(source, 0, "byte %zu: other data follows the gzip data",
                  source->content.size - stream->avail_in + i);
  return false;
}

// Returns the full size. What does not fit overwrites the buffer's start, so that measuring an
// oversized file takes no memory.
static size_t inflate_members(const Source *source, z_stream *stream, void *buffer,
                              size_t capacity) {
  size_t total = 0;
  stream->next_in = (const Bytef *)source->content.at;
  stream->avail_in = (uInt)source->content.size;
  for (;;) {
    size_t used = total % capacity;
    stream->next_out = (Bytef *)buffer + used;
    stream->avail_out = (uInt)(capacity - used);
    int result = inflate(stream, Z_NO_FLUSH);
    total += capacity - used - stream->avail_out;
    size_t limit = size_limit(source->content.size - stream->avail_in);
    if (total > limit)
      source_fail(source, 0, "expands to more than %zu MiB, the limit for its compressed size",
                  limit >> 20);
    if (result == Z_BUF_ERROR)
      source_fail(source, 0, "byte %zu: the gzip data is cut short", source->content.size);
    if (result != Z_OK && result != Z_STREAM_END)
      source_fail(source, 0, "byte %zu: damaged gzip data (%s)",
                  source->content.size - stream->avail_in,
                  stream->msg ? stream->msg : zError(result));
    if (result == Z_STREAM_END && !next_member(source, stream))
      return total;
  }
}

void gzip_expand(Source *source) {
  if (!starts_member(source->content.at, source->content.size))
    return;
  Scope *scratch = scope_child(source->scope);
  z_stream stream = zlib_stream(scratch);
  if (inflateInit2(&stream, GZIP_WINDOW_BITS) != Z_OK)
    source_fail(source, 0, "zlib %s cannot be used", zlibVersion());
  size_t capacity = likely_size(source->content);
  char *buffer = NEW_ARRAY(source->scope, char, capacity);
  size_t size = inflate_members(source, &stream, buffer, capacity);
  if (size > capacity) {
    scope_free(buffer);
    buffer = NEW_ARRAY(source->scope, char, size);
    (void)inflateReset(&stream); // Fails only on a stream that was never set up.
    inflate_members(source, &stream, buffer, size);
  }
  source->content = (Span){buffer, size};
  scope_release(scratch);
}
