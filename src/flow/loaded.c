#include "flow/loaded.h"

#include "flow/map_first.h"
#include "flow/sizing.h"
#include "io/blif/blif.h"
#include "map/network/arrange.h"
#include "map/size/prices.h"
#include "map/size/ties.h"
#include "map/size/trees.h"
#include "netlist/loops.h"

// An input counts as finished, and so may not grow, unless first buffers cut its period by one part
// in this many.
enum { UNBUFFERED_LEAD = 10 };
// The mapper knows no fanouts, so it is first given this share of the time between flip-flops. If
// sizing then finds that too short or too long, the logic is covered again with a step more or
// less.
enum { BOUND_PER_CENT = 85, STEP_PER_CENT = 25, MOST_COVERINGS = 3 };
// Rounds under the mapper's fixed delays, before sizing. The second maps each region again, which
// gains both area and time.
enum { MAPPED_ROUNDS = 2 };
// The part of a time limit that mapping leaves for sizing.
enum { SIZING_ONE_IN = 2 };
// Doubling times, as shares of the period. A long one spreads the price of time over many paths,
// which finds the rough shape soon; a short one is exact.
static const float FIRST_DOUBLING = 0.03F, MIDDLE_DOUBLING = 0.015F, LAST_DOUBLING = 0.006F;
// Sweeps before a round of resubstitution under the timer, and after it. A run without rounds has
// only the quick ones. Adders cannot be taken back, so they wait until the slack is known.
enum { QUICK_SWEEPS = 4, FIRST_SWEEPS = 8, LAST_SWEEPS = 8, ADDER_SWEEP = 3 };
// From this size on, sweeps are most of a quick run. It does without the last, and so without about
// 3% of the period.
enum { LARGE_DESIGN = 1 << 17 };
// A design that misses the period by less than one part in NEAR_MISS gets further series of sweeps.
enum { NEAR_MISS = 8, CLOSING_SERIES = 3, CLOSING_SWEEPS = 5 };
// Without a time limit, the search ends after this many rounds that found nothing better, or at the
// latest after that many.
enum { SEARCH_PATIENCE = 4, MOST_SEARCH_ROUNDS = 24, HIGHEST_TEMPERATURE = 4 };

// A result as it will be written.
typedef struct {
  Mapping *mapping; // NULL while there is none
  Quality quality;  // measured only once there is another to compare it with
  bool is_measured;
  uint32_t slot; // of the certificate
} Result;

typedef struct {
  Schedule schedule;
  const Netlist *netlist;
  bool is_blif;
  const Sizes *sizes;
  SizingGoal goal;
  Time kept_period; // without margins, which no result may exceed; or 0
  Result best;
  uint32_t improvements; // how often that has been replaced
  // Of the design after its last sweeps: its period, and whether time has come to cost nothing.
  Time period;
  bool has_slack;
} LoadedRun;

static const Analysis *analyse_as_written(Scope *work, const LoadedRun *self,
                                          const LoadedModel *model, const Mapping *mapping) {
  Netlist view = *self->netlist;
  view.mapping = (Mapping *)mapping;
  netlist_cut_new_loops(work, self->netlist, &view);
  return analysis_new(work, model, blif_mapping_if(work, &view, self->is_blif));
}

static Quality measure(const LoadedRun *self, const Mapping *mapping) {
  Scope *work = scope_child(self->schedule.driver->scope);
  Quality quality = quality_of(analyse_as_written(work, self, self->sizes->model, mapping));
  scope_release(work);
  return quality;
}

static bool breaks_kept_period(const LoadedRun *self, const Mapping *mapping) {
  if (!self->kept_period)
    return false;
  Scope *work = scope_child(self->schedule.driver->scope);
  float period = analyse_as_written(work, self, self->schedule.run->loads, mapping)->period;
  scope_release(work);
  return loaded_time(period) > self->kept_period;
}

