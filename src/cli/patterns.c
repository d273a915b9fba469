#include "cli/patterns.h"

#include "cli/bar.h"
#include "cli/output.h"
#include "cli/paths.h"
#include "cli/progress.h"
#include "cli/terminal.h"

#include <string.h>

void summarize_pattern_files(FILE *stream, const simresub_report *report) {
  const char *given = simresub_report_text(report, "given_patterns.file");
  const char *saved = simresub_report_text(report, "saved_patterns.file");
  double matched = simresub_report_number(report, "given_patterns.inputs_matched");
  if (given)
    say(stream, "  given      %.0f patterns from %s; %.0f of %.0f inputs matched by %s",
        simresub_report_number(report, "given_patterns.patterns"), given, matched,
        matched + simresub_report_number(report, "given_patterns.inputs_new"),
        simresub_report_text(report, "given_patterns.matched_by"));
  if (saved)
    say(stream, "  saved      %.0f patterns to %s",
        simresub_report_number(report, "saved_patterns.patterns"), saved);
}

static void summarize(FILE *stream, const simresub_report *report) {
  say(stream, "%s -> %s", simresub_report_text(report, "input"),
      simresub_report_text(report, "output"));
  summarize_pattern_files(stream, report);
  say(stream, "  added      %.0f random and %.0f generated patterns",
      simresub_report_number(report, "random"), simresub_report_number(report, "generated"));
  if (simresub_report_number(report, "options.keep") > 0)
    say(stream, "  kept       %.0f patterns, which make %.0f of the %.0f distinctions",
        simresub_report_number(report, "patterns"),
        simresub_report_number(report, "distinctions_kept"),
        simresub_report_number(report, "distinctions"));
  if (simresub_report_number(report, "options.stuck-at") > 0)
    say(stream, "  constant   %.0f of %.0f gates", simresub_report_number(report, "constant"),
        simresub_report_number(report, "ands"));
  if (simresub_report_number(report, "options.observability") > 0)
    say(stream, "  unobserved %.0f values of gates are never observable",
        simresub_report_number(report, "unobservable"));
  if (simresub_report_number(report, "undecided") > 0)
    say(stream, "  undecided  %.0f values of gates lack patterns because of a limit",
        simresub_report_number(report, "undecided"));
  say(stream, "  time       %.3f s", simresub_report_number(report, "seconds"));
}

static int run(const Arguments *arguments) {
  const char *input = arguments->operands[0], *output = arguments->switches[SWITCH_OUTPUT];
  if (strcmp(output, "-") != 0 && same_file(output, input))
    die(EXIT_USAGE, "the patterns would overwrite the netlist '%s'", input);
  simresub_file *json = output_open(arguments->switches[SWITCH_JSON]);
  Progress progress;
  progress_watch_command(&progress, arguments);
  simresub_messages messages = terminal_messages();
  simresub_report *report;
  simresub_status status =
      simresub_patterns_file(input, output, arguments->options, &report, &messages);
  bar_erase();
  insist(status, &messages);

  output_note_stop(report, "the patterns found so far");
  output_report(json, report);
  summarize(output_summary(arguments), report);
  simresub_report_free(report);
  return EXIT_DONE;
}

const Command PATTERNS_COMMAND = {
    .name = "patterns",
    .synopsis = "IN -o FILE",
    .summary = "Write simulation patterns, as .srp or .pat, that spare later runs SAT calls",
    .example = "design.aig -o design.srp --stuck-at 5",
    .least_operands = 1,
    .most_operands = 1,
    .switches = TAKES(OUTPUT) | TAKES(JSON) | TAKES(QUIET),
    .operation = SIMRESUB_PATTERNS,
    .run = run,
};
