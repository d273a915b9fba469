#include "cli/stats.h"

#include "cli/json.h"
#include "cli/output.h"
#include "cli/terminal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *key, *label;
  bool always;             // else it is left out when 0
  const char *mapping;     // the only kind for which it is shown, or NULL
  const char *timed_label; // NULL, or its label where delay is not in levels
} Figure;

static const Figure FIGURES[] = {
    {"inputs", "inputs", true, NULL, NULL},
    {"outputs", "outputs", true, NULL, NULL},
    {"latches", "latches", true, NULL, NULL},
    {"clocks", "clocks", false, NULL, NULL},
    {"bad_states", "bad states", false, NULL, NULL},
    {"constraints", "constraints", false, NULL, NULL},
    {"justice", "justice", false, NULL, NULL},
    {"fairness", "fairness", false, NULL, NULL},
    {"instances", "instances", false, NULL, NULL},
    {"ands", "AND gates", true, NULL, NULL},
    {"depth", "depth", true, NULL, NULL},
    {"tables", "tables", true, "tables", NULL},
    {"delay", "table levels", true, "tables", "table delay"},
    {"cells", "cells", true, "cells", NULL},
    {"area", "cell area", true, "cells", NULL},
    {"delay", "cell delay", true, "cells", NULL},
    {"violations", "over limits", false, NULL, NULL},
};

simresub_report *stats_of(const simresub_netlist *netlist) {
  simresub_messages messages = terminal_messages();
  simresub_report *report;
  insist(simresub_stats(netlist, &report, &messages), &messages);
  return report;
}

enum { KEY_SIZE = 48 };

static const char *step_key(char key[KEY_SIZE], unsigned step, const char *name) {
  snprintf(key, KEY_SIZE, "critical_path.%u.%s", step, name);
  return key;
}

static const char *step_text(const simresub_report *report, unsigned step, const char *name) {
  const char *text = simresub_report_text(report, step_key((char[KEY_SIZE]){0}, step, name));
  return text ? text : "";
}

static double step_number(const simresub_report *report, unsigned step, const char *name) {
  return simresub_report_number(report, step_key((char[KEY_SIZE]){0}, step, name));
}

static void show_critical_path(FILE *summary, const simresub_report *report) {
  for (unsigned step = 0; !isnan(step_number(report, step, "arrival")); step++) {
    if (!step)
      say(summary, "  %10s  edge %10s %10s fanout  critical path", "arrival", "slew", "load");
    char net[2 * KEY_SIZE] = "";
    if (*step_text(report, step, "edge"))
      snprintf(net, sizeof net, "%s %10.4g %10.4g %6.0f", step_text(report, step, "edge"),
               step_number(report, step, "slew"), step_number(report, step, "load"),
               step_number(report, step, "fanout"));
    const char *pin = step_text(report, step, "pin"), *name = step_text(report, step, "name");
    say(summary, "  %10.5g  %-33s  %s%s%s%s%s", step_number(report, step, "arrival"), net,
        step_text(report, step, *pin ? "cell" : "port"), *pin ? "/" : "", pin, *name ? " " : "",
        name);
  }
}

bool counts_levels(const Arguments *arguments) {
  const char *wire_delay = simresub_options_get(arguments->options, "wire-delay");
  return !simresub_options_get(arguments->options, "lut-library") &&
         !(wire_delay && strtod(wire_delay, NULL) > 0);
}

void stats_show(const Arguments *arguments, const char *path, const simresub_report *report) {
  FILE *summary = output_summary(arguments);
  const char *output = arguments->switches[SWITCH_OUTPUT],
             *mapping = simresub_report_text(report, "mapping");
  say(summary, "%s (%s)%s%s", path, simresub_report_text(report, "format"), output ? " -> " : "",
      output ? output : "");
  for (const Figure *figure = FIGURES; figure < FIGURES + sizeof FIGURES / sizeof *FIGURES;
       figure++) {
    double value = simresub_report_number(report, figure->key);
    const char *unit =
        strcmp(figure->key, "delay") == 0 ? simresub_report_text(report, "time_unit") : NULL;
    const char *label =
        figure->timed_label && !counts_levels(arguments) ? figure->timed_label : figure->label;
    if (figure->mapping ? mapping && strcmp(mapping, figure->mapping) == 0
                        : value > 0 || figure->always)
      say(summary, "  %-12s %.10g%s%s", label, value, unit ? " x " : "", unit ? unit : "");
  }
  show_critical_path(summary, report);
}

// Returns the file's object, which has an `error` if it could not be read.
static json_t *describe(const Arguments *arguments, const char *path, int *worst) {
  simresub_messages messages = terminal_messages();
  simresub_netlist *netlist;
  simresub_status status = simresub_read_with(path, arguments->options, &netlist, &messages);
  bool is_read = status == SIMRESUB_OK;
  simresub_report *report = NULL;
  if (is_read)
    status = simresub_stats_with(netlist, arguments->options, &report, &messages);
  simresub_netlist_free(netlist);
  if (status != SIMRESUB_OK) {
    complain("%s%s%s", is_read ? path : "", is_read ? ": " : "", messages.error);
    *worst = exit_status(status) > *worst ? exit_status(status) : *worst;
    return allocated(
        json_pack("{so so}", "input", json_name(path), "error", json_name(messages.error)));
  }
  stats_show(arguments, path, report);
  json_t *json = allocated(json_loads(allocated((void *)simresub_report_json(report)), 0, NULL));
  json_put(json, "input", json_name(path));
  simresub_report_free(report);
  return json;
}

// A bad file does not hide the others.
static int run(const Arguments *arguments) {
  simresub_file *file = output_open(arguments->switches[SWITCH_JSON]);
  simresub_messages messages = terminal_messages();
  insist(simresub_options_load_library(arguments->options, &messages), &messages);
  json_t *json = allocated(
      json_pack("{ss ss s[]}", "operation", "stats", "version", simresub_version(), "files"));
  json_t *files = json_object_get(json, "files");
  int status = EXIT_DONE;
  for (size_t i = 0; i < arguments->operand_count; i++)
    json_insist(json_array_append_new(files, describe(arguments, arguments->operands[i], &status)));
  if (arguments->operand_count > 1)
    json_commit(file, json);
  else if (status == EXIT_DONE)
    json_commit(file, json_array_get(files, 0));
  json_decref(json);
  return status;
}

const Command STATS_COMMAND = {
    .name = "stats",
    .synopsis = "FILES",
    .summary = "Count netlists' ports, instances, AND gates, tables, cells and levels",
    .example = "cells.v --library cells.lib",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .switches = TAKES(JSON) | TAKES(QUIET),
    .operation = SIMRESUB_STATS,
    .run = run,
};
