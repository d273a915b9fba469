#include "flow/optimize.h"

#include "flow/collapse.h"
#include "flow/dont_cares.h"
#include "flow/presets.h"
#include "flow/rewire.h"
#include "flow/shallow.h"
#include "flow/whole.h"
#include "region/rounds.h"

// Pass number n is followed by another only if it saved n times the strictness in gates for this
// much work. So passes that can skip most roots go on for longer.
enum { GAIN_SCALE = 400 };
// Without a time limit, the search ends after this many passes that together saved less than one
// gate in SEARCH_GAIN_SCALE.
enum { SEARCH_PATIENCE = 8, SEARCH_GAIN_SCALE = 300 };
// The moves per gate in a round of a contest for the whole function, unless the clock sets them.
enum { CONTEST_SWEEPS = 600 };
enum { COLLAPSES_PER_REWIRE = 2 }; // passes, in the same time
// The parts of the time limit that the search leaves for winning depth back, or for mapping.
enum { RECOVERY_ONE_IN = 50, MAPPING_ONE_IN = 2 };
// Unless depth is to be preserved, it may grow by one level in this many.
enum { DEPTH_GROWTH = 10, SEARCH_DEPTH_GROWTH = 2 };

typedef struct {
  Rounds *rounds;
  Crew *crew;
  Run *run;
  const Settings *settings;
  uint32_t first_gates, first_depth, depth_limit;
  uint32_t passes;
  bool more_to_come; // whether the crew has other rounds to run afterwards
} Schedule;

static uint32_t gates_now(const Schedule *schedule) {
  return circuit_gate_count(schedule->rounds->design.circuit);
}

static bool may_go_on(const Schedule *schedule) {
  return schedule->passes < schedule->settings->passes && !control_stopped(schedule->run->control);
}

static void allow_growth(Schedule *schedule, uint32_t one_in) {
  if (!schedule->settings->preserve_depth && !settings_time_gates(schedule->settings))
    schedule->depth_limit =
        min_u32(schedule->first_depth + max_u32(schedule->first_depth / one_in, 1), NO_DEADLINE);
}

static void follow_recipe(Workshop *shop, const void *recipe) {
  recipe_run(shop, recipe);
}
static void rewire(Workshop *shop, const void *settings) {
  rewire_region(shop, settings);
}
static void collapse(Workshop *shop, const void *nothing) {
  (void)nothing;
  collapse_region(shop);
}

static RoundPlan plan_for(const Schedule *schedule, const Recipe *recipe) {
  return (RoundPlan){.region_size = (uint32_t)schedule->settings->region_size,
                     .context = recipe->context,
                     .depth_limit = schedule->depth_limit,
                     .tries = 1,
                     .simulated = recipe_needs_signatures(recipe),
                     .work = follow_recipe,
                     .argument = recipe};
}

// Guesses, for the progress report, at the part of the remaining time that a round takes.
static const double SWEEP_SHARE = 0.2, PASS_SHARE = 0.3;

static void run_round(Schedule *schedule, const char *stage, const RoundPlan *plan, double share) {
  Control *control = schedule->run->control;
  double part = control_enter(control, share);
  rounds_run(schedule->rounds, stage, plan);
  control_leave(control, part);
  control_best(control, gates_now(schedule), "gates");
}

static bool lasts_until_time_limit(const Settings *settings) {
  return settings->preset == PRESET_HIGH && settings->time_limit &&
         settings->passes == option_row(OPTION_passes)->most;
}

static void sweep_netlist(Schedule *schedule) {
  if (control_stopped(schedule->run->control))
    return;
  Recipe recipe = recipe_sweep(schedule->settings);
  Control *control = schedule->run->control;
  schedule->crew->carry = true;
  double part = control_enter(control, SWEEP_SHARE);
  rounds_sweep(schedule->rounds, recipe.steps);
  control_leave(control, part);
  control_best(control, gates_now(schedule), "gates");
}

// Returns the number of gates saved.
static uint32_t run_pass(Schedule *schedule, const char *stage, const RoundPlan *plan) {
  uint32_t before = gates_now(schedule);
  bool last = ++schedule->passes >= schedule->settings->passes;
  schedule->run->passes++;
  schedule->crew->carry = !last || schedule->more_to_come;
  run_round(schedule, stage, plan, last ? 1 : PASS_SHARE);
  return before - gates_now(schedule);
}

