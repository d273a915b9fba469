#include "api/call.h"

#include <stdio.h>

typedef struct {
  Call call;
  CallBody body;
  void *argument;
} Attempt;

static void attempt_body(Scope *root, void *argument) {
  Attempt *attempt = argument;
  attempt->call.scope = scope_child(root);
  attempt->call.warnings = warnings_new(attempt->call.scope);
  attempt->body(&attempt->call, attempt->argument);
}

simresub_status call_run(Scope *owner, CallBody body, void *argument, simresub_messages *messages) {
  static const simresub_status failures[] = {[STATUS_BAD_USAGE] = SIMRESUB_BAD_USAGE,
                                             [STATUS_BAD_INPUT] = SIMRESUB_BAD_INPUT,
                                             [STATUS_NO_MEMORY] = SIMRESUB_NO_MEMORY,
                                             [STATUS_CANNOT_WRITE] = SIMRESUB_CANNOT_WRITE};
  simresub_messages unread = {0};
  Attempt attempt = {{.messages = messages ? messages : &unread}, body, argument};
  Call *call = &attempt.call;
  call->messages->error[0] = '\0';

  Error error = {STATUS_NO_MEMORY, "out of memory"};
  Scope *root = owner ? owner : scope_new();
  if (root)
    scope_try(root, attempt_body, &attempt, &error);
  call_warn(call);
  scope_release(owner ? call->scope : root);
  if (error.status == STATUS_OK)
    return call->verdict;
  snprintf(call->messages->error, SIMRESUB_ERROR_SIZE, "%s", error.message);
  return failures[error.status];
}

const char *simresub_status_name(simresub_status status) {
  static const char *const names[] = {[SIMRESUB_OK] = "ok",
                                      [SIMRESUB_NOT_EQUIVALENT] = "not_equivalent",
                                      [SIMRESUB_UNDECIDED] = "undecided",
                                      [SIMRESUB_BAD_USAGE] = "bad_usage",
                                      [SIMRESUB_BAD_INPUT] = "bad_input",
                                      [SIMRESUB_NO_MEMORY] = "no_memory",
                                      [SIMRESUB_CANNOT_WRITE] = "cannot_write"};
  return (unsigned)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

void call_warn(Call *call) {
  const simresub_messages *messages = call->messages;
  for (uint32_t i = 0; messages->on_warning && i < warnings_count(&call->warnings); i++)
    messages->on_warning(messages->user, warnings_text(&call->warnings, i));
  call->warnings = warnings_new(call->scope);
}
