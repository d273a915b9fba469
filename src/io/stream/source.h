// The whole content of an input, with gzip undone. Failures are STATUS_BAD_INPUT and name the file.
#pragma once

#include "netlist/names.h"

typedef struct {
  Scope *scope;     // owns the content
  const char *name; // for messages; borrowed from the caller
  Span content;     // not followed by a NUL
} Source;

// "-" is standard input.
Source source_open(Scope *scope, const char *path);
// Borrows `content` unless it is compressed.
Source source_from_memory(Scope *scope, const char *name, Span content);

// For text formats: makes the content UTF-8 (or leaves an 8-bit code page as it is), without a
// byte-order mark and without NULs. Lines then end in LF, except perhaps the last.
void source_decode_text(Source *source);

// Fails with "name:line: message", or "name: message" if `line` is 0.
_Noreturn void source_fail(const Source *source, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// The same, for the line that holds this byte of the content.
_Noreturn void source_fail_at(const Source *source, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// The line, from 1, that holds this byte of the content. Counts from the start.
size_t source_line_at(const Source *source, const char *at);
// Returns `name`, a part of the content, or fails if it is too long.
Span source_checked_name(const Source *source, Span name);
