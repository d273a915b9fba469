#include "io/aiger/fail.h"

#include "io/stream/text.h"

bool aiger_is_binary(const Source *source) {
  return span_starts(source->content, "aig");
}

void aiger_fail(const Source *source, const char *at, const char *format, ...) {
  char message[ERROR_MESSAGE_SIZE];
  FORMAT_MESSAGE(message, format);
  if (aiger_is_binary(source))
    source_fail(source, 0, "byte %td: %s", at - source->content.at, message);
  source_fail_at(source, at, "%s", message);
}
