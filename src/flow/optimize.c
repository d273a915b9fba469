#include "flow/optimize.h"

#include "flow/dont_cares.h"
#include "flow/search.h"
#include "flow/shallow.h"

// A pass pays if it saves the gates that are demanded for this much work. So passes that can skip
// most roots go on for longer.
enum { GAIN_SCALE = 400 };
// The parts of the time limit that the search leaves for winning depth back, or for mapping.
enum { RECOVERY_ONE_IN = 50, MAPPING_ONE_IN = 2 };
static const double PASS_SHARE = 0.3, FAST_SHARE = 0.1;

// Borders hide gains until a later pass moves them, so a netlist with many gets more passes. So
// does one whose passes take no longer than starting the program. The demand stops rising, since
// some netlists yield steadily for dozens of passes.
static uint32_t demand_of(const Schedule *schedule, uint32_t number) {
  enum { FEW_REGIONS = 4, RISING_PASSES = 4 };
  uint32_t strictness = schedule->first_gates <= ONE_THREAD_GATES                               ? 1
                        : schedule->first_gates > FEW_REGIONS * schedule->settings->region_size ? 2
                                                                                                : 3;
  return min_u32(number, RISING_PASSES) * strictness;
}

// In a small netlist one poor pass is chance, so the last two together have to save one gate in
// SMALL_GAIN. The mapper would make little of such gains.
static bool is_small(const Schedule *schedule) {
  return schedule->first_gates <= ONE_THREAD_GATES && !schedule->feeds_mapper;
}
enum { SMALL_GAIN = 100 };

// A search keeps half of the passes that the run is given.
static bool must_leave_passes(const Schedule *schedule) {
  const Settings *given = &schedule->run->settings;
  return preset_row(given->preset)->searches && !schedule->feeds_mapper &&
         schedule->passes >= given->passes / 2;
}

// The first pass follows one recipe and the others another, for as long as they pay or improve.
static void iterate(Schedule *schedule, Recipe first, Recipe later) {
  bool is_iterative = schedule->preset->is_iterative;
  bool is_lenient = is_iterative && is_small(schedule);
  if (schedule->feeds_mapper) {
    first = recipe_for_mapper(first);
    later = recipe_for_mapper(later);
  }
  for (uint32_t number = 0, last_saved = 0; schedule_may_go_on(schedule); number++) {
    uint32_t demand = demand_of(schedule, number);
    later.least_yield = is_iterative && !is_lenient ? demand : 0;
    RoundPlan plan = schedule_plan(schedule, number ? &later : &first);
    if (is_iterative)
      plan.region_size = schedule_halving_size(schedule, plan.region_size);
    uint64_t roots = schedule->run->stats.phases[PHASE_RESUB].roots;
    uint32_t before = schedule_gates(schedule);
    uint32_t after = (uint32_t)schedule_pass(schedule, "optimize", plan, PASS_SHARE);
    uint32_t saved = before - min_u32(before, after);
    bool pays =
        (uint64_t)saved * GAIN_SCALE > demand * recipe_work(&schedule->run->stats, roots, after) ||
        (is_lenient && saved + last_saved > after / SMALL_GAIN);
    if (number && ((!pays && saved <= last_saved) || must_leave_passes(schedule)))
      return;
    last_saved = saved;
  }
}

// 0 for as shallow as can be.
static uint32_t bound_of(const Settings *settings) {
  return (uint32_t)(settings->max_delay / MILLIONTHS);
}

static void meet_bound(Schedule *schedule) {
  uint32_t bound = bound_of(schedule->settings);
  if (bound && bound >= schedule->first_depth)
    return;
  schedule->depth_limit = max_u32(cut_depth(schedule, bound), bound);
  Recipe recipe = schedule->preset->later_pass(schedule->settings);
  iterate(schedule, recipe, recipe);
  if (!schedule->preset->descent.is_thorough)
    return;
  design_mark_all(schedule->design); // Beside the steps above, a second look costs little.
  iterate(schedule, recipe, recipe);
}

static bool is_late(const Schedule *schedule, const Circuit *circuit) {
  return circuit_misses_required(schedule->driver->scope, circuit, schedule->ports);
}

