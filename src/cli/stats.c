#include "cli/stats.h"

#include "cli/output.h"
#include "cli/terminal.h"

typedef struct {
  const char *key, *label;
  bool always; // else it is left out when 0
} Figure;

static const Figure FIGURES[] = {
    {"inputs", "inputs", true},          {"outputs", "outputs", true},
    {"latches", "latches", true},        {"clocks", "clocks", false},
    {"bad_states", "bad states", false}, {"constraints", "constraints", false},
    {"justice", "justice", false},       {"fairness", "fairness", false},
    {"ands", "AND gates", true},         {"depth", "depth", true},
};

simresub_netlist *stats_read(const Arguments *arguments) {
  simresub_messages messages = terminal_messages();
  simresub_netlist *netlist;
  insist(simresub_read_with(arguments->operands[0], arguments->options, &netlist, &messages),
         &messages);
  return netlist;
}

void stats_show(const Arguments *arguments, const simresub_netlist *netlist, simresub_file *json) {
  simresub_messages messages = terminal_messages();
  simresub_report *report;
  insist(simresub_stats(netlist, &report, &messages), &messages);
  output_report(json, report);
  FILE *summary = output_summary(arguments);
  const char *output = arguments->switches[SWITCH_OUTPUT];
  say(summary, "%s (%s)%s%s", arguments->operands[0], simresub_report_text(report, "format"),
      output ? " -> " : "", output ? output : "");
  for (size_t i = 0; i < sizeof FIGURES / sizeof *FIGURES; i++) {
    double value = simresub_report_number(report, FIGURES[i].key);
    if (value > 0 || FIGURES[i].always)
      say(summary, "  %-12s %.0f", FIGURES[i].label, value);
  }
  simresub_report_free(report);
}

static int run(const Arguments *arguments) {
  simresub_file *json = output_open(arguments->switches[SWITCH_JSON]);
  simresub_netlist *netlist = stats_read(arguments);
  stats_show(arguments, netlist, json);
  simresub_netlist_free(netlist);
  return EXIT_DONE;
}

const Command STATS_COMMAND = {
    .name = "stats",
    .synopsis = "IN",
    .summary = "Count a netlist's ports, AND gates and levels",
    .least_operands = 1,
    .most_operands = 1,
    .switches = TAKES(JSON) | TAKES(QUIET),
    .operation = SIMRESUB_READ,
    .run = run,
};
