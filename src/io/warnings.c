#include "io/warnings.h"

#include <stdarg.h>
#include <stdio.h>

void warnings_add(Warnings *warnings, const char *format, ...) {
  if (!warnings)
    return;
  char message[ERROR_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  vec_push(&warnings->offsets, pool_add(&warnings->pool, span_of(message)));
}
