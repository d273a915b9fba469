#include "flow/map_first.h"

#include "flow/map_account.h"
#include "flow/optimize.h"
#include "map/arrange.h"
#include "map/structures.h"
#include "verify/bridge.h"

// Buffering and sizing leave little of a smaller lead in the delays of a Liberty file, while the
// area that it takes stays. In per cent.
enum { LOADED_DELAY_TOLERANCE = 15 };
// How often the time between the fastest mapping and a smaller start is halved.
enum { BISECTIONS = 3 };

bool map_improves(Scope *scope, const MapGoal *goal, const Mapping *result) {
  if (!goal->start)
    return true;
  Cost before = mapping_cost(scope, goal->start), after = mapping_cost(scope, result);
  if (goal->bound && before.delay > goal->bound && after.delay < before.delay)
    return true;
  return after.area <= before.area && after.delay <= max_i64(before.delay, goal->bound);
}

static Circuit *optimize_gates(Scope *scope, const MapGoal *goal, int64_t objective) {
  Run *run = goal->crew->run;
  Settings settings = run->settings;
  // A table has no structure worth keeping, so there `high` first looks for a small one.
  if (!run->two_level || objective == OBJECTIVE_DELAY)
    settings.preset = min_i64(settings.preset, PRESET_DEFAULT);
  settings.objective = objective;
  settings.max_delay = 0;
  settings.preserve_depth = false;
  double part = control_enter(run->control, 0.5);
  Circuit *result = optimize_with(scope, goal->crew, goal->logic, &settings);
  control_leave(run->control, part);
  return result;
}

static Choices compare_structures(Scope *scope, Crew *crew, const Structures *structures) {
  Run *run = crew->run;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = circuit_gate_count(structures->circuit)};
  Recipe recipe = recipe_sweep(&run->settings);
  Choices choices = structures_compare(scope, structures,
                                       (SweepSetup){.sources = &crew->sources,
                                                    .seed = (uint64_t)run->settings.seed,
                                                    .kernels = run->settings.kernels,
                                                    .control = run->control,
                                                    .workers = crew->workers,
                                                    .stats = &run->stats,
                                                    .trace = &run->trace},
                                       recipe.steps);
  book_phase(&run->stats, &run->trace, PHASE_CHOICES, span);
  return choices;
}

static Mapping *map_within(const MapGoal *goal, MapJob *job, Time deadline) {
  Run *run = goal->crew->run;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = job->choices->count};
  job->timing.deadline = deadline;
  bool is_loaded = run->library && library_typical_load(run->library) > 0;
  job->tolerance = !deadline && is_loaded ? LOADED_DELAY_TOLERANCE : 0;
  if (control_stopped(run->control))
    job->effort.rounds = 0;
  Mapping *mapping = map_choices(goal->crew->scope, job);
  Mapping *arranged = mapping_arrange(goal->crew->scope, mapping, 0);
  mapping_release(mapping);
  book_phase(&run->stats, &run->trace, PHASE_MAP, span);
  return arranged;
}

static bool has_all_tables(const Mapping *mapping) {
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    if (!mapping_has_table(mapping, gate))
      return false;
  return true;
}

// Maps within the deadline. Returns whether that improves on the start, and has replaced `best`.
static bool try_deadline(const MapGoal *goal, MapJob *job, Time deadline, Mapping **best) {
  Mapping *mapping = map_within(goal, job, deadline);
  if (!map_improves(goal->crew->scope, goal, mapping)) {
    mapping_release(mapping);
    return false;
  }
  if (*best)
    mapping_release(*best);
  *best = mapping;
  return true;
}

// The fastest mapping is larger than the start, or slower. Looks for one in between that is
// neither.
static Mapping *compromise(const MapGoal *goal, MapJob *job, Mapping *fastest) {
  Scope *scope = goal->crew->scope;
  Time early = mapping_cost(scope, fastest).delay, late = mapping_cost(scope, goal->start).delay;
  Time grain = goal->target->library ? 1 : COST_UNIT;
  Mapping *best = NULL;
  for (int i = 0; i < BISECTIONS && !goal->bound && early + grain < late; i++) {
    Time middle = (early + late) / 2 / grain * grain;
    *(try_deadline(goal, job, middle, &best) ? &late : &early) = middle;
  }
  if (!best && !goal->bound && late)
    try_deadline(goal, job, late, &best);
  return best                          ? best
         : has_all_tables(goal->start) ? mapping_arrange(scope, goal->start, 0)
                                       : fastest;
}

// Adds the structures that are made from the logic, and for each its slot in the transcript.
static void add_structures(Scope *scope, const MapGoal *goal, const MapSchedule *schedule,
                           Structures *structures, Vec *slots) {
  Run *run = goal->crew->run;
  uint32_t logic_slot = transcript_hold(run->transcript);
  bool timed = goal->bound != NEVER;
  Circuit *small = optimize_gates(scope, goal, OBJECTIVE_AREA);
  Lit *roots = structures_add_circuit(structures, small, timed, (uint32_t)run->settings.lut);
  if (run->transcript && timed)
    bridge_by_images(scope, run, small, structures->circuit, roots);
  vec_push(slots, transcript_hold(run->transcript));
  circuit_release(small);
  if (schedule->has_shallow_choices && timed) {
    transcript_return(run->transcript, logic_slot);
    structures_add_circuit(structures, optimize_gates(scope, goal, OBJECTIVE_DELAY), false, 0);
    vec_push(slots, transcript_hold(run->transcript));
  }
  if (schedule->has_choices && !goal->start) {
    structures_add_circuit(structures, goal->logic, false, 0);
    vec_push(slots, logic_slot);
  }
}

Mapping *map_first(const MapGoal *goal, const MapSchedule *schedule, Time *deadline) {
  Control *control = goal->crew->run->control;
  Scope *scope = goal->crew->scope, *work = scope_child(scope);
  Structures all = structures_new(work, goal->logic->inputs.count), *structures = &all;
  Lit *images = NULL;
  Vec slots = vec_new(work); // per structure
  if (goal->start) {
    images = structures_add_mapping(work, structures, goal->start, formulas_new(work));
    vec_push(&slots, goal->start_slot);
  }
  add_structures(work, goal, schedule, structures, &slots);
  MapAccount *account = map_account_open(work, goal->crew->run, structures, &slots);

  control_begin(control, "map", 1);
  Choices choices = compare_structures(work, goal->crew, structures);
  if (images)
    choices_translate(&choices, images, goal->start->count);
  circuit_release(structures->circuit);
  scope_trim(choices.count); // The cuts are too large to fit where the AND gates have left room.
  MapJob job = {goal->target,       &choices, {0}, schedule->effort,
                goal->start,        images,   0,   (uint64_t)goal->crew->run->settings.seed,
                goal->crew->workers};
  Mapping *mapping = map_within(goal, &job, goal->bound);
  if (!map_improves(scope, goal, mapping))
    mapping = compromise(goal, &job, mapping);
  map_account_close(account, mapping);
  *deadline = max_i64(goal->bound, mapping_cost(scope, mapping).delay);
  scope_release(work);
  return mapping;
}
