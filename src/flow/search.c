#include "flow/search.h"

#include "flow/collapse.h"
#include "flow/rewire.h"
#include "flow/whole.h"

// A cycle of passes has stalled if it saves no more than one gate in STALL_SCALE. Without a time
// limit, that ends the search.
enum { CYCLE_PASSES = 8, STALL_SCALE = 300 };
// Where that ends a stall, the depth may grow by one level in this many.
enum { DEPTH_GROWTH = 2 };
// The moves per gate in a round of a contest for the whole function, unless the clock sets them.
enum { CONTEST_SWEEPS = 600 };
enum { COLLAPSES_PER_REWIRE = 2 }; // passes, in the same time
static const double PASS_SHARE = 0.3;

typedef struct {
  Schedule *schedule;
  // Rewiring and collapsing are each expected to save what they last did, and a little more for
  // having waited.
  uint64_t expected[2];
} Search;

static void rewire(Optimizer *optimizer, const void *settings) {
  rewire_region(optimizer, settings);
}
static void collapse(Optimizer *optimizer, const void *nothing) {
  (void)nothing;
  collapse_region(optimizer);
}

// Returns false if it has stalled.
static bool run_cycle(Search *search) {
  Schedule *schedule = search->schedule;
  uint64_t saved = 0;
  for (int i = 0; i < CYCLE_PASSES && schedule_may_go_on(schedule); i++) {
    bool collapses = search->expected[1] > search->expected[0];
    Recipe recipe = collapses ? (Recipe){.count = 0} : recipe_restructure(schedule->settings);
    RoundPlan plan = schedule_plan(schedule, &recipe);
    plan.gates.work = collapses ? collapse : rewire;
    plan.gates.argument = schedule->settings;
    plan.tries = schedule_tries(schedule, schedule_gates(schedule) / plan.region_size + 1);
    uint32_t gain = schedule_gates(schedule);
    gain -= (uint32_t)schedule_pass(schedule, "search", plan, PASS_SHARE);
    saved += gain;
    search->expected[collapses] = (uint64_t)gain * (collapses ? COLLAPSES_PER_REWIRE : 1);
    search->expected[!collapses]++;
  }
  schedule_sweep(schedule);
  return saved * STALL_SCALE > schedule_gates(schedule);
}

// A random walk takes all the depth that it may, whether that saves gates or not. So the higher
// limit is put on trial for one cycle. Returns whether it stays.
static bool try_deeper(Search *search) {
  Schedule *schedule = search->schedule;
  uint32_t limit = schedule->depth_limit, deeper = schedule_grown_limit(schedule, DEPTH_GROWTH);
  if (deeper <= limit || !schedule_may_go_on(schedule))
    return false;
  Checkpoint before = {0};
  checkpoint_take(schedule, &before);
  schedule->depth_limit = deeper;
  schedule->is_tentative = true;
  bool pays = run_cycle(search);
  schedule->is_tentative = false;
  if (!pays) {
    schedule->depth_limit = limit;
    if (schedule_depth(schedule) > limit)
      checkpoint_return(schedule, &before);
  }
  checkpoint_drop(schedule, &before);
  schedule_show_size(schedule);
  return pays;
}

static void run_cycles(Schedule *schedule) {
  Search search = {schedule, {NODE_LIMIT, NODE_LIMIT}};
  for (uint64_t stalls = 0, next_trial = 1;
       schedule_gates(schedule) && schedule_may_go_on(schedule);) {
    if (run_cycle(&search))
      continue;
    if (++stalls == next_trial) {
      next_trial *= 2;
      if (try_deeper(&search))
        continue;
    }
    if (!schedule_follows_clock(schedule))
      return;
  }
}

// Other starts are often deeper than the input, so the contest has the higher limit from the
// outset.
static void hold_contest(Schedule *schedule) {
  const Settings *settings = schedule->settings;
  WholePlan plan = {
      .depth_limit = max_u32(schedule->depth_limit, schedule_grown_limit(schedule, DEPTH_GROWTH)),
      .dont_cares = schedule->run->dont_cares,
      .most_rounds = (uint32_t)settings->passes - schedule->passes,
      .sweeps = schedule_follows_clock(schedule) ? 0 : CONTEST_SWEEPS};
  uint32_t passes = search_whole(schedule, &plan);
  schedule->passes += passes;
  schedule->run->passes += passes;
  schedule->depth_limit = max_u32(schedule->depth_limit, schedule_depth(schedule));
}

void search_gates(Schedule *schedule) {
  if (control_stopped(schedule->run->control))
    return;
  if (schedule->run->two_level && settings_free_depth(schedule->settings))
    schedule->depth_limit = NO_DEADLINE;
  Checkpoint before = {0};
  checkpoint_take(schedule, &before);
  if (whole_is_possible(schedule->design.circuit) && schedule_may_go_on(schedule))
    hold_contest(schedule);
  run_cycles(schedule);
  if (checkpoint_is_only_shallower(schedule, &before))
    checkpoint_return(schedule, &before);
  checkpoint_drop(schedule, &before);
}
