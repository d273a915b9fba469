#include "cli/output.h"
#include "cli/stats.h"
#include "cli/terminal.h"

static int run(const Arguments *arguments) {
  simresub_file *json = output_open(arguments->switches[SWITCH_JSON]);
  simresub_netlist *netlist = stats_read(arguments);
  simresub_messages messages = terminal_messages();
  simresub_status status = simresub_write(netlist, arguments->switches[SWITCH_OUTPUT],
                                          arguments->switches[SWITCH_FORMAT], &messages);
  if (status == SIMRESUB_OK)
    stats_show(arguments, netlist, json);
  simresub_netlist_free(netlist);
  insist(status, &messages);
  return EXIT_DONE;
}

const Command CONVERT_COMMAND = {
    .name = "convert",
    .synopsis = "IN -o OUT",
    .summary = "Write a netlist in another format, without optimising it",
    .least_operands = 1,
    .most_operands = 1,
    .switches = TAKES(OUTPUT) | TAKES(FORMAT) | TAKES(JSON) | TAKES(QUIET),
    .operation = SIMRESUB_READ,
    .run = run,
};
