#include "flow/map_first.h"

#include "flow/optimize.h"
#include "map/cover/structures.h"
#include "map/network/arrange.h"
#include "netlist/loops.h"
#include "netlist/mapping_logic.h"

// Buffering and sizing leave little of a smaller lead in the delays of a Liberty file, while the
// area that it takes stays. In per cent.
enum { LOADED_DELAY_TOLERANCE = 16 };
// The last few per cent are bought with tables of two, four or eight times the area.
enum { WIDE_TABLE_TOLERANCE = 10 };
// How often the time between the fastest mapping and a smaller start is halved.
enum { BISECTIONS = 3 };
// Paths are shortened again if that took more than one part in this many off the lateness.
enum { SHORTENING_SCALE = 50, MOST_SHORTENINGS = 2 };
// Beyond this, choices for the whole netlist take more time and memory than all the rest of a run.
// Its regions still get theirs.
enum { MOST_GATES_WITH_CHOICES = 1 << 18 };
// The part of the time that the first result took, which is kept for finishing and writing another.
enum { FINISHING_ONE_IN = 3 };

// Equivalent structures that are to be covered.
typedef struct {
  const MapGoal *goal;
  Scope *scope;
  Structures structures;
  Vec slots;           // of the certificate, per structure
  const Mapping *seed; // NULL, or the first structure, whose gates are all considered
  Lit *seed_images;
} Covering;

typedef struct {
  Time delay;    // the arrival of the latest output
  Time lateness; // of the outputs that miss their own required times, summed
} OutputTimes;

static OutputTimes output_times(const MapGoal *goal, const Mapping *mapping) {
  const Driver *driver = goal->schedule->driver;
  Timing timing = {.deadline = NEVER, .ports = goal->schedule->run->ports};
  Time *arrivals = mapping_arrivals(driver->scope, &driver->target->model, mapping, &timing);
  OutputTimes times = {0, 0};
  for (uint32_t i = 0; i < mapping->outputs.count; i++) {
    Time arrival = arrivals[lit_node(mapping->outputs.at[i])];
    times.delay = max_i64(times.delay, arrival);
    times.lateness =
        min_i64(times.lateness + max_i64(arrival - timing_deadline(&timing, i), 0), NEVER);
  }
  scope_free(arrivals);
  return times;
}

static Time lateness_of(const MapGoal *goal, const Mapping *mapping) {
  return goal->schedule->run->ports ? output_times(goal, mapping).lateness : 0;
}

bool map_improves(const MapGoal *goal, const Mapping *result) {
  if (!goal->start)
    return true;
  Cost before = schedule_mapping_cost(goal->schedule, goal->start);
  Cost after = schedule_mapping_cost(goal->schedule, result);
  Time gain = lateness_of(goal, goal->start) - lateness_of(goal, result);
  if (gain < 0 || after.delay > max_i64(before.delay, goal->bound))
    return false;
  return gain || after.area <= before.area ||
         (goal->bound && before.delay > goal->bound && after.delay < before.delay);
}

// The certificate's current circuit is `from`, and then the result.
static Circuit *restructure(const MapGoal *goal, const Circuit *from, const Preset *preset,
                            int64_t objective) {
  const Schedule *schedule = goal->schedule;
  Run *run = schedule->run;
  Settings settings = preset_settings(preset, &run->settings);
  settings.objective = objective;
  settings.max_delay = 0;
  settings.preserve_depth = false;
  double part = control_enter(run->control, 0.3);
  Circuit *result =
      optimize_gates((Schedule){schedule->driver, run, &settings, preset,
                                .is_tentative = schedule->design.mapping, .feeds_mapper = true},
                     from);
  control_leave(run->control, part);
  return result;
}

// `seed` may be NULL. It is the certificate's circuit in that slot.
static Covering covering_new(const MapGoal *goal, const Mapping *seed, uint32_t slot) {
  CertificateWriter *writer = goal->schedule->run->certificate;
  Scope *scope = scope_child(goal->schedule->driver->scope);
  Covering covering = {goal,           scope, structures_new(scope, goal->logic->inputs.count),
                       vec_new(scope), seed,  NULL};
  covering.structures.ports = goal->schedule->run->ports;
  if (seed) {
    covering.seed_images =
        structures_add_mapping(scope, &covering.structures, seed, formulas_new(scope));
    certificate_return(writer, slot);
    vec_push(&covering.slots, certificate_hold(writer));
  }
  return covering;
}

static Timing timing_of(const MapGoal *goal) {
  return (Timing){.deadline = goal->bound, .ports = goal->schedule->run->ports};
}

// Trees of AND gates are rebuilt to fill tables, and for cells to be shallow if delay counts.
static bool rebuilds_trees(const MapGoal *goal) {
  Timing timing = timing_of(goal);
  return !goal->schedule->run->library || timing_binds(&timing);
}

