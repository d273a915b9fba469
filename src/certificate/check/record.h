// Reads a certificate's records, and the numbers in them. Whatever is wrong with a certificate,
// here or in the other files of this folder, is a failure with STATUS_BAD_INPUT.
#pragma once

#include "aig/literal.h"
#include "base/scope.h"
#include "certificate/format.h"

typedef struct {
  // Returns how many bytes it read: fewer than `size` only at the end.
  size_t (*read)(Scope *scope, void *source, void *bytes, size_t size);
  void *source;
  uint32_t checksum;
  uint64_t records;
  uint64_t size, done; // in bytes, for the progress report; the size is 0 if unknown
} Stream;

// A place in a record. Each thread reads through a copy with a scope of its own.
typedef struct {
  Scope *scope;
  const uint8_t *at, *end;
  Lit previous;
  uint64_t record, step; // from 1; the step is 0 outside a part's steps
} Cursor;

void stream_begin(Scope *scope, Stream *stream);
// The bytes belong to `scope`, and have passed their checksum.
Cursor stream_next(Scope *scope, Stream *stream);
void stream_end(const Cursor *last, Stream *stream);

_Noreturn void refuse(const Cursor *cursor, const char *reason);

static inline uint32_t read_number(Cursor *cursor) {
  uint64_t number = 0;
  for (unsigned shift = 0; shift < 32 && cursor->at < cursor->end; shift += NUMBER_BITS) {
    uint8_t byte = *cursor->at++;
    number |= (uint64_t)(byte % NUMBER_GOES_ON) << shift;
    if (byte < NUMBER_GOES_ON && number <= UINT32_MAX)
      return (uint32_t)number;
  }
  refuse(cursor, "a number is cut short or too large");
}

static inline uint32_t read_below(Cursor *cursor, uint32_t limit) {
  uint32_t number = read_number(cursor);
  if (number >= limit)
    refuse(cursor, "a number is out of range");
  return number;
}

// A literal of one of the first `nodes` nodes.
static inline Lit read_literal(Cursor *cursor, Node nodes) {
  uint32_t code = read_number(cursor);
  cursor->previous += code % 2 ? ~(code / 2) : code / 2;
  if (lit_node(cursor->previous) >= nodes)
    refuse(cursor, "a signal is used before it is defined");
  return cursor->previous;
}

static inline void read_end(const Cursor *cursor) {
  if (cursor->at != cursor->end)
    refuse(cursor, "it is longer than its content");
}
