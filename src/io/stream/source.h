// The whole content of an input, with gzip undone. Failures are STATUS_BAD_INPUT and name the file.
#pragma once

#include "netlist/names.h"

// Where a preprocessor has put in another file's text, or has come back from one.
typedef struct {
  size_t offset; // in the content
  const char *name;
  size_t line;
} SourcePart;

typedef struct {
  Scope *scope;     // owns the content
  const char *name; // for messages; borrowed from the caller
  Span content;     // not followed by a NUL
  const char *path; // as given to source_open; NULL for content from memory
  const SourcePart *parts;
  size_t part_count;
} Source;

// "-" is standard input.
Source source_open(Scope *scope, const char *path);
// Borrows `content` unless it is compressed.
Source source_from_memory(Scope *scope, const char *name, Span content);

// For text formats: makes the content UTF-8 (or leaves an 8-bit code page as it is), without a
// byte-order mark and without NULs. Lines then end in LF, except perhaps the last.
void source_decode_text(Source *source);

// Then, for the formats in which white space parts words: makes no-break spaces plain ones, but for
// those within quotes if `keeps_strings`.
void source_unify_spaces(Source *source, bool keeps_strings);
// The bytes of the no-break space at `at`, in UTF-8 or Latin-1, or 0. The text begins at `start`.
size_t no_break_space_size(const char *start, const char *at, const char *end);

// Fails with "name:line: message", or "name: message" if `line` is 0.
_Noreturn void source_fail(const Source *source, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// The same, for the line that holds this byte of the content.
_Noreturn void source_fail_at(const Source *source, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// The file and the line, from 1, that hold this byte of the content. Counts from the start.
const char *source_name_at(const Source *source, const char *at);
size_t source_line_at(const Source *source, const char *at);
// Returns `name`, a part of the content, or fails if it is too long.
Span source_checked_name(const Source *source, Span name);
