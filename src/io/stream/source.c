#include "io/stream/source.h"

#include "io/stream/limits.h"
#include "io/stream/text.h"

static _Noreturn void fail_with(const Source *source, size_t line, const char *message) {
  if (line)
    scope_fail(source->scope, STATUS_BAD_INPUT, "%s:%zu: %s", source->name, line, message);
  scope_fail(source->scope, STATUS_BAD_INPUT, "%s: %s", source->name, message);
}

void source_fail(const Source *source, size_t line, const char *format, ...) {
  char message[ERROR_MESSAGE_SIZE];
  FORMAT_MESSAGE(message, format);
  fail_with(source, line, message);
}

void source_fail_at(const Source *source, const char *at, const char *format, ...) {
  char message[ERROR_MESSAGE_SIZE];
  FORMAT_MESSAGE(message, format);
  fail_with(source, source_line_at(source, at), message);
}

size_t source_line_at(const Source *source, const char *at) {
  size_t line = 1;
  for (const char *c = source->content.at; c < at; c++)
    line += *c == '\n';
  return line;
}

Span source_checked_name(const Source *source, Span name) {
  if (name.size > NAME_SIZE_LIMIT)
    source_fail_at(source, name.at, "a name is longer than the limit of %d bytes", NAME_SIZE_LIMIT);
  return name;
}