// Borders hide gains until a later pass moves them, so a netlist with many gets more passes. So
// does one whose passes take no longer than starting the program.
static uint32_t strictness(const Schedule *schedule) {
  enum { FEW_REGIONS = 4 };
  if (schedule->first_gates <= ONE_THREAD_GATES)
    return 1;
  return schedule->first_gates > FEW_REGIONS * schedule->settings->region_size ? 2 : 3;
}

// The first pass follows one recipe and the others another, for as long as they pay.
static void iterate(Schedule *schedule, Recipe first, Recipe later) {
  for (uint64_t number = 0; may_go_on(schedule); number++) {
    bool restless = schedule->settings->preset >= PRESET_DEFAULT;
    uint64_t demand = number * strictness(schedule);
    later.least_yield = restless ? (uint32_t)demand : 0;
    RoundPlan plan = plan_for(schedule, number ? &later : &first);
    if (restless)
      plan.region_size = rounds_halving_size(schedule->rounds, plan.region_size);
    uint64_t roots = schedule->run->stats.phases[PHASE_RESUB].roots;
    uint64_t saved = run_pass(schedule, "optimize", &plan);
    if (number && saved * GAIN_SCALE <=
                      demand * recipe_work(&schedule->run->stats, roots, gates_now(schedule)))
      return;
  }
}

// Independent tries give the threads work where regions are few. Their number may follow the
// threads' only when nothing but the clock ends the search, as the result then varies anyway.
static uint32_t count_tries(const Schedule *schedule, uint32_t region_size, bool until_time_limit) {
  uint32_t jobs = until_time_limit ? workers_available(schedule->crew->workers) : 2;
  return max_u32(jobs / (gates_now(schedule) / region_size + 1), 1);
}

static void search(Schedule *schedule) {
  const Settings *settings = schedule->settings;
  bool until_time_limit = lasts_until_time_limit(settings);
  Recipe recipe = recipe_restructure(settings);
  RoundPlan plans[] = {plan_for(schedule, &recipe), plan_for(schedule, &(Recipe){.count = 0})};
  plans[0].work = rewire;
  plans[1].work = collapse;
  plans[0].argument = plans[1].argument = settings;
  // Each kind of pass is expected to save what it last did, and a little more for having waited.
  uint64_t hopes[] = {NODE_LIMIT, NODE_LIMIT};
  for (bool pays = true; pays && gates_now(schedule) && may_go_on(schedule);) {
    uint64_t saved = 0;
    for (int i = 0; i < SEARCH_PATIENCE && may_go_on(schedule); i++) {
      bool second = hopes[1] > hopes[0];
      RoundPlan *plan = &plans[second];
      plan->tries = count_tries(schedule, plan->region_size, until_time_limit);
      uint32_t gain = run_pass(schedule, "search", plan);
      saved += gain;
      hopes[second] = (uint64_t)gain * (second ? COLLAPSES_PER_REWIRE : 1);
      hopes[!second]++;
    }
    sweep_netlist(schedule);
    pays = until_time_limit || saved * SEARCH_GAIN_SCALE > gates_now(schedule);
  }
}

static void count_passes(Schedule *schedule, uint32_t passes) {
  schedule->passes += passes;
  schedule->run->passes += passes;
}

static void search_high(Schedule *schedule) {
  const Settings *settings = schedule->settings;
  allow_growth(schedule, SEARCH_DEPTH_GROWTH);
  if (schedule->run->two_level && !settings->preserve_depth && !settings_time_gates(settings))
    schedule->depth_limit = NO_DEADLINE;
  if (whole_is_possible(schedule->rounds) && may_go_on(schedule)) {
    WholePlan plan = {.depth_limit = schedule->depth_limit,
                      .dont_cares = schedule->run->dont_cares,
                      .most_rounds = (uint32_t)settings->passes - schedule->passes,
                      .sweeps = lasts_until_time_limit(settings) ? 0 : CONTEST_SWEEPS};
    count_passes(schedule, search_whole(schedule->rounds, &plan));
  }
  search(schedule);
}

// The search ends before the time limit by one part in `one_in` of it. Returns whether that is what
// stopped it; the run then goes on.
static bool search_and_leave_time(Schedule *schedule, uint32_t one_in) {
  Control *control = schedule->run->control;
  uint64_t reserve = control->deadline ? (control->deadline - control->start) / one_in : 0;
  if (control_stopped(control))
    return false;
  control->deadline -= reserve;
  search_high(schedule);
  control->deadline += reserve;
  if (control->stop != STOP_TIME_LIMIT)
    return false;
  control->stop = STOP_NONE;
  return true;
}

