#include "cli/output.h"

#include "cli/paths.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>

static void release(int status, void *file) {
  (void)status;
  simresub_file_free(file);
}

simresub_file *output_open(const char *path) {
  if (!path)
    return NULL;
  simresub_messages messages = terminal_messages();
  simresub_file *file;
  insist(simresub_file_open(path, &file, &messages), &messages);
  // However the program exits, no temporary file stays behind.
  if (on_exit(release, file) != 0) {
    simresub_file_free(file);
    file = NULL;
  }
  return allocated(file);
}

void output_text(simresub_file *file, const char *text) {
  simresub_messages messages = terminal_messages();
  if (file)
    insist(simresub_file_commit(file, text, strlen(text), &messages), &messages);
}

void output_report(simresub_file *file, simresub_report *report) {
  if (file)
    output_text(file, allocated((void *)simresub_report_json(report)));
}

FILE *output_summary(const Arguments *arguments) {
  if (arguments->switches[SWITCH_QUIET])
    return NULL;
  return paths_use_stdout(arguments) ? stderr : stdout;
}

void output_note_stop(const simresub_report *report, const char *what) {
  const char *stopped = simresub_report_text(report, "stopped");
  if (stopped)
    complain("%s; wrote %s",
             strcmp(stopped, "time_limit") == 0 ? "reached the time limit" : "interrupted", what);
}
