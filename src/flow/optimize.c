#include "flow/optimize.h"

#include "flow/dont_cares.h"
#include "flow/search.h"
#include "flow/shallow.h"
#include "record/transcript.h"

// Pass number n is followed by another only if it saved n times the strictness in gates for this
// much work. So passes that can skip most roots go on for longer.
enum { GAIN_SCALE = 400 };
// The parts of the time limit that the search leaves for winning depth back, or for mapping.
enum { RECOVERY_ONE_IN = 50, MAPPING_ONE_IN = 2 };
// Unless depth is to be preserved, it may grow by one level in this many.
enum { DEPTH_GROWTH = 10 };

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
  for (uint64_t number = 0; schedule_may_go_on(schedule); number++) {
    bool restless = schedule->settings->preset >= PRESET_DEFAULT;
    uint64_t demand = number * strictness(schedule);
    later.least_yield = restless ? (uint32_t)demand : 0;
    RoundPlan plan = schedule_plan(schedule, number ? &later : &first);
    if (restless)
      plan.region_size = rounds_halving_size(schedule->rounds, plan.region_size);
    uint64_t roots = schedule->run->stats.phases[PHASE_RESUB].roots;
    uint64_t saved = schedule_pass(schedule, "optimize", &plan);
    if (number && saved * GAIN_SCALE <=
                      demand * recipe_work(&schedule->run->stats, roots, schedule_gates(schedule)))
      return;
  }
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
  Recipe recipe =
      settings->preset == PRESET_FAST ? recipe_fast(settings) : recipe_restructure(settings);
  iterate(schedule, recipe, recipe);
  if (settings->preset == PRESET_FAST)
    return;
  design_mark_all(schedule->rounds->design); // Beside the steps above, a second look costs little.
  iterate(schedule, recipe, recipe);
}

static void run_preset(Schedule *schedule, bool has_patterns) {
  const Settings *settings = schedule->settings;
  if (settings->preset == PRESET_PAPER) {
    // Borders hide divisors. The sweep brings back those that matter most: the equal ones.
    if (schedule_gates(schedule) > settings->region_size && settings->refine)
      schedule_sweep(schedule);
    iterate(schedule, recipe_paper(settings, schedule_gates(schedule), !has_patterns),
            recipe_paper(settings, schedule_gates(schedule), false));
  } else if (settings->preset == PRESET_FAST) {
    iterate(schedule, recipe_fast(settings), recipe_fast(settings));
  } else {
    schedule->depth_limit = schedule_grown_limit(schedule, DEPTH_GROWTH);
    schedule_sweep(schedule);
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
  if (!settings_time_gates(settings))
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
                       .first_depth = circuit_depth(work, circuit),
                       .depth_limit = NO_DEADLINE,
                       .more_to_come = crew->carry,
                       // The mapper takes a shallow structure as one choice among others.
                       .tentative = crew->carry && settings->objective == OBJECTIVE_DELAY};

  if (settings->preserve_depth)
    schedule.depth_limit = schedule.first_depth;
  else if (settings_time_gates(settings))
    schedule.depth_limit = max_u32(schedule.first_depth, bound_of(settings));
  if (settings_last_until_time_limit(settings))
    control_follow_clock(run->control);
  schedule_show_size(&schedule);
  uint32_t used_gates = schedule_gates(&schedule), slot = transcript_hold(run->transcript);
  run_preset(&schedule, !crew->sources.random_room);
  // Recovery may fail, but depth that has saved nothing at all is simple to get back.
  if (!schedule.more_to_come && schedule_gates(&schedule) == used_gates &&
      schedule_depth(&schedule) > schedule.first_depth) {
    schedule.rounds->design = design_adopt(work, circuit);
    transcript_return(run->transcript, slot);
  }
  transcript_let_go(run->transcript, slot);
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
