#include "certificate/check/record.h"

#include <inttypes.h>
#include <string.h>
#include <zlib.h>

enum { FIRST_READ = 1 << 16 };

_Noreturn void refuse(const Cursor *cursor, const char *reason) {
  if (cursor->step)
    scope_fail(cursor->scope, STATUS_BAD_INPUT, "record %" PRIu64 ", step %" PRIu64 ": %s",
               cursor->record, cursor->step, reason);
  scope_fail(cursor->scope, STATUS_BAD_INPUT, "record %" PRIu64 ": %s", cursor->record, reason);
}

static bool goes_on_with(Scope *scope, Stream *stream, const char *text) {
  for (char c; *text; text++)
    if (!stream->read(scope, stream->source, &c, 1) || c != *text)
      return false;
  return true;
}

void stream_begin(Scope *scope, Stream *stream) {
  if (!goes_on_with(scope, stream, CERTIFICATE_MAGIC))
    scope_fail(scope, STATUS_BAD_INPUT, "the file is not a certificate");
  if (!goes_on_with(scope, stream, CERTIFICATE_VERSION))
    scope_fail(scope, STATUS_BAD_INPUT, "the file is in a version that this release does not know");
}

static void read_bytes(const Cursor *cursor, Stream *stream, uint8_t *bytes, size_t size) {
  if (stream->read(cursor->scope, stream->source, bytes, size) != size)
    refuse(cursor, "the file is cut short");
}

static uint32_t read_word(const Cursor *cursor, Stream *stream) {
  uint8_t bytes[sizeof(uint32_t)];
  read_bytes(cursor, stream, bytes, sizeof bytes);
  return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

Cursor stream_next(Scope *scope, Stream *stream) {
  Cursor cursor = {.scope = scope, .record = ++stream->records};
  size_t size = read_word(&cursor, stream);
  uint8_t *bytes = NULL;
  // The length may be a lie, so memory follows what has been read.
  for (size_t done = 0, step; done < size || !bytes; done += step) {
    step = size - done < FIRST_READ + 3 * done ? size - done : FIRST_READ + 3 * done;
    read_bytes(&cursor, stream, RESIZE(scope, bytes, done + step) + done, step);
  }
  stream->checksum = (uint32_t)crc32_z(stream->checksum, bytes, size);
  if (read_word(&cursor, stream) != stream->checksum)
    refuse(&cursor, "the checksum is wrong, so the file is damaged");
  stream->done += size;
  cursor.at = bytes;
  cursor.end = bytes + size;
  return cursor;
}

void stream_end(const Cursor *last, Stream *stream) {
  char c;
  read_end(last);
  if (stream->read(last->scope, stream->source, &c, 1))
    refuse(last, "the file goes on after it");
}
