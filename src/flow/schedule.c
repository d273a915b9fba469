#include "flow/schedule.h"

// Guesses, for the progress report, at the part of the remaining time that a round takes.
static const double SWEEP_SHARE = 0.2, PASS_SHARE = 0.3;

bool schedule_may_go_on(const Schedule *schedule) {
  return schedule->passes < schedule->settings->passes && !control_stopped(schedule->run->control);
}

uint32_t schedule_grown_limit(const Schedule *schedule, uint32_t one_in) {
  uint32_t depth = schedule->first_depth;
  return settings_free_depth(schedule->settings)
             ? min_u32(depth + max_u32(depth / one_in, 1), NO_DEADLINE)
             : schedule->depth_limit;
}

void schedule_show_size(const Schedule *schedule) {
  if (!schedule->tentative)
    control_best(schedule->run->control, schedule_gates(schedule), "gates");
}

RoundPlan schedule_plan(const Schedule *schedule, const Recipe *recipe) {
  return recipe_plan(recipe, (uint64_t)schedule->settings->region_size, schedule->depth_limit);
}

uint32_t schedule_pass(Schedule *schedule, const char *stage, const RoundPlan *plan) {
  Control *control = schedule->run->control;
  uint32_t before = schedule_gates(schedule);
  bool last = ++schedule->passes >= schedule->settings->passes;
  schedule->run->passes++;
  schedule->crew->carry = !last || schedule->more_to_come;
  double part = control_enter(control, last ? 1 : PASS_SHARE);
  rounds_run(schedule->rounds, stage, plan);
  control_leave(control, part);
  schedule_show_size(schedule);
  return before - schedule_gates(schedule);
}

void schedule_sweep(Schedule *schedule) {
  Control *control = schedule->run->control;
  if (control_stopped(control))
    return;
  Recipe recipe = recipe_sweep(schedule->settings);
  schedule->crew->carry = true;
  double part = control_enter(control, SWEEP_SHARE);
  rounds_sweep(schedule->rounds, recipe.steps);
  control_leave(control, part);
  schedule_show_size(schedule);
}