// 0 for as shallow as can be.
static uint32_t bound_of(const Settings *settings) {
  return (uint32_t)(settings->max_delay / MILLIONTHS);
}

static void meet_bound(Schedule *schedule) {
  const Settings *settings = schedule->settings;
  uint32_t bound = bound_of(settings);
  if (bound && bound >= schedule->first_depth)
    return;
  schedule->depth_limit = max_u32(cut_depth(schedule->rounds, settings, bound), bound);
  if (settings->preset == PRESET_FAST)
    iterate(schedule, recipe_fast(settings), recipe_fast(settings));
  else
    iterate(schedule, recipe_restructure(settings), recipe_restructure(settings));
}

// Whether to win back the depth that saved nothing. On a large netlist, that is too slow for
// `fast`.
static bool minds_depth(const Schedule *schedule) {
  const Settings *settings = schedule->settings;
  return settings->preset >= PRESET_DEFAULT ||
         (settings->preset == PRESET_FAST && schedule->first_gates <= settings->region_size);
}

static void run_preset(Schedule *schedule, bool has_patterns) {
  const Settings *settings = schedule->settings;
  if (settings->preset == PRESET_PAPER) {
    // Borders hide divisors. The sweep brings back those that matter most: the equal ones.
    if (gates_now(schedule) > settings->region_size && settings->refine)
      sweep_netlist(schedule);
    iterate(schedule, recipe_paper(settings, gates_now(schedule), !has_patterns),
            recipe_paper(settings, gates_now(schedule), false));
  } else if (settings->preset == PRESET_FAST) {
    iterate(schedule, recipe_fast(settings), recipe_fast(settings));
  } else {
    allow_growth(schedule, DEPTH_GROWTH);
    sweep_netlist(schedule);
    // Shrinking first would bury shallow structures, so for the least depth it comes afterwards.
    if (settings->objective != OBJECTIVE_DELAY || settings->max_delay)
      iterate(schedule, recipe_shrink(settings), recipe_restructure(settings));
  }
  if (schedule->run->dont_cares)
    use_dont_cares(schedule->rounds, settings, schedule->run->dont_cares, schedule->depth_limit);
  if (settings_time_gates(settings))
    meet_bound(schedule);
  bool timed_out =
      settings->preset == PRESET_HIGH &&
      search_and_leave_time(schedule, schedule->more_to_come ? MAPPING_ONE_IN : RECOVERY_ONE_IN);
  if (schedule->more_to_come)
    return;
  if (!settings_time_gates(settings) && minds_depth(schedule))
    recover_depth(schedule->rounds, settings, schedule->first_depth);
  if (timed_out && !control_stopped(schedule->run->control))
    schedule->run->control->stop = STOP_TIME_LIMIT;
}

Circuit *optimize_with(Scope *scope, Crew *crew, const Circuit *circuit, const Settings *settings) {
  Scope *work = scope_child(scope);
  Run *run = crew->run;
  Schedule schedule = {.rounds = rounds_new(work, crew, circuit),
                       .crew = crew,
                       .run = run,
                       .settings = settings,
                       .first_gates = circuit_gate_count(circuit),
                       .depth_limit = NO_DEADLINE,
                       .more_to_come = crew->carry};
  bool timed = settings_time_gates(settings);
  if (settings->preserve_depth || timed || minds_depth(&schedule))
    schedule.first_depth = circuit_depth(work, circuit);
  if (settings->preserve_depth)
    schedule.depth_limit = schedule.first_depth;
  else if (timed)
    schedule.depth_limit = max_u32(schedule.first_depth, bound_of(settings));
  if (lasts_until_time_limit(settings))
    control_follow_clock(run->control);
  control_best(run->control, gates_now(&schedule), "gates");
  run_preset(&schedule, !crew->sources.random_room);
  crew->carry = schedule.more_to_come;
  Circuit *result = schedule.rounds->design.circuit;
  scope_move(result->scope, scope);
  scope_release(work);
  return result;
}

Circuit *optimize_circuit(Scope *scope, Run *run, const Circuit *circuit, const Patterns *given,
                          Patterns **saved) {
  Scope *work = scope_child(scope);
  Crew *crew = crew_new(work, run, circuit->inputs.count, given, saved != NULL);
  Circuit *result = optimize_with(work, crew, circuit, &run->settings);
  scope_move(result->scope, scope);
  if (saved) {
    *saved = crew->saved;
    scope_move(crew->saved->scope, scope);
  }
  scope_release(work);
  return result;
}