// Adds the certificate's current circuit.
static void add_structure(Covering *covering, const Circuit *circuit, bool balances) {
  const Schedule *schedule = covering->goal->schedule;
  const Target *target = schedule->driver->target;
  CertificateWriter *writer = schedule->run->certificate;
  Lit *roots = structures_add_circuit(&covering->structures, circuit, balances,
                                      target->library ? 0 : target->usual_size);
  if (balances)
    certificate_bridge_trees(writer, circuit, covering->structures.circuit, roots);
  scope_free(roots);
  vec_push(&covering->slots, certificate_hold(writer));
}

static Choices find_choices(Covering *covering, const Preset *preset) {
  const Schedule *schedule = covering->goal->schedule;
  Run *run = schedule->run;
  Structures *structures = &covering->structures;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = circuit_gate_count(structures->circuit)};
  Settings settings = preset_settings(preset, &run->settings);
  Recipe recipe = preset->sweep(&settings);
  Choices choices = structures_compare(covering->scope, structures,
                                       driver_sweep_setup(schedule->driver), recipe.steps);
  if (covering->seed)
    choices_translate(&choices, covering->seed_images, covering->seed->count);
  circuit_release(structures->circuit);
  book_phase(&run->stats, &run->trace, PHASE_CHOICES, span);
  return choices;
}

static uint32_t tolerance_of(const Target *target) {
  if (target->library)
    return library_typical_load(target->library) > 0 ? LOADED_DELAY_TOLERANCE : 0;
  return target_has_wide_tables(target) ? WIDE_TABLE_TOLERANCE : 0;
}

// NULL if the run is stopped.
static Mapping *map_within(const MapGoal *goal, MapJob *job, Time deadline) {
  Run *run = goal->schedule->run;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = job->choices->count};
  job->timing.deadline = deadline;

  job->tolerance = deadline ? 0 : tolerance_of(job->target);
  Mapping *mapping = map_choices(goal->schedule->driver->scope, job), *arranged = NULL;
  if (mapping) {
    arranged = mapping_arrange(goal->schedule->driver->scope, mapping, 0);
    mapping_release(mapping);
  }
  book_phase(&run->stats, &run->trace, PHASE_MAP, span);
  return arranged;
}

// Maps within the deadline. Returns whether that improves on the start, and has replaced `best`.
static bool try_deadline(const MapGoal *goal, MapJob *job, Time deadline, Mapping **best) {
  Mapping *mapping = map_within(goal, job, deadline);
  bool improves = mapping && map_improves(goal, mapping);
  Mapping *dropped = improves ? *best : mapping;
  if (dropped)
    mapping_release(dropped);
  *best = improves ? mapping : *best;
  return improves;
}

// The fastest mapping is larger than the start, or slower. Looks for one in between that is
// neither.
static Mapping *compromise(const MapGoal *goal, MapJob *job, Mapping *fastest) {
  Time early = schedule_mapping_cost(goal->schedule, fastest).delay;
  Time late = schedule_mapping_cost(goal->schedule, goal->start).delay;
  Time grain = job->target->model.grain;
  Mapping *best = NULL;
  for (int i = 0; i < BISECTIONS && !goal->bound && early + grain < late; i++) {
    Time middle = (early + late) / 2 / grain * grain;
    *(try_deadline(goal, job, middle, &best) ? &late : &early) = middle;
  }
  if (!best && !goal->bound && late)
    try_deadline(goal, job, late, &best);
  if (!best && !mapping_has_all_tables(goal->start))
    return fastest;
  mapping_release(fastest);
  return best ? best : mapping_arrange(goal->schedule->driver->scope, goal->start, 0);
}

// The mapping is the certificate's current circuit, and so is the result.
static Mapping *in_order_of_boxes(const MapGoal *goal, Mapping *mapping) {
  const Schedule *schedule = goal->schedule;
  Netlist view = {.mapping = mapping, .timing = (PortTiming *)schedule->run->ports};
  if (!port_timing_has_boxes(view.timing) ||
      !netlist_cut_new_loops(schedule->driver->scope, &view, &view))
    return mapping;
  Mapping *ordered = view.mapping;
  Mapping *arranged = mapping_arrange(schedule->driver->scope, ordered, 0);
  certificate_bridge(schedule->run->certificate, (Network){NULL, mapping},
                     (Network){NULL, arranged});
  mapping_release(ordered);
  mapping_release(mapping);
  return arranged;
}

