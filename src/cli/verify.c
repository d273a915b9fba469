#include "cli/bar.h"
#include "cli/output.h"
#include "cli/patterns.h"
#include "cli/progress.h"
#include "cli/terminal.h"

#include <math.h>
#include <string.h>

enum { KEY_SIZE = 64 };

static const char *support_key(char key[KEY_SIZE], size_t index, const char *field) {
  snprintf(key, KEY_SIZE, "difference.support.%zu.%s", index, field);
  return key;
}

static void print_assignment(FILE *stream, const simresub_report *report) {
  char key[KEY_SIZE];
  for (size_t i = 0;; i++) {
    double value = simresub_report_number(report, support_key(key, i, "value"));
    if (isnan(value))
      return;
    if (i == 0)
      say(stream, "under this assignment, in which other inputs and latches do not matter:");
    const char *kind = simresub_report_text(report, support_key(key, i, "kind"));
    const char *name = simresub_report_text(report, support_key(key, i, "name"));
    if (name)
      say(stream, "  %s '%s' = %.0f", kind, name, value);
    else
      say(stream, "  %s %.0f = %.0f", kind,
          simresub_report_number(report, support_key(key, i, "index")), value);
  }
}

static int run(const Arguments *arguments) {
  const char *a = arguments->operands[0], *b = arguments->operands[1];
  if (strcmp(a, "-") == 0 && strcmp(b, "-") == 0)
    die(EXIT_USAGE, "only one netlist can come from standard input");
  simresub_file *json = output_open(arguments->switches[SWITCH_JSON]);
  Progress progress;
  progress_watch_command(&progress, arguments);
  simresub_messages messages = terminal_messages();
  simresub_report *report;
  simresub_status status = simresub_verify_files(a, b, arguments->options, &report, &messages);
  bar_erase();
  insist(status, &messages);

  output_report(json, report);
  FILE *summary = output_summary(arguments);
  if (status == SIMRESUB_OK)
    say(summary, "equivalent: proved %.0f signals equal in %.3f s",
        simresub_report_number(report, "compared"), simresub_report_number(report, "seconds"));
  else
    say(summary, "%s: %s", status == SIMRESUB_UNDECIDED ? "undecided" : "not equivalent",
        messages.error);
  print_assignment(summary, report);
  if (status == SIMRESUB_NOT_EQUIVALENT && simresub_report_number(report, "options.dont-cares") > 0)
    say(summary, "only the don't-cares of the first netlist count, so give the original first");
  summarize_pattern_files(summary, report);
  simresub_report_free(report);
  return exit_status(status);
}

const Command VERIFY_COMMAND = {
    .name = "verify",
    .synopsis = "A B",
    .summary = "Prove two netlists equivalent, or show an input on which they differ",
    .example = "design.blif tables.blif",
    .least_operands = 2,
    .most_operands = 2,
    .switches = TAKES(JSON) | TAKES(QUIET),
    .operation = SIMRESUB_VERIFY,
    .run = run,
};
