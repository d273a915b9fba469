/* Builds a wasteful majority function in memory, optimises it and prints what is left. */
#include <simresub.h>

#include <stdio.h>

static void build(simresub_netlist *netlist) {
  simresub_literal a = simresub_add_input(netlist, "a");
  simresub_literal b = simresub_add_input(netlist, "b");
  simresub_literal c = simresub_add_input(netlist, "c");
  simresub_literal both = simresub_and(netlist, a, b);
  simresub_literal carried = simresub_and(netlist, simresub_xor(netlist, a, b), c);
  simresub_add_output(netlist, "majority", simresub_or(netlist, both, carried));
}

static void print(const simresub_netlist *netlist) {
  simresub_literal fanins[2];
  for (uint32_t node = 0; node < simresub_node_count(netlist); node++)
    if (simresub_fanins(netlist, node, fanins))
      printf("%u = %u & %u\n", 2 * node, fanins[0], fanins[1]);
  printf("%s = %u\n", simresub_port_name(netlist, SIMRESUB_OUTPUT, 0),
         simresub_port_literal(netlist, SIMRESUB_OUTPUT, 0));
}

int main(void) {
  simresub_netlist *netlist = simresub_netlist_new();
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  simresub_report *report = NULL;
  simresub_messages messages = {0};

  build(netlist);
  simresub_status status = simresub_options_set(options, "verify", "true", &messages);
  if (status == SIMRESUB_OK)
    status = simresub_optimize(netlist, options, &report, &messages);
  if (status == SIMRESUB_OK) {
    printf("%.0f gates -> %.0f\n", simresub_report_number(report, "ands_before"),
           simresub_report_number(report, "ands_after"));
    print(netlist);
  } else {
    fprintf(stderr, "%s\n", messages.error);
  }

  simresub_report_free(report);
  simresub_options_free(options);
  simresub_netlist_free(netlist);
  return status != SIMRESUB_OK;
}
