#include "cli/bar.h"
#include "cli/output.h"
#include "cli/patterns.h"
#include "cli/progress.h"
#include "cli/stats.h"
#include "cli/terminal.h"

#include <math.h>
#include <string.h>

enum { LINE_PART = 96 };

// A line for the report's `name`_before and `name`_after; a `gain` word adds the percentage.
static void show_change(FILE *stream, const simresub_report *report, const char *label,
                        const char *name, const char *gain, const char *unit) {
  char key[LINE_PART], from[LINE_PART] = "", share[LINE_PART] = "";
  snprintf(key, sizeof key, "%s_before", name);
  double before = simresub_report_number(report, key);
  snprintf(key, sizeof key, "%s_after", name);
  double after = simresub_report_number(report, key);
  double percent = before > 0 ? 100 * (before - after) / before : 0;
  if (!isnan(before))
    snprintf(from, sizeof from, "%.10g -> ", before);
  if (!isnan(before) && gain)
    snprintf(share, sizeof share, " (%.1f%% %s)", fabs(percent), percent < 0 ? "more" : gain);
  say(stream, "  %-10s %s%.10g%s%s%s", label, from, after, share, unit ? " x " : "",
      unit ? unit : "");
}

static void summarize(const Arguments *arguments, const simresub_report *report) {
  FILE *stream = output_summary(arguments);
  const char *mapping = simresub_report_text(report, "mapping");
  say(stream, "%s -> %s", simresub_report_text(report, "input"),
      simresub_report_text(report, "output"));
  if (!mapping) {
    show_change(stream, report, "AND gates", "ands", "fewer", NULL);
    show_change(stream, report, "depth", "depth", NULL, NULL);
  } else if (strcmp(mapping, "tables") == 0 && counts_levels(arguments)) {
    show_change(stream, report, "tables", "area", "fewer", NULL);
    show_change(stream, report, "levels", "delay", NULL, NULL);
  } else {
    show_change(stream, report, strcmp(mapping, "tables") == 0 ? "table area" : "cell area", "area",
                "less", NULL);
    show_change(stream, report, "delay", "delay", NULL, simresub_report_text(report, "time_unit"));
  }
  summarize_pattern_files(stream, report);
  double threads = simresub_report_number(report, "threads");
  say(stream, "  time       %.3f s (preset %s, %.0f thread%s, %s)",
      simresub_report_number(report, "seconds"), simresub_report_text(report, "options.preset"),
      threads, threads > 1 ? "s" : "", simresub_report_text(report, "simd"));
  if (simresub_report_text(report, "verify.verdict"))
    say(stream, "  verified   equivalent to the input%s, in %.3f s",
        simresub_report_number(report, "options.dont-cares") > 0 ? " but for its don't-cares" : "",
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
  bar_erase();
  insist(status, &messages);

  if (status != SIMRESUB_OK)
    complain("nothing was written, since the result %s: %s",
             status == SIMRESUB_UNDECIDED ? "is not proved" : "is WRONG", messages.error);
  else
    output_note_stop(report, "the best netlist so far");
  output_report(json, report);
  if (status == SIMRESUB_OK)
    summarize(arguments, report);
  simresub_report_free(report);
  return exit_status(status);
}

const Command OPTIMIZE_COMMAND = {
    .name = "optimize",
    .synopsis = "IN -o OUT",
    .summary = "Write an equivalent netlist of fewer AND gates, look-up tables or cells",
    .example = "design.blif -o tables.blif --lut 6 --verify",
    .least_operands = 1,
    .most_operands = 1,
    .switches = TAKES(OUTPUT) | TAKES(FORMAT) | TAKES(JSON) | TAKES(QUIET) | TAKES(VERBOSE),
    .operation = SIMRESUB_OPTIMIZE,
    .run = run,
};
