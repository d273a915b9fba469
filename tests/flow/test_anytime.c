// More time never gives a worse result, and neither does a slower preset. The clock counts its
// readings, so that a limit stops a run at the same point on every machine.
#include "flow/map.h"
#include "flow/optimize.h"
#include "netlist/mapping_logic.h"
#include "support/files.h"
#include "support/graphs.h"
#include "support/mappings.h"
#include "support/runs.h"
#include "support/ticks.h"

#include <stdio.h>

enum { TICK = 100000 }; // nanoseconds; a limit is at least ten of them

typedef struct {
  const char *options;
  const CellLibrary *library;
  bool is_timed;
} Goal;

typedef struct {
  Cost cost;
  uint64_t milliseconds;
  bool was_stopped;
} Outcome;

// Stops at the limit, or else after so many polls; 0 for neither.
static Outcome run_once(Scope *parent, const Circuit *circuit, const Goal *goal, const char *preset,
                        uint64_t milliseconds, uint32_t polls) {
  Scope *scope = scope_child(parent);
  Run *run = run_for(scope, FOR_OPTIMIZE, "%s region-size 100 preset %s time-limit %f",
                     goal->options, preset, (double)milliseconds / MILLISECONDS_PER_SECOND);
  if (polls)
    cancel_after(scope, run, polls);
  run->library = goal->library;
  Outcome outcome;
  const Circuit *result;
  if (run->library || run->settings.lut) {
    const Mapping *mapping =
        optimize_mapped(scope, run, circuit, NULL, netlist_new(scope), FORMAT_UNKNOWN, NULL, NULL);
    outcome.cost = mapping_cost(scope, mapping);
    result = mapping_logic(scope, mapping);
  } else {
    result = optimize_circuit(scope, run, circuit, NULL, NULL);
    outcome.cost = (Cost){circuit_gate_count(result), circuit_depth(scope, result)};
  }
  outcome.milliseconds = (clock_nanoseconds() - run->control->start) * MILLISECONDS_PER_SECOND /
                         NANOSECONDS_PER_SECOND;
  outcome.was_stopped = run->control->stop != STOP_NONE;
  assert_true(circuits_agree(scope, circuit, result));
  scope_release(scope);
  return outcome;
}

static void assert_no_worse(const Goal *goal, Outcome later, Outcome earlier) {
  if (!goal->is_timed || later.cost.delay >= earlier.cost.delay)
    assert_in_range(later.cost.area, 0, earlier.cost.area);
}

static void check_goal(Scope *scope, const Circuit *circuit, const Goal *goal) {
  Outcome fast = run_once(scope, circuit, goal, "fast", 0, 0);
  Outcome usual = run_once(scope, circuit, goal, "default", 0, 0), last = fast;
  assert_no_worse(goal, usual, fast);
  for (uint64_t limit = 2 * fast.milliseconds; limit < 3 * usual.milliseconds;
       limit += limit * 2 / 3) {
    Outcome high = run_once(scope, circuit, goal, "high", limit, 0);
    assert_true(high.was_stopped);
    assert_in_range(high.milliseconds, 0, limit + limit / 4);
    assert_no_worse(goal, high, last);
    if (limit >= 2 * usual.milliseconds)
      assert_no_worse(goal, high, usual);
    last = high;
  }
  last = run_once(scope, circuit, goal, "default", 0, 1);
  for (uint32_t polls = 20; last.was_stopped; polls *= 3) {
    Outcome cancelled = run_once(scope, circuit, goal, "default", 0, polls);
    assert_no_worse(goal, cancelled, last);
    last = cancelled;
  }
}

static void check_goals(Scope *scope, const char *kind, const CellLibrary *library) {
  ticks_replace_clock(scope, TICK);
  const Circuit *circuit = random_circuit(scope, &(Random){7}, 14, 500);
  for (int is_timed = 0; is_timed < 2; is_timed++) {
    char options[BUFSIZ];
    (void)snprintf(options, sizeof options, "%s objective %s", kind, is_timed ? "delay" : "area");
    check_goal(scope, circuit, &(Goal){options, library, is_timed});
  }
}

static void gates_only_get_better(Scope *scope) {
  check_goals(scope, "", NULL);
}

static void tables_only_get_better(Scope *scope) {
  check_goals(scope, "lut 4", NULL);
}

static void cells_only_get_better(Scope *scope) {
  check_goals(scope, "", small_cells(scope)->library);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(gates_only_get_better),
      SCOPED_TEST(tables_only_get_better),
      SCOPED_TEST(cells_only_get_better),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