// Takes the mapping, which has the logic of `current`, the certificate's current circuit. Returns
// whether it is the best so far.
static bool offer(LoadedRun *self, const Mapping *current, Mapping *mapping) {
  Run *run = self->schedule.run;
  bool has_rival = self->best.mapping;
  if (has_rival && !self->best.is_measured)
    self->best.quality = measure(self, self->best.mapping);
  self->best.is_measured = true;
  Quality quality = has_rival ? measure(self, mapping) : (Quality){0};
  if (has_rival && (!quality_is_better(&self->goal, quality, self->best.quality) ||
                    breaks_kept_period(self, mapping))) {
    mapping_release(mapping);
    return false;
  }
  if (has_rival) {
    mapping_release(self->best.mapping);
    certificate_release(run->certificate, self->best.slot);
  }
  uint32_t before = certificate_hold(run->certificate);
  certificate_bridge(run->certificate, (Network){NULL, current}, (Network){NULL, mapping});
  self->best = (Result){mapping, quality, has_rival, certificate_hold(run->certificate)};
  certificate_return(run->certificate, before);
  certificate_release(run->certificate, before);
  self->improvements++;
  control_best(run->control, (double)mapping_cost(mapping->scope, mapping).area / COST_UNIT,
               "area");
  return true;
}

// BLIF has constants of its own.
static bool offer_design(LoadedRun *self) {
  Scope *scope = self->schedule.driver->scope;
  const Mapping *design = self->schedule.design.mapping;
  return offer(self, design,
               self->is_blif ? mapping_join_instances(scope, design)
                             : mapping_with_ties(scope, self->sizes->model, design));
}

static bool is_finished(const LoadedRun *self, const Mapping *start, Quality quality) {
  if (!mapping_has_all_tables(start))
    return true;
  const Driver *driver = self->schedule.driver;
  Mapping *buffered = mapping_with_trees(driver->scope, self->sizes, &driver->target->model, start);
  Time period = measure(self, buffered).period;
  mapping_release(buffered);
  return period >= quality.period - quality.period / UNBUFFERED_LEAD;
}

static SizingGoal goal_of(const LoadedRun *self, const Mapping *start) {
  const Settings *settings = self->schedule.settings;
  SizingGoal goal = {settings->max_delay ? settings->max_delay : NEVER, NEVER,
                     !settings->max_delay && settings->objective == OBJECTIVE_DELAY, self->is_blif};
  if (!start)
    return goal;
  Quality quality = measure(self, start);
  if (goal.wants_speed || settings->preserve_depth)
    goal.period = min_i64(goal.period, quality.period);
  if (goal.wants_speed && is_finished(self, start, quality))
    goal.area = quality.area;
  return goal;
}

// Gives the design the form that the sweeps want: the buffers that BLIF needs, and no tie cells.
static void prepare_design(LoadedRun *self) {
  Schedule *schedule = &self->schedule;
  Scope *scope = schedule->driver->scope, *work = scope_child(scope);
  Netlist view = *self->netlist;
  view.mapping = mapping_join_instances(work, schedule->design.mapping);
  const Mapping *written = blif_mapping_if(work, &view, self->is_blif);
  schedule_bridge(schedule, mapping_arrange(scope, mapping_without_ties(work, written), 0));
  scope_release(work);
}

// `share` is as for schedule_round. Returns whether the result is the best so far.
static bool sweep(LoadedRun *self, Sizing *sizing, Cooling cooling, double share) {
  Control *control = self->schedule.run->control;
  double part = control_enter(control, share);
  self->period = sizing_sweep(sizing, cooling).period;
  self->has_slack = sizing_has_slack(sizing);
  control_leave(control, part);
  return offer_design(self);
}

static void close_timing(LoadedRun *self, Sizing *sizing) {
  Time goal = self->goal.period, before = NEVER;
  for (int series = 0; series < CLOSING_SERIES && self->period > goal &&
                       self->period < min_i64(before, goal + goal / NEAR_MISS) &&
                       !control_stopped(self->schedule.run->control);
       series++) {
    before = self->period;
    sweep(self, sizing, (Cooling){CLOSING_SWEEPS, LAST_DOUBLING, LAST_DOUBLING, 0}, 0.1);
  }
}

// Makes a copy of the mapping, which is held in that slot, the design.
static void return_to(LoadedRun *self, const Mapping *mapping, uint32_t slot) {
  CertificateWriter *writer = self->schedule.run->certificate;
  Mapping *copy = mapping_arrange(self->schedule.driver->scope, mapping, 0);
  certificate_return(writer, slot);
  certificate_bridge(writer, (Network){NULL, mapping}, (Network){NULL, copy});
  schedule_replace(&self->schedule, (Design){.mapping = copy});
}

