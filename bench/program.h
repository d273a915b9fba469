// The frame of a benchmark program.
#pragma once

#include "base/scope.h"

#include <stdio.h>

// Runs the body in a new scope, prints any failure, and returns the exit status.
static inline int program_run(const char *name, void (*body)(Scope *, void *), void *argument) {
  Scope *scope = scope_new();
  Error error = {STATUS_NO_MEMORY, "out of memory"};
  Status status = scope ? scope_try(scope, body, argument, &error) : error.status;
  scope_release(scope);
  if (status)
    (void)fprintf(stderr, "%s: %s\n", name, error.message);
  return status != STATUS_OK;
}
