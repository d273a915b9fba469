// Separate handles on separate threads, with shared const ones, each run having workers of its own.
#include "api/simresub.h"
#include "base/random.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { THREADS = 3, INPUTS = 12, GATES = 600, OUTPUTS = 60 };

static simresub_netlist *tangle(void) {
  simresub_netlist *netlist = simresub_netlist_new();
  simresub_literal literals[INPUTS + GATES];
  Random random = {1};
  for (uint32_t i = 0; i < INPUTS; i++)
    literals[i] = simresub_add_input(netlist, NULL);
  for (uint32_t i = INPUTS; i < INPUTS + GATES; i++) {
    simresub_literal a = literals[random_below(&random, i)], b = literals[random_below(&random, i)];
    literals[i] = i % 4 ? simresub_and(netlist, a, simresub_not(b)) : simresub_xor(netlist, a, b);
  }
  for (uint32_t i = 1; i <= OUTPUTS; i++)
    simresub_add_output(netlist, NULL, literals[INPUTS + GATES - i]);
  return netlist;
}

typedef struct {
  const simresub_options *options;
  const simresub_netlist *original;
  simresub_status status;
  double ands;
} Work;

static void *work_alone(void *argument) {
  Work *work = argument;
  simresub_netlist *netlist = tangle();
  simresub_report *report;
  work->status = simresub_optimize(netlist, work->options, &report, NULL);
  if (work->status == SIMRESUB_OK)
    work->status = simresub_verify(work->original, netlist, NULL, NULL, NULL);
  work->ands = simresub_report_number(report, "ands_after");
  simresub_report_free(report);
  simresub_netlist_free(netlist);
  return NULL;
}

static void threads_agree(void **state) {
  (void)state;
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  assert_int_equal(simresub_options_set(options, "threads", "3", NULL), SIMRESUB_OK);
  assert_int_equal(simresub_options_set(options, "region-size", "40", NULL), SIMRESUB_OK);
  simresub_netlist *original = tangle();
  Work works[THREADS];
  pthread_t threads[THREADS];
  for (int i = 0; i < THREADS; i++) {
    works[i] = (Work){.options = options, .original = original};
    assert_int_equal(pthread_create(&threads[i], NULL, work_alone, &works[i]), 0);
  }
  for (int i = 0; i < THREADS; i++) {
    assert_int_equal(pthread_join(threads[i], NULL), 0);
    assert_int_equal(works[i].status, SIMRESUB_OK);
    assert_true(works[i].ands == works[0].ands && works[i].ands < simresub_and_count(original));
  }
  simresub_netlist_free(original);
  simresub_options_free(options);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(threads_agree)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
