// The border between the public functions, which return a status, and the engine, which unwinds.
#pragma once

#include "api/simresub.h"
#include "io/stream/warnings.h"

typedef struct {
  Scope *scope; // ends with the call
  Warnings warnings;
  simresub_messages *messages; // never NULL
  simresub_status verdict;     // what the call returns unless it fails
} Call;

typedef void (*CallBody)(Call *call, void *argument);

// Runs `body`. `owner` is the root scope of the handle that it changes, if there is one.
simresub_status call_run(Scope *owner, CallBody body, void *argument, simresub_messages *messages);
// Hands over the warnings so far, rather than at the end of the call.
void call_warn(Call *call);

// Fails, naming the argument, if `pointer` is NULL.
static inline void call_require(Call *call, const void *pointer, const char *name) {
  if (!pointer)
    scope_fail(call->scope, STATUS_BAD_USAGE, "the argument '%s' is NULL", name);
}
// Fails if `memory`, from malloc or a constructor, is NULL.
static inline void call_allocated(Call *call, const void *memory) {
  if (!memory)
    scope_fail(call->scope, STATUS_NO_MEMORY, "out of memory");
}
