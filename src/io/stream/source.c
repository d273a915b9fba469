#include "io/stream/source.h"

#include "io/stream/limits.h"
#include "io/stream/text.h"

void source_fail(const Source *source, size_t line, const char *format, ...) {
  char message[ERROR_MESSAGE_SIZE];
  FORMAT_MESSAGE(message, format);
  if (line)
    scope_fail(source->scope, STATUS_BAD_INPUT, "%s:%zu: %s", source->name, line, message);
  scope_fail(source->scope, STATUS_BAD_INPUT, "%s: %s", source->name, message);
}

// It looks like any other, so a message about its line would make no sense.
static bool has_no_break_space(Span text, const char *at) {
  const char *before = memrchr(text.at, '\n', at > text.at ? (size_t)(at - text.at) : 0);
  const char *start = before ? before + 1 : text.at, *end = line_end(start, span_end(text));
  for (at = start; at < end; at++)
    if (no_break_space_size(start, at, end))
      return true;
  return false;
}

void source_fail_at(const Source *source, const char *at, const char *format, ...) {
  char message[ERROR_MESSAGE_SIZE];
  FORMAT_MESSAGE(message, format);
  scope_fail(source->scope, STATUS_BAD_INPUT, "%s:%zu: %s%s", source_name_at(source, at),
             source_line_at(source, at), message,
             has_no_break_space(source->content, at) ? " (the line holds a no-break space)" : "");
}

static SourcePart part_at(const Source *source, const char *at) {
  SourcePart part = {0, source->name, 1};
  for (size_t i = 0; i < source->part_count && source->content.at + source->parts[i].offset <= at;
       i++)
    part = source->parts[i];
  return part;
}

const char *source_name_at(const Source *source, const char *at) {
  return part_at(source, at).name;
}

size_t source_line_at(const Source *source, const char *at) {
  SourcePart part = part_at(source, at);
  for (const char *c = source->content.at + part.offset; c < at; c++)
    part.line += *c == '\n';
  return part.line;
}

Span source_checked_name(const Source *source, Span name) {
  if (name.size > NAME_SIZE_LIMIT)
    source_fail_at(source, name.at, "a name is longer than the limit of %d bytes", NAME_SIZE_LIMIT);
  return name;
}
