#include "flow/schedule.h"

static const double SWEEP_SHARE = 0.2;

Cost schedule_mapping_cost(const Schedule *schedule, const Mapping *mapping) {
  const Driver *driver = schedule->driver;
  return mapping_timed_cost(driver->scope, &driver->target->model, mapping, schedule->run->ports);
}

bool schedule_may_go_on(const Schedule *schedule) {
  return schedule->passes < schedule->settings->passes &&
         (schedule->design.circuit || schedule_gates(schedule)) &&
         !control_stopped(schedule->run->control);
}

bool schedule_follows_clock(const Schedule *schedule) {
  return schedule->preset->searches && schedule->settings->time_limit &&
         schedule->settings->passes == option_row(OPTION_passes)->most;
}

void schedule_reserve_time(const Schedule *schedule, uint32_t one_in) {
  Control *control = schedule->run->control;
  control_reserve(control, one_in && control->deadline
                               ? (control->deadline - control->start) / one_in
                               : schedule->finishing_time);
}

// Independent tries give the threads work where regions are few. Their number may follow the
// threads' only when nothing but the clock ends the search, as the result then varies anyway.
uint32_t schedule_tries(const Schedule *schedule, uint32_t regions) {
  uint32_t jobs =
      schedule_follows_clock(schedule) ? workers_available(schedule->driver->workers) : 2;
  return max_u32(jobs / regions, 1);
}

uint32_t schedule_halving_size(const Schedule *schedule, uint32_t most) {
  return min_u32(most, max_u32((schedule_gates(schedule) + 1) / 2, ONE_THREAD_GATES));
}

uint32_t schedule_grown_limit(const Schedule *schedule, uint32_t one_in) {
  uint32_t depth = schedule->first_depth;
  return one_in && settings_free_depth(schedule->settings)
             ? min_u32(depth + max_u32(depth / one_in, 1), NO_DEADLINE)
             : schedule->depth_limit;
}

int64_t schedule_show_size(const Schedule *schedule) {
  const Mapping *mapping = schedule->design.mapping;
  int64_t size = mapping ? schedule_mapping_cost(schedule, mapping).area : schedule_gates(schedule);
  if (!schedule->is_tentative && !(schedule->quick.copy.circuit && schedule->quick.gates < size))
    control_best(schedule->run->control, (double)size / (mapping ? COST_UNIT : 1),
                 !mapping                                         ? "gates"
                 : mapping->library || schedule->run->lut_library ? "area"
                                                                  : "tables");
  return size;
}

RoundPlan schedule_plan(const Schedule *schedule, const Recipe *recipe) {
  return recipe_plan(recipe, (uint64_t)schedule->settings->region_size, schedule->depth_limit);
}

void schedule_round(Schedule *schedule, const char *stage, RoundPlan plan, double share) {
  plan.gates.limits.ports = schedule->ports;
  double part = control_enter(schedule->run->control, share);
  round_run(schedule->driver, &schedule->design, schedule->rounds++, stage, &plan);
  control_leave(schedule->run->control, part);
}

int64_t schedule_pass(Schedule *schedule, const char *stage, RoundPlan plan, double share) {
  bool is_last = ++schedule->passes >= schedule->settings->passes;
  schedule->run->passes++;
  plan.is_last = is_last && !schedule->feeds_mapper;
  plan.mapped.deadline = schedule->deadline;
  schedule_round(schedule, stage, plan, is_last ? 1 : share);
  return schedule_show_size(schedule);
}

void schedule_sweep(Schedule *schedule) {
  Control *control = schedule->run->control;
  if (control_stopped(control))
    return;
  Recipe recipe = schedule->preset->sweep(schedule->settings);
  double part = control_enter(control, SWEEP_SHARE);
  round_sweep(schedule->driver, &schedule->design, schedule->rounds++, recipe.steps);
  control_leave(control, part);
  schedule_show_size(schedule);
}

void schedule_bridge(Schedule *schedule, Mapping *mapping) {
  if (mapping == schedule->design.mapping)
    return;
  certificate_bridge(schedule->run->certificate, design_network(schedule->design),
                     (Network){NULL, mapping});
  schedule_replace(schedule, (Design){.mapping = mapping});
}

void schedule_replace(Schedule *schedule, Design design) {
  scope_release(design_scope(schedule->design));
  schedule->design = design;
}

void schedule_adopt(Schedule *schedule, Mapping *mapping, Time bound) {
  if (schedule->design.mapping)
    mapping_release(schedule->design.mapping);
  schedule->design.mapping = mapping;
  const Driver *driver = schedule->driver;
  // Either way by the target's prices. A required time before 0 must not count as delay.
  Cost cost = schedule->run->ports
                  ? schedule_mapping_cost(schedule, mapping)
                  : mapping_price(driver->scope, &driver->target->model, mapping, &(Timing){0});
  schedule->deadline = max_i64(bound, cost.delay);
  schedule_show_size(schedule);
}

void checkpoint_drop(Schedule *schedule, Checkpoint *checkpoint) {
  if (checkpoint->copy.circuit || checkpoint->input)
    certificate_release(schedule->run->certificate, checkpoint->slot);
  if (checkpoint->copy.circuit)
    circuit_release(checkpoint->copy.circuit);
  checkpoint->input = checkpoint->copy.circuit = NULL;
}

void checkpoint_take(Schedule *schedule, Checkpoint *checkpoint) {
  checkpoint_drop(schedule, checkpoint);
  Design design = schedule->design;
  *checkpoint = (Checkpoint){
      design_arrange(schedule->driver->scope, design.circuit, design.todo, 0), NULL,
      design_gates(design), schedule_depth(schedule), certificate_hold(schedule->run->certificate)};
}

void checkpoint_return(Schedule *schedule, Checkpoint *checkpoint) {
  Run *run = schedule->run;
  run->stats.phases[PHASE_BALANCE].removed += (int64_t)schedule_gates(schedule) - checkpoint->gates;
  schedule_replace(schedule, checkpoint->input
                                 ? design_adopt(schedule->driver->scope, checkpoint->input)
                                 : checkpoint->copy);
  certificate_return(run->certificate, checkpoint->slot);
  certificate_release(run->certificate, checkpoint->slot);
  checkpoint->input = checkpoint->copy.circuit = NULL;
}

bool checkpoint_is_only_shallower(const Schedule *schedule, const Checkpoint *checkpoint) {
  return schedule_gates(schedule) >= checkpoint->gates &&
         schedule_depth(schedule) > checkpoint->depth;
}
