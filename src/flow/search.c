#include "flow/search.h"

#include "flow/collapse.h"
#include "flow/rewire.h"
#include "flow/whole.h"
#include "region/checkpoint.h"

// A cycle of passes has stalled if it saves no more than one gate in STALL_SCALE. Without a time
// limit, that ends the search.
enum { CYCLE_PASSES = 8, STALL_SCALE = 300 };
// Where that ends a stall, the depth may grow by one level in this many.
enum { DEPTH_GROWTH = 2 };
// The moves per gate in a round of a contest for the whole function, unless the clock sets them.
enum { CONTEST_SWEEPS = 600 };
enum { COLLAPSES_PER_REWIRE = 2 }; // passes, in the same time

typedef struct {
  Schedule *schedule;
  // Rewiring and collapsing are each expected to save what they last did, and a little more for
  // having waited.
  uint64_t hopes[2];
} Search;

static void rewire(Workshop *shop, const void *settings) {
  rewire_region(shop, settings);
}
static void collapse(Workshop *shop, const void *nothing) {
  (void)nothing;
  collapse_region(shop);
}

// Independent tries give the threads work where regions are few. Their number may follow the
// threads' only when nothing but the clock ends the search, as the result then varies anyway.
static uint32_t count_tries(const Schedule *schedule, uint32_t region_size) {
  uint32_t jobs = settings_last_until_time_limit(schedule->settings)
                      ? workers_available(schedule->crew->workers)
                      : 2;
  return max_u32(jobs / (schedule_gates(schedule) / region_size + 1), 1);
}

// Returns false if it has stalled.
static bool run_cycle(Search *search) {
  Schedule *schedule = search->schedule;
  uint64_t saved = 0;
  for (int i = 0; i < CYCLE_PASSES && schedule_may_go_on(schedule); i++) {
    bool collapses = search->hopes[1] > search->hopes[0];
    Recipe recipe = collapses ? (Recipe){.count = 0} : recipe_restructure(schedule->settings);
    RoundPlan plan = schedule_plan(schedule, &recipe);
    plan.work = collapses ? collapse : rewire;
    plan.argument = schedule->settings;
    plan.tries = count_tries(schedule, plan.region_size);
    uint32_t gain = schedule_pass(schedule, "search", &plan);
    saved += gain;
    search->hopes[collapses] = (uint64_t)gain * (collapses ? COLLAPSES_PER_REWIRE : 1);
    search->hopes[!collapses]++;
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
  checkpoint_take(&before, schedule->rounds);
  schedule->depth_limit = deeper;
  schedule->tentative = true;
  bool pays = run_cycle(search);
  schedule->tentative = false;
  if (!pays) {
    schedule->depth_limit = limit;
    if (schedule_depth(schedule) > limit)
      checkpoint_return(&before, schedule->rounds, PHASE_BALANCE);
  }
  checkpoint_drop(&before);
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
    if (!settings_last_until_time_limit(schedule->settings))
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
      .sweeps = settings_last_until_time_limit(settings) ? 0 : CONTEST_SWEEPS};
  uint32_t passes = search_whole(schedule->rounds, &plan);
  schedule->passes += passes;
  schedule->run->passes += passes;
  schedule->depth_limit = max_u32(schedule->depth_limit, schedule_depth(schedule));
}

static void search_or_keep(Schedule *schedule) {
  Checkpoint before = {0};
  checkpoint_take(&before, schedule->rounds);
  if (whole_is_possible(schedule->rounds) && schedule_may_go_on(schedule))
    hold_contest(schedule);
  run_cycles(schedule);
  if (schedule_gates(schedule) >= before.gates && schedule_depth(schedule) > before.depth)
    checkpoint_return(&before, schedule->rounds, PHASE_BALANCE);
  checkpoint_drop(&before);
}

bool search_and_leave_time(Schedule *schedule, uint32_t one_in) {
  Control *control = schedule->run->control;
  uint64_t reserve = control->deadline ? (control->deadline - control->start) / one_in : 0;
  if (control_stopped(control))
    return false;
  control->deadline -= reserve;
  if (schedule->run->two_level && settings_free_depth(schedule->settings))
    schedule->depth_limit = NO_DEADLINE;
  search_or_keep(schedule);
  control->deadline += reserve;
  if (control->stop != STOP_TIME_LIMIT)
    return false;
  control->stop = STOP_NONE;
  return true;
}
