#include "io/stream/warnings.h"

#include "io/stream/text.h"

void warnings_add(Warnings *warnings, const char *format, ...) {
  if (!warnings)
    return;
  char message[ERROR_MESSAGE_SIZE];
  FORMAT_MESSAGE(message, format);
  vec_push(&warnings->offsets, pool_add(&warnings->pool, span_of(message)));
}

void warnings_add_at(Warnings *warnings, const Source *source, const char *at, const char *format,
                     ...) {
  if (!warnings)
    return;
  char message[ERROR_MESSAGE_SIZE];
  FORMAT_MESSAGE(message, format);
  warnings_add(warnings, "%s:%zu: %s", source_name_at(source, at), source_line_at(source, at),
               message);
}