// Each output's required time becomes a tail that ends at one depth, to which the design is cut.
static void meet_required_times(Schedule *schedule) {
  PortLevels given = schedule->ports;
  uint32_t outputs = schedule->design.circuit->outputs.count, depth = schedule_depth(schedule);
  schedule->ports.tails = NEW_ARRAY(schedule->driver->scope, uint32_t, outputs);
  for (uint32_t i = 0; i < outputs; i++)
    schedule->ports.tails[i] = depth - min_u32(given.required[i], depth);
  cut_depth(schedule, depth);
  scope_free(schedule->ports.tails);
  schedule->ports = given;
}

static void shrink(Schedule *schedule) {
  const Settings *settings = schedule->settings;
  const Preset *preset = schedule->preset;
  if (preset->sweeps == SWEEP_ALWAYS ||
      (preset->sweeps && schedule_gates(schedule) > settings->region_size && settings->refine))
    schedule_sweep(schedule);
  // Shrinking hard would bury shallow structures, so for the least depth it comes afterwards.
  if (preset->is_iterative && settings->objective == OBJECTIVE_DELAY && !settings->max_delay)
    return;
  Recipe first = preset->first_pass(settings), later = preset->later_pass(settings);
  uint32_t regions = schedule_gates(schedule) / (uint32_t)settings->region_size + 1;
  recipe_share_credit(&first, regions);
  recipe_share_credit(&later, regions);
  if (preset->generates_patterns && schedule->driver->sources.random_room)
    recipe_generate_patterns(&first);
  iterate(schedule, first, later);
}

static void run_preset(Schedule *schedule) {
  const Settings *settings = schedule->settings;
  shrink(schedule);
  if (schedule->run->dont_cares)
    use_dont_cares(schedule, schedule->run->dont_cares);
  if (settings_time_gates(settings))
    meet_bound(schedule);
  if (schedule->preset->searches) {
    schedule_reserve_time(schedule, schedule->feeds_mapper ? MAPPING_ONE_IN : RECOVERY_ONE_IN);
    search_gates(schedule);
    schedule_reserve_time(schedule, 0);
  }
  if (!schedule->feeds_mapper && !settings_time_gates(settings))
    recover_depth(schedule, schedule->first_depth);
  if (schedule->preset->descent.speed_up && is_late(schedule, schedule->design.circuit))
    meet_required_times(schedule);
}

// So a search has the result of `default` as soon as that would, and only improves on it.
static void run_default(Schedule *schedule) {
  const Preset *preset = schedule->preset;
  const Settings *settings = schedule->settings;
  Settings usual = preset_settings(schedule->preset = preset_row(PRESET_DEFAULT), settings);
  schedule->settings = &usual;
  run_preset(schedule);
  schedule->preset = preset;
  schedule->settings = settings;
}

// Less late, or as late and smaller.
static bool is_better(const Schedule *schedule, const Checkpoint *other) {
  if (is_late(schedule, other->copy.circuit) != is_late(schedule, schedule->design.circuit))
    return is_late(schedule, schedule->design.circuit);
  uint32_t bound =
      settings_time_gates(schedule->settings) ? bound_of(schedule->settings) : NO_DEADLINE;
  uint32_t depth = max_u32(schedule_depth(schedule), bound), its = max_u32(other->depth, bound);
  return its != depth ? its < depth : other->gates < schedule_gates(schedule);
}

