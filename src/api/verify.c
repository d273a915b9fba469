#include "api/verify.h"

#include "api/certificate.h"
#include "api/patterns.h"

#include <stdio.h>

void task_compare(Task *task, Run *run, Comparison *comparison, Report report) {
  static const simresub_status statuses[] = {[EQUIVALENT] = SIMRESUB_OK,
                                             [NOT_EQUIVALENT] = SIMRESUB_NOT_EQUIVALENT,
                                             [EQUIVALENCE_UNDECIDED] = SIMRESUB_UNDECIDED};
  Call *call = task->call;
  comparison->matches = task->matches;
  task_announce(run->control, "verify");
  call->verdict = statuses[verify_netlists(call->scope, run, comparison, report)];
  snprintf(call->messages->error, SIMRESUB_ERROR_SIZE, "%s", comparison->reason);
  if (task->matches)
    sink_commit(task->matches);
}

typedef struct {
  const simresub_options *options;
  simresub_report **report;
  const simresub_netlist *handles[2];
  const char *paths[2];
} Request;

static void verify(Task *task, const Netlist *a, const Netlist *b, simresub_report **report) {
  Patterns *saved = NULL;
  Comparison comparison = {a, b, .warnings = &task->call->warnings,
                           .patterns = task_given_patterns(task, a),
                           .saved = task->saved_patterns ? &saved : NULL};
  const char *certificate = options_extra(task->options, EXTRA_CERTIFICATE);
  comparison.certificate = certificate ? certificate_read(task->call->scope, certificate) : NULL;
  uint64_t start = clock_nanoseconds();
  task_compare(task, &task->run, &comparison, task->report);
  task_step(task, "verify", start, a->logic);
  task_save_patterns(task, saved, a);
  task_end(task, report);
}

static void verify_handles(Call *call, void *argument) {
  const Request *request = argument;
  const Netlist *a = netlist_of(call, request->handles[0], "a");
  const Netlist *b = netlist_of(call, request->handles[1], "b");
  Task *task = task_begin(call, request->options, FOR_VERIFY);
  verify(task, task_view(task, a), b, request->report);
}

static void verify_paths(Call *call, void *argument) {
  const Request *request = argument;
  Task *task = task_begin(call, request->options, FOR_VERIFY);
  const Netlist *a = task_read(task, "a", request->paths[0], NULL);
  const Netlist *b = task_read(task, "b", request->paths[1], NULL);
  report_seconds(task->report, "read_seconds", clock_nanoseconds() - task->start);
  verify(task, a, b, request->report);
}

simresub_status simresub_verify(const simresub_netlist *a, const simresub_netlist *b,
                                const simresub_options *options, simresub_report **report,
                                simresub_messages *messages) {
  Request request = {options, report, .handles = {a, b}};
  return call_reporting(NULL, verify_handles, &request, report, messages);
}

simresub_status simresub_verify_files(const char *a, const char *b, const simresub_options *options,
                                      simresub_report **report, simresub_messages *messages) {
  Request request = {options, report, .paths = {a, b}};
  return call_reporting(NULL, verify_paths, &request, report, messages);
}
