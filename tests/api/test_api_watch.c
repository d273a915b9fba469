// What a watcher sees of a run that lasts until its time limit and is then checked.
#include "api/simresub.h"
#include "support/files.h"
#include "support/generate.h"
#include "support/ticks.h"

#include <string.h>

static const double SHARE_BEFORE_CHECK = 0.7;

typedef struct {
  uint32_t calls, falls; // before the check
  double searched;       // the share that was done at the last of those calls
  double done, size;
} Seen;

static bool watch(void *user, const char *stage, double done, double size, const char *unit) {
  Seen *seen = user;
  assert_string_equal(unit, "gates");
  assert_true(seen->calls ? size <= seen->size : size == seen->size && done < 0.1);
  assert_true(done >= seen->done && done <= 1);
  if (strcmp(stage, "verify") != 0) {
    seen->calls++;
    seen->falls += size < seen->size;
    seen->searched = done;
  }
  seen->done = done;
  seen->size = size;
  return true;
}

static void the_share_follows_the_clock_and_the_size_falls(Scope *scope) {
  Model model = generate_mixture(scope, &(Random){1}, 24, 1500);
  size_t size;
  const char *bytes = model_aiger(scope, &model, &size);
  simresub_netlist *netlist;
  assert_int_equal(simresub_parse("in", bytes, size, &netlist, NULL), SIMRESUB_OK);
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  static const char *const settings[][2] = {
      {"preset", "high"}, {"time-limit", "10"}, {"threads", "1"}, {"verify", "true"}};
  for (size_t i = 0; i < COUNT_OF(settings); i++)
    assert_int_equal(simresub_options_set(options, settings[i][0], settings[i][1], NULL), 0);
  Seen seen = {.size = simresub_and_count(netlist)};
  simresub_options_watch(options, watch, &seen);

  ticks_replace_clock(scope, 1000000);
  simresub_report *report;
  assert_int_equal(simresub_optimize(netlist, options, &report, NULL), SIMRESUB_OK);
  assert_string_equal(simresub_report_text(report, "stopped"), "time_limit");
  assert_in_range(seen.calls, 100, 200); // up to 20 a second
  assert_true(seen.searched > 0.95 * SHARE_BEFORE_CHECK && seen.searched <= SHARE_BEFORE_CHECK);
  assert_true(seen.done > SHARE_BEFORE_CHECK);
  assert_true(seen.falls > 2 && seen.size == simresub_and_count(netlist));
  simresub_report_free(report);
  simresub_options_free(options);
  simresub_netlist_free(netlist);
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(the_share_follows_the_clock_and_the_size_falls)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
