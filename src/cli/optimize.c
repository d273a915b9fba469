#include "cli/output.h"
#include "cli/patterns.h"
#include "cli/progress.h"
#include "cli/terminal.h"

static void summarize(FILE *stream, const simresub_report *report) {
  double before = simresub_report_number(report, "ands_before");
  double after = simresub_report_number(report, "ands_after");
  say(stream, "%s -> %s", simresub_report_text(report, "input"),
      simresub_report_text(report, "output"));
  say(stream, "  AND gates  %.0f -> %.0f (%.1f%% fewer)", before, after,
      before > 0 ? 100 * (before - after) / before : 0);
  say(stream, "  depth      %.0f -> %.0f", simresub_report_number(report, "depth_before"),
      simresub_report_number(report, "depth_after"));
  summarize_pattern_files(stream, report);
  double threads = simresub_report_number(report, "threads");
  say(stream, "  time       %.3f s (preset %s, %.0f thread%s, %s)",
      simresub_report_number(report, "seconds"), simresub_report_text(report, "options.preset"),
      threads, threads > 1 ? "s" : "", simresub_report_text(report, "simd"));
  if (simresub_report_text(report, "verify.verdict"))
    say(stream, "  verified   equivalent to the input, in %.3f s",
        simresub_report_number(report, "verify.seconds"));
}

static int run(const Arguments *arguments) {
  simresub_file *json = output_open(arguments->switches[SWITCH_JSON]);
  Progress progress;
  progress_watch_command(&progress, arguments);
  simresub_messages messages = terminal_messages();
  simresub_report *report;
  simresub_status status = simresub_optimize_file(
      arguments->operands[0], arguments->switches[SWITCH_OUTPUT],
      arguments->switches[SWITCH_FORMAT], arguments->options, &report, &messages);
  progress_erase();
  insist(status, &messages);

  if (status != SIMRESUB_OK)
    complain("nothing was written, since the result %s: %s",
             status == SIMRESUB_UNDECIDED ? "is not proved" : "is WRONG", messages.error);
  else
    output_note_stop(report, "the best netlist so far");
  output_report(json, report);
  if (status == SIMRESUB_OK)
    summarize(output_summary(arguments), report);
  simresub_report_free(report);
  return exit_status(status);
}

const Command OPTIMIZE_COMMAND = {
    .name = "optimize",
    .synopsis = "IN -o OUT",
    .summary = "Write an equivalent netlist with fewer AND gates",
    .least_operands = 1,
    .most_operands = 1,
    .switches = TAKES(OUTPUT) | TAKES(FORMAT) | TAKES(JSON) | TAKES(QUIET),
    .operation = SIMRESUB_OPTIMIZE,
    .run = run,
};
