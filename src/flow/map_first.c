#include "flow/map_first.h"

#include "flow/optimize.h"
#include "map/cover/structures.h"
#include "map/network/arrange.h"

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

static Circuit *structure_for(const MapGoal *goal, int64_t objective) {
  const Schedule *schedule = goal->schedule;
  Run *run = schedule->run;
  Settings settings = run->settings;
  settings.objective = objective;
  settings.max_delay = 0;
  settings.preserve_depth = false;
  // A table has no structure worth keeping, so there `high` first looks for a small one.
  bool is_table = run->two_level && objective == OBJECTIVE_AREA;
  double part = control_enter(run->control, 0.5);
  Circuit *result = optimize_gates(
      (Schedule){schedule->driver, run, &settings,
                 is_table ? schedule->preset : preset_row(schedule->preset->mapping.gates),
                 .is_tentative = objective == OBJECTIVE_DELAY, .feeds_mapper = true},
      goal->logic);
  control_leave(run->control, part);
  return result;
}

static Choices compare_structures(Scope *scope, const Schedule *schedule,
                                  const Structures *structures) {
  Run *run = schedule->run;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = circuit_gate_count(structures->circuit)};
  Recipe recipe = schedule->preset->sweep(&run->settings);
  Choices choices = structures_compare(scope, structures,
                                       (SweepSetup){.sources = &schedule->driver->sources,
                                                    .seed = (uint64_t)run->settings.seed,
                                                    .kernels = run->settings.kernels,
                                                    .control = run->control,
                                                    .workers = schedule->driver->workers,
                                                    .stats = &run->stats,
                                                    .trace = &run->trace},
                                       recipe.steps);
  book_phase(&run->stats, &run->trace, PHASE_CHOICES, span);
  return choices;
}

static Mapping *map_within(const MapGoal *goal, MapJob *job, Time deadline) {
  Run *run = goal->schedule->run;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = job->choices->count};
  job->timing.deadline = deadline;
  bool is_loaded = run->library && library_typical_load(run->library) > 0;
  job->tolerance = !deadline && is_loaded ? LOADED_DELAY_TOLERANCE : 0;
  if (control_stopped(run->control))
    job->effort.rounds = 0;
  Mapping *mapping = map_choices(goal->schedule->driver->scope, job);
  Mapping *arranged = mapping_arrange(goal->schedule->driver->scope, mapping, 0);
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
  if (!map_improves(goal->schedule->driver->scope, goal, mapping)) {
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
  Scope *scope = goal->schedule->driver->scope;
  Time early = mapping_cost(scope, fastest).delay, late = mapping_cost(scope, goal->start).delay;
  Time grain = job->target->model.grain;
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

// Adds the structures that are made from the logic, and for each its slot in the certificate.
static void add_structures(const MapGoal *goal, Structures *structures, Vec *slots) {
  Run *run = goal->schedule->run;
  const MappingPreset *preset = &goal->schedule->preset->mapping;
  uint32_t logic_slot = certificate_hold(run->certificate);
  bool timed = goal->bound != NEVER;
  Circuit *small = structure_for(goal, OBJECTIVE_AREA);
  Lit *roots = structures_add_circuit(structures, small, timed, (uint32_t)run->settings.lut);
  if (timed)
    certificate_bridge_trees(run->certificate, small, structures->circuit, roots);
  vec_push(slots, certificate_hold(run->certificate));
  circuit_release(small);
  if (preset->has_shallow_choices && timed) {
    certificate_return(run->certificate, logic_slot);
    Circuit *shallow = structure_for(goal, OBJECTIVE_DELAY);
    structures_add_circuit(structures, shallow, false, 0);
    circuit_release(shallow);
    vec_push(slots, certificate_hold(run->certificate));
  }
  if (preset->has_choices && !goal->start) {
    structures_add_circuit(structures, goal->logic, false, 0);
    vec_push(slots, logic_slot);
  }
}

void map_first(const MapGoal *goal) {
  Schedule *schedule = goal->schedule;
  Driver *driver = schedule->driver;
  Run *run = schedule->run;
  Scope *scope = driver->scope, *work = scope_child(scope);
  Structures all = structures_new(work, goal->logic->inputs.count), *structures = &all;
  Lit *images = NULL;
  Vec slots = vec_new(work); // per structure
  if (goal->start) {
    images = structures_add_mapping(work, structures, goal->start, formulas_new(work));
    vec_push(&slots, goal->start_slot);
  }
  add_structures(goal, structures, &slots);
  structures->proof = proof_open_cover(run->certificate, work, structures->circuit, &slots);

  control_begin(run->control, "map", 1);
  Choices choices = compare_structures(work, schedule, structures);
  if (images)
    choices_translate(&choices, images, goal->start->count);
  circuit_release(structures->circuit);
  scope_trim(choices.count); // The cuts are too large to fit where the AND gates have left room.
  MapJob job = {.target = driver->target,
                .choices = &choices,
                .effort = map_effort(schedule->preset, driver->target),
                .start = goal->start,
                .start_images = images,
                .seed = (uint64_t)run->settings.seed,
                .workers = driver->workers};
  Mapping *mapping = map_within(goal, &job, goal->bound);
  if (!map_improves(scope, goal, mapping))
    mapping = compromise(goal, &job, mapping);
  certificate_add_cover(run->certificate, structures->proof, mapping);
  schedule->design.mapping = mapping;
  schedule->deadline = max_i64(goal->bound, mapping_cost(scope, mapping).delay);
  scope_release(work);
}
