#include "cli/output.h"
#include "cli/stats.h"
#include "cli/terminal.h"

static int run(const Arguments *arguments) {
  simresub_file *json = output_open(arguments->switches[SWITCH_JSON]);
  const char *input = arguments->operands[0];
  simresub_messages messages = terminal_messages();
  simresub_netlist *netlist;
  insist(simresub_read_with(input, arguments->options, &netlist, &messages), &messages);
  simresub_report *report = stats_of(netlist);
  insist(simresub_write(netlist, arguments->switches[SWITCH_OUTPUT],
                        arguments->switches[SWITCH_FORMAT], &messages),
         &messages);
  simresub_netlist_free(netlist);
  output_report(json, report);
  stats_show(arguments, input, report);
  simresub_report_free(report);
  return EXIT_DONE;
}

const Command CONVERT_COMMAND = {
    .name = "convert",
    .synopsis = "IN -o OUT",
    .summary = "Write a netlist in another format, without optimising it",
    .example = "design.blif -o design.v",
    .least_operands = 1,
    .most_operands = 1,
    .switches = TAKES(OUTPUT) | TAKES(FORMAT) | TAKES(JSON) | TAKES(QUIET),
    .operation = SIMRESUB_READ,
    .run = run,
};