Circuit *optimize_gates(Schedule schedule, const Circuit *circuit) {
  Run *run = schedule.run;
  const Settings *settings = schedule.settings;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = circuit_gate_count(circuit)};
  schedule.design = design_adopt(schedule.driver->scope, circuit);
  schedule.first_gates = circuit_gate_count(circuit);
  run->stats.phases[PHASE_PARTITION].removed += schedule.first_gates - schedule_gates(&schedule);
  book_phase(&run->stats, &run->trace, PHASE_PARTITION, span);
  Scope *scope = scope_child(schedule.driver->scope);
  schedule.ports = !schedule.feeds_mapper ? port_levels_as_given(scope, run->ports)
                   : settings_time_gates(settings)
                       ? port_levels_for_mapping(scope, schedule.design.circuit, run->ports,
                                                 target_level_delay(schedule.driver->target))
                       : (PortLevels){0};
  schedule.first_depth = circuit_timed_depth(scope, circuit, schedule.ports);
  schedule.depth_limit = settings->preserve_depth ? schedule.first_depth
                         : settings_time_gates(settings)
                             ? max_u32(schedule.first_depth, bound_of(settings))
                             : NO_DEADLINE;
  schedule.depth_limit = schedule_grown_limit(&schedule, schedule.preset->depth_growth);
  if (schedule_follows_clock(&schedule))
    control_follow_clock(run->control);
  schedule_show_size(&schedule);
  Checkpoint input = {.input = circuit,
                      schedule_gates(&schedule),
                      schedule.first_depth,
                      certificate_hold(run->certificate)};
  if (schedule.preset->searches)
    run_default(&schedule);
  run_preset(&schedule);
  if (schedule.quick.copy.circuit && is_better(&schedule, &schedule.quick))
    checkpoint_return(&schedule, &schedule.quick);
  checkpoint_drop(&schedule, &schedule.quick);
  // Recovery may fail, but depth that has saved nothing at all is simple to get back.
  // Required times come before that.
  bool was_late = is_late(&schedule, circuit);
  if (was_late != is_late(&schedule, schedule.design.circuit)
          ? !was_late
          : !schedule.feeds_mapper && checkpoint_is_only_shallower(&schedule, &input))
    checkpoint_return(&schedule, &input);
  checkpoint_drop(&schedule, &input);
  if (!schedule.feeds_mapper && !schedule.ports.arrivals) {
    run->depth_before = schedule.first_depth;
    run->depth_after = schedule.design.depth;
  }
  scope_release(scope);
  design_own(&schedule.design);
  return schedule.design.circuit;
}

// What `fast` makes of the circuit within the preset's depth, for a time limit that may end the
// preset's own passes too early. It has its own driver, so that those are the same as without it.
static Checkpoint run_fast(Scope *scope, Run *run, const Circuit *circuit, const Patterns *given) {
  Preset fast = *preset_row(PRESET_FAST);
  fast.depth_growth = preset_row(run->settings.preset)->depth_growth;
  Run own = *run;
  own.settings = preset_settings(&fast, &run->settings);
  own.stats = (Stats){0};
  Scope *work = scope_child(scope);
  uint32_t input_slot = certificate_hold(run->certificate);
  double part = control_enter(run->control, FAST_SHARE);
  Circuit *result =
      optimize_gates((Schedule){driver_new(work, &own, circuit->inputs.count, given, false), &own,
                                &own.settings, .preset = &fast},
                     circuit);
  control_leave(run->control, part);
  scope_move(result->scope, scope);
  scope_release(work);
  Checkpoint quick = {{result, .todo = NULL},
                      NULL,
                      circuit_gate_count(result),
                      circuit_timed_depth(scope, result, port_levels_as_given(scope, run->ports)),
                      certificate_hold(run->certificate)};
  certificate_return(run->certificate, input_slot);
  certificate_release(run->certificate, input_slot);
  for (Phase phase = 0; phase < PHASE_COUNT; phase++)
    own.stats.phases[phase].removed = 0;
  stats_add(&run->stats, &own.stats);
  run->trace = own.trace;
  return quick;
}

Circuit *optimize_circuit(Scope *scope, Run *run, const Circuit *circuit, const Patterns *given,
                          Patterns **saved) {
  Scope *work = scope_child(scope);
  Driver *driver = driver_new(work, run, circuit->inputs.count, given, saved != NULL);
  Schedule schedule = {driver, run, &run->settings, .preset = preset_row(run->settings.preset)};
  if (run->settings.time_limit && schedule.preset->is_iterative)
    schedule.quick = run_fast(work, run, circuit, given);
  Circuit *result = optimize_gates(schedule, circuit);
  scope_move(result->scope, scope);
  driver_save_patterns(driver, scope, saved);
  scope_release(work);
  return result;
}
