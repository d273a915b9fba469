// Patterns for a netlist in memory, made on several threads and used again.
#include "api/simresub.h"
#include "support/files.h"

#include <stdlib.h>
#include <unistd.h>

enum { INPUTS = 40 };

// Random patterns seldom get far along this chain of ANDs.
static simresub_netlist *chain(void) {
  simresub_netlist *netlist = simresub_netlist_new();
  simresub_literal all = SIMRESUB_TRUE;
  for (int i = 0; i < INPUTS; i++)
    all = simresub_and(netlist, all, simresub_add_input(netlist, NULL));
  simresub_add_output(netlist, "all", all);
  return netlist;
}

static void patterns_spare_counterexamples(void **state) {
  (void)state;
  char path[] = "/tmp/simresub-patterns-XXXXXX";
  assert_int_equal(close(mkstemp(path)), 0);
  simresub_netlist *netlist = chain();
  double counterexamples[2];
  for (int expressive = 0; expressive < 2; expressive++) {
    simresub_options *options = simresub_options_new(SIMRESUB_PATTERNS);
    simresub_options_set(options, "stuck-at", expressive ? "20" : "0", NULL);
    simresub_options_set(options, "observability", expressive ? "5" : "0", NULL);
    simresub_options_set(options, "threads", "3", NULL);
    simresub_options_set(options, "region-size", "4", NULL);
    assert_int_equal(simresub_patterns(netlist, path, options, NULL, NULL), SIMRESUB_OK);
    simresub_options_free(options);

    options = simresub_options_new(SIMRESUB_OPTIMIZE);
    simresub_options_set(options, "preset", "paper", NULL);
    simresub_options_set(options, "patterns", path, NULL);
    simresub_report *report;
    assert_int_equal(simresub_optimize(netlist, options, &report, NULL), SIMRESUB_OK);
    assert_true(simresub_report_number(report, "given_patterns.inputs_matched") == INPUTS);
    counterexamples[expressive] = simresub_report_number(report, "counterexamples");
    simresub_report_free(report);
    simresub_options_free(options);
  }
  assert_true(counterexamples[1] < counterexamples[0] / 2);
  assert_int_equal(simresub_patterns(NULL, path, NULL, NULL, NULL), SIMRESUB_BAD_USAGE);
  assert_int_equal(simresub_patterns(netlist, NULL, NULL, NULL, NULL), SIMRESUB_BAD_USAGE);
  assert_int_equal(simresub_patterns_file(NULL, path, NULL, NULL, NULL), SIMRESUB_BAD_USAGE);
  simresub_netlist_free(netlist);
  assert_int_equal(unlink(path), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(patterns_spare_counterexamples)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