static void search(LoadedRun *self) {
  Schedule *schedule = &self->schedule;
  return_to(self, self->best.mapping, self->best.slot);
  prepare_design(self);
  Sizing sizing = sizing_new(schedule, self->sizes, self->goal);
  sizing_plant_trees(&sizing);
  sweep(self, &sizing, (Cooling){FIRST_SWEEPS, MIDDLE_DOUBLING, MIDDLE_DOUBLING, 0}, 0.1);
  for (uint32_t round = 0, failures = 0;
       schedule_may_go_on(schedule) && (schedule_follows_clock(schedule) ||
                                        (round < MOST_SEARCH_ROUNDS && failures < SEARCH_PATIENCE));
       round++) {
    sizing_resubstitute(&sizing, MIDDLE_DOUBLING,
                        HIGHEST_TEMPERATURE - round % HIGHEST_TEMPERATURE);
    bool is_best = sweep(self, &sizing,
                         (Cooling){LAST_SWEEPS, MIDDLE_DOUBLING, LAST_DOUBLING, ADDER_SWEEP}, 0.1);
    failures = is_best ? 0 : failures + 1;
  }
}

static void size_design(LoadedRun *self) {
  Schedule *schedule = &self->schedule;
  prepare_design(self);
  Sizing sizing = sizing_new(schedule, self->sizes, self->goal);
  sizing_plant_trees(&sizing);
  if (!schedule_may_go_on(schedule)) {
    uint32_t sweeps = schedule_gates(schedule) < LARGE_DESIGN ? QUICK_SWEEPS : QUICK_SWEEPS - 1;
    sweep(self, &sizing, (Cooling){sweeps, FIRST_DOUBLING, MIDDLE_DOUBLING, ADDER_SWEEP}, 0.9);
    close_timing(self, &sizing);
    return;
  }
  sweep(self, &sizing, (Cooling){FIRST_SWEEPS, FIRST_DOUBLING, MIDDLE_DOUBLING, 0}, 0.3);
  if (schedule_may_go_on(schedule))
    sizing_resubstitute(&sizing, MIDDLE_DOUBLING, 1);
  sweep(self, &sizing, (Cooling){LAST_SWEEPS, MIDDLE_DOUBLING, LAST_DOUBLING, ADDER_SWEEP}, 0.8);
  close_timing(self, &sizing);
}

// Returns the delay by the mapper's prices.
static Time map_within(LoadedRun *self, const Circuit *logic, Time bound) {
  Schedule *schedule = &self->schedule;
  Control *control = schedule->run->control;
  uint64_t deadline = control->deadline, now = clock_nanoseconds();
  if (deadline > now)
    control->deadline -= (deadline - now) / SIZING_ONE_IN;
  double part = control_enter(control, 0.5);
  map_first(&(MapGoal){schedule, logic, NULL, bound, 0});
  control_leave(control, part);
  const Mapping *mapping = schedule->design.mapping;
  Time delay = schedule_mapping_cost(schedule, mapping).delay;
  schedule->rounds = 0;
  for (int round = 0; round < MAPPED_ROUNDS && schedule_may_go_on(schedule); round++) {
    Recipe recipe;
    schedule_pass(schedule, "resubstitute", map_plan(schedule, &recipe), 0.3);
  }
  control->deadline = deadline;
  schedule_reserve_time(schedule, 0);
  return delay;
}

// As a MapGoal's.
static Time first_bound(const LoadedRun *self) {
  if (self->goal.wants_speed || self->goal.period == NEVER)
    return self->goal.wants_speed ? 0 : NEVER;
  Time overhead = loaded_time(loaded_model_overhead(self->sizes->model, self->sizes->typical_load,
                                                    self->sizes->typical_slew));
  return max_i64((self->goal.period - overhead) / 100 * BOUND_PER_CENT, 1);
}