// Returns the certificate's new current circuit, or NULL if the run is stopped.
static Mapping *cover_structures(Covering *covering, const Preset *preset) {
  const MapGoal *goal = covering->goal;
  const Schedule *schedule = goal->schedule;
  Driver *driver = schedule->driver;
  Run *run = schedule->run;
  ProofLog *proof = covering->structures.proof = proof_open_cover(
      run->certificate, covering->scope, covering->structures.circuit, &covering->slots);
  control_begin(run->control, "map", 1);
  Choices choices = find_choices(covering, preset);
  MapJob job = {.target = driver->target,
                .choices = &choices,
                .timing.ports = run->ports,
                .effort = map_effort(preset, driver->target),
                .start = covering->seed,
                .start_images = covering->seed_images,
                .latest = schedule->design.mapping ? schedule->deadline : NEVER,
                .seed = (uint64_t)run->settings.seed,
                .kernels = run->settings.kernels,
                .control = run->control,
                .workers = driver->workers};
  Mapping *mapping = map_within(goal, &job, goal->bound);
  if (mapping && covering->seed == goal->start && !map_improves(goal, mapping))
    mapping = compromise(goal, &job, mapping);
  certificate_add_cover(run->certificate, proof, mapping);
  return mapping ? in_order_of_boxes(goal, mapping) : NULL;
}

// The same, which uses the covering up.
static Mapping *cover(Covering *covering, const Preset *preset) {
  Run *run = covering->goal->schedule->run;
  Mapping *mapping = control_stopped(run->control) ? NULL : cover_structures(covering, preset);
  while (covering->slots.count)
    certificate_release(run->certificate, vec_pop(&covering->slots));
  scope_release(covering->scope);
  return mapping;
}

static Cost price_of(const MapGoal *goal, const Mapping *mapping) {
  const Driver *driver = goal->schedule->driver;
  Timing timing = timing_of(goal);
  return mapping_price(driver->scope, &driver->target->model, mapping, &timing);
}

// A bound that holds stays. Then the outputs' own times count, then the delay beyond the bound, and
// last the area.
static bool is_better(const MapGoal *goal, const Mapping *a, const Mapping *b) {
  OutputTimes first = output_times(goal, a), second = output_times(goal, b);
  if (first.delay > goal->bound && second.delay <= goal->bound)
    return false;
  if (first.lateness != second.lateness)
    return first.lateness < second.lateness;
  if (first.delay != second.delay && max_i64(first.delay, second.delay) > goal->bound)
    return first.delay < second.delay;
  return price_of(goal, a).area < price_of(goal, b).area;
}

// Takes what `cover` returned, unless the design, which is held in that slot, is better.
static bool offer(const MapGoal *goal, Mapping *mapping, uint32_t design_slot) {
  Schedule *schedule = goal->schedule;
  Mapping *old = schedule->design.mapping;
  bool is_taken = mapping && !control_stopped(schedule->run->control) &&
                  map_improves(goal, mapping) && is_better(goal, mapping, old);
  if (is_taken)
    schedule_adopt(schedule, mapping, goal->bound);
  else
    certificate_return(schedule->run->certificate, design_slot);
  if (!is_taken && mapping)
    mapping_release(mapping);
  certificate_release(schedule->run->certificate, design_slot);
  return is_taken;
}

// Shorter paths take area, and time to find. They are looked for where a bound is missed, and where
// the model is close enough to the real clock for its last few per cent to count.
static bool wants_shallow_gates(const MapGoal *goal) {
  const Run *run = goal->schedule->run;
  return (goal->bound || run->lut_library || run->ports || run->loads) &&
         price_of(goal, goal->schedule->design.mapping).delay;
}

// Where the last few per cent of delay are given up anyway, a quick search does.
static void add_shallow_structure(Covering *covering, const Circuit *from) {
  Preset preset = *preset_row(
      tolerance_of(covering->goal->schedule->driver->target) ? PRESET_FAST : PRESET_DEFAULT);
  if (preset.is_iterative) { // Its gates are only choices, and need not be as few as can be.
    preset.sweeps = SWEEP_NEVER;
    preset.later_pass = recipe_nothing;
    preset.descent.patience = 0;
    preset.descent.shrink = recipe_tighten_choices;
  }
  Circuit *shallow = restructure(covering->goal, from, &preset, OBJECTIVE_DELAY);
  add_structure(covering, shallow, false);
  circuit_release(shallow);
}

// Levels of gates only hint at the delay of tables and cells. A covering's own gates hint better,
// so they are shortened in turn.
static void cover_with_shorter_paths(const MapGoal *goal) {
  const Schedule *schedule = goal->schedule;
  for (int turn = 0; turn < MOST_SHORTENINGS && !tolerance_of(schedule->driver->target) &&
                     wants_shallow_gates(goal) && !control_stopped(schedule->run->control);
       turn++) {
    Time before = price_of(goal, schedule->design.mapping).delay;
    uint32_t design_slot = certificate_hold(schedule->run->certificate);
    Covering covering = covering_new(goal, schedule->design.mapping, design_slot);
    add_shallow_structure(&covering, mapping_logic(covering.scope, covering.seed));
    Preset preset = *preset_row(PRESET_DEFAULT);
    preset.sweep = recipe_quick_sweep; // The two structures differ only locally.
    offer(goal, cover(&covering, &preset), design_slot);
    if (before - price_of(goal, schedule->design.mapping).delay <= before / SHORTENING_SCALE)
      return;
  }
}