// `logic` is held in that slot. Once the bound has moved one way, it does not go back.
static void map_and_size(LoadedRun *self, const Circuit *logic, uint32_t slot) {
  Schedule *schedule = &self->schedule;
  Control *control = schedule->run->control;
  Time bound = first_bound(self), goal = self->goal.period;
  bool is_open = !self->goal.wants_speed && goal != NEVER;
  const Time first = bound;
  for (int covering = 1;; covering++) {
    certificate_return(schedule->run->certificate, slot);
    double part = control_enter(control, is_open || schedule->preset->searches ? 0.4 : 0.9);
    Time delay = map_within(self, logic, bound);
    uint32_t improvements = self->improvements;
    size_design(self);
    control_leave(control, part);
    if (!is_open || covering == MOST_COVERINGS || control_stopped(control))
      return;
    Time step = bound / 100 * STEP_PER_CENT;
    if (self->period > goal && delay <= bound && bound <= first && bound > 1)
      bound = bound < first || self->period > goal + goal / NEAR_MISS ? 1 : bound - step;
    else if (self->has_slack && delay > bound - step && bound >= first &&
             improvements < self->improvements && schedule_may_go_on(schedule))
      bound += step;
    else
      return;
    schedule_replace(schedule, (Design){0});
  }
}

// Sizing knows one period for all paths. If the best result misses a required time, the goal
// becomes a period with a margin for each such output. Returns whether it has changed.
static bool aim_at_required_times(Scope *scope, LoadedRun *self) {
  const Run *run = self->schedule.run;
  if (!run->loads->ports || control_stopped(run->control))
    return false;
  Scope *work = scope_child(scope);
  const Analysis *analysis = analyse_as_written(work, self, run->loads, self->best.mapping);
  bool is_late = analysis_misses_required_time(analysis);
  Time reached = loaded_time(analysis->period), period = max_i64(reached, run->settings.max_delay);
  scope_release(work);
  if (!is_late)
    return false;
  self->kept_period = run->settings.max_delay || run->settings.preserve_depth ? period : 0;
  self->goal = (SizingGoal){period, NEVER, false, self->is_blif};
  self->sizes = sizes_new(scope, loaded_model_within(scope, run->loads, period), run->library);
  self->best.is_measured = false;
  return true;
}

Mapping *optimize_loaded(Scope *scope, Run *run, const Circuit *logic, const Mapping *start,
                         const Netlist *netlist, Format format, const Patterns *given,
                         Patterns **saved) {
  Scope *work = scope_child(scope);
  Driver *driver = driver_new(work, run, logic->inputs.count, given, saved != NULL);
  const Sizes *sizes = sizes_new(work, run->loads, run->library);
  driver->target = target_of_sized_cells(work, run->library, sizes);
  const Preset *preset = preset_row(run->settings.preset);
  LoadedRun self = {{driver, run, &run->settings, preset, .passes = preset->mapping.passes},
                    netlist,
                    format == FORMAT_BLIF,
                    .sizes = sizes};
  if (run->settings.passes > preset->mapping.passes)
    driver->supergates = supergates_new(work, driver->target);
  if (schedule_follows_clock(&self.schedule))
    control_follow_clock(run->control);
  self.goal = goal_of(&self, start);
  uint32_t logic_slot = certificate_hold(run->certificate), start_slot = 0;
  if (start) {
    certificate_bridge(run->certificate, (Network){logic, NULL}, (Network){NULL, start});
    start_slot = certificate_hold(run->certificate);
    offer(&self, start, mapping_join_instances(work, start));
  }
  uint32_t improvements = self.improvements;
  map_and_size(&self, logic, logic_slot);
  if (start && improvements == self.improvements && mapping_has_all_tables(start)) {
    return_to(&self, start, start_slot);
    size_design(&self);
  }
  if (aim_at_required_times(work, &self)) {
    schedule_replace(&self.schedule, (Design){0});
    map_and_size(&self, logic, logic_slot);
  }
  if (preset->searches && mapping_has_all_tables(self.best.mapping) &&
      schedule_may_go_on(&self.schedule))
    search(&self);
  certificate_return(run->certificate, self.best.slot);
  scope_move(self.best.mapping->scope, scope);
  driver_save_patterns(driver, scope, saved);
  scope_release(work);
  return self.best.mapping;
}