// The choices are the gates of the first covering after `default`, those with shorter late paths,
// and the logic as it was read.
static void cover_with_choices(const MapGoal *goal, const Circuit *quick, uint32_t quick_slot,
                               uint32_t logic_slot) {
  CertificateWriter *writer = goal->schedule->run->certificate;
  uint32_t design_slot = certificate_hold(writer);
  Covering covering = covering_new(goal, goal->start, goal->start_slot);
  certificate_return(writer, quick_slot);
  Preset preset = *preset_row(PRESET_DEFAULT);
  preset.sweep = recipe_quick_sweep; // Hard pairs are left to the search for choices.
  if (port_timing_has_white_box(goal->schedule->run->ports) && !goal->start)
    preset.sweeps = SWEEP_NEVER; // The logic has been swept through its boxes.
  Circuit *small = restructure(goal, quick, &preset, OBJECTIVE_AREA);
  uint32_t small_slot = certificate_hold(writer);
  add_structure(&covering, small, rebuilds_trees(goal));
  if (wants_shallow_gates(goal)) {
    certificate_return(writer, small_slot);
    add_shallow_structure(&covering, small);
  }
  certificate_release(writer, small_slot);
  circuit_release(small);
  if (!goal->start) {
    certificate_return(writer, logic_slot);
    add_structure(&covering, goal->logic, false);
  }
  offer(goal, cover(&covering, preset_row(PRESET_DEFAULT)), design_slot);
  cover_with_shorter_paths(goal);
}

void map_first(const MapGoal *goal) {
  Schedule *schedule = goal->schedule;
  Run *run = schedule->run;
  const Preset *fast = preset_row(PRESET_FAST);
  uint64_t start = clock_nanoseconds();
  uint32_t logic_slot = certificate_hold(run->certificate);
  bool has_choices = schedule->preset->mapping.has_choices &&
                     circuit_gate_count(goal->logic) <= MOST_GATES_WITH_CHOICES;
  control_defer_stop(run->control, true);
  Circuit *small = restructure(goal, goal->logic, fast, OBJECTIVE_AREA);
  uint32_t small_slot = certificate_hold(run->certificate);
  Covering covering = covering_new(goal, goal->start, goal->start_slot);
  certificate_return(run->certificate, small_slot);
  add_structure(&covering, small, rebuilds_trees(goal));
  if (!has_choices)
    circuit_release(small);
  schedule_adopt(schedule, cover(&covering, fast), goal->bound);
  control_defer_stop(run->control, false);
  schedule->finishing_time = (clock_nanoseconds() - start) / FINISHING_ONE_IN;
  schedule_reserve_time(schedule, 0);

  if (has_choices && !control_stopped(run->control))
    cover_with_choices(goal, small, small_slot, logic_slot);
  if (has_choices)
    circuit_release(small);
  certificate_release(run->certificate, small_slot);
  certificate_release(run->certificate, logic_slot);
}

bool map_again(const MapGoal *goal, uint32_t logic_slot) {
  const Schedule *schedule = goal->schedule;
  Run *run = schedule->run;
  bool is_late = price_of(goal, schedule->design.mapping).delay;
  if (circuit_gate_count(goal->logic) > MOST_GATES_WITH_CHOICES || (!is_late && !run->two_level))
    return false;
  uint32_t design_slot = certificate_hold(run->certificate);
  Covering covering = covering_new(goal, schedule->design.mapping, design_slot);
  // The design may rest on white boxes, and then differs from the logic while their outputs are
  // free. A mixture of the two could feed a box with its own output. No such run is recorded.
  const Circuit *logic = port_timing_has_white_box(run->ports)
                             ? mapping_logic(covering.scope, schedule->design.mapping)
                             : goal->logic;
  int64_t last = is_late ? OBJECTIVE_DELAY : OBJECTIVE_AREA;
  for (int64_t objective = OBJECTIVE_AREA; objective <= last; objective++) {
    // A table has no structure worth keeping, so there the search looks for a small one.
    bool searches = run->two_level && objective == OBJECTIVE_AREA;
    certificate_return(run->certificate, logic_slot);
    Circuit *gates =
        restructure(goal, logic, preset_row(searches ? PRESET_HIGH : PRESET_DEFAULT), objective);
    add_structure(&covering, gates, objective == OBJECTIVE_AREA && rebuilds_trees(goal));
    circuit_release(gates);
  }
  schedule_reserve_time(schedule, 0);
  return offer(goal, cover(&covering, schedule->preset), design_slot);
}
