#include "flow/map.h"

#include "flow/map_first.h"
#include "flow/white_sweep.h"
#include "io/blif/blif.h"
#include "map/network/adders.h"
#include "map/network/arrange.h"
#include "netlist/loops.h"

enum { LIGHT_GAIN_SCALE = 2000, LIGHT_TABLE_ROUNDS = 5, LIGHT_CELL_ROUNDS = 4 };
// Without a time limit, the search ends after this many rounds that together saved less than one
// part in SEARCH_GAIN_SCALE.
enum { SEARCH_PATIENCE = 6, SEARCH_GAIN_SCALE = 200 };

// Another round follows one that saved 1% for each so many tables or cells, counted up to a limit.
typedef struct {
  uint32_t gates_per_cent, most_gates;
} Demand;

static Demand demand_of(const Target *target) {
  static const Demand cells = {3000, 4000}, wide_tables = {400, 4000}, large_tables = {1200, 2500},
                      tables = {800, 4000};
  return target->library                  ? cells
         : target_has_wide_tables(target) ? wide_tables
         : map_has_large_tables(target)   ? large_tables
                                          : tables;
}

// A round costs time in proportion to the gates, so a larger network has to gain more by it. The
// rounds of a very large one are light instead, and go on for less.
static Area least_gain(const Schedule *schedule, Area area) {
  if (map_is_light(schedule))
    return area / LIGHT_GAIN_SCALE;
  Demand demand = demand_of(schedule->driver->target);
  return area / 100 / demand.gates_per_cent * min_u32(schedule_gates(schedule), demand.most_gates);
}

// Where the first round finds next to nothing, so will those that also map again. A small network
// gets one all the same, since its few gains come by chance.
static bool is_exhausted(const Schedule *schedule, Area gain, Area least) {
  enum { SMALL_NETWORK = 2000, GAIN_SCALE = 5 };
  return schedule_gates(schedule) > SMALL_NETWORK && gain <= least / GAIN_SCALE;
}

// Returns the area afterwards. Speed that a pass gains by the way is not given back by a later one.
static Area run_pass(const MapGoal *goal, const char *stage, RoundPlan plan, double share) {
  Schedule *schedule = goal->schedule;
  Area area = schedule_pass(schedule, stage, plan, share);
  if (schedule->deadline > goal->bound)
    schedule->deadline =
        max_i64(goal->bound, schedule_mapping_cost(schedule, schedule->design.mapping).delay);
  return area;
}

static void improve(const MapGoal *goal, double share) {
  Schedule *schedule = goal->schedule;
  Area area = schedule_show_size(schedule);
  uint32_t most = schedule->preset->mapping.most_rounds;
  if (map_is_light(schedule) && schedule->preset->mapping.has_choices)
    most = schedule->run->library ? LIGHT_CELL_ROUNDS : LIGHT_TABLE_ROUNDS;
  for (uint32_t round = 0; round < most && schedule_may_go_on(schedule); round++) {
    Area before = area, least = least_gain(schedule, area);
    Recipe recipe;
    RoundPlan plan = map_plan(schedule, &recipe);
    area = run_pass(goal, "resubstitute", plan, share);
    if (plan.mapped.remaps ? before - area <= least : is_exhausted(schedule, before - area, least))
      return;
  }
}

static void search(const MapGoal *goal) {
  Schedule *schedule = goal->schedule;
  Random random = {(uint64_t)schedule->settings->seed};
  Area area = schedule_show_size(schedule);
  for (bool pays = true; pays && schedule_may_go_on(schedule);) {
    Area before = area;
    for (int i = 0; i < SEARCH_PATIENCE && schedule_may_go_on(schedule); i++) {
      Recipe recipe;
      area = run_pass(goal, "search", map_search_plan(schedule, &recipe, &random), 0.1);
    }
    pays = schedule_follows_clock(schedule) || before - area > before / SEARCH_GAIN_SCALE;
  }
}

// Returns a slot of the certificate that holds the mapping. `logic` stays the current circuit.
static uint32_t hold_start(CertificateWriter *writer, const Circuit *logic, const Mapping *start) {
  uint32_t before = certificate_hold(writer);
  certificate_bridge(writer, (Network){logic, NULL}, (Network){NULL, start});
  uint32_t slot = certificate_hold(writer);
  certificate_return(writer, before);
  certificate_release(writer, before);
  return slot;
}

static Time bound_of(const Schedule *schedule, const Mapping *start) {
  const Settings *settings = schedule->settings;
  Time bound = settings->max_delay                      ? settings->max_delay
               : settings->objective == OBJECTIVE_DELAY ? 0
                                                        : NEVER;

  return settings->preserve_depth && start
             ? min_i64(bound, schedule_mapping_cost(schedule, start).delay)
             : bound;
}

// A copy in `scope`, with the outputs of one cell as one instance again.
static Mapping *finished(Scope *scope, const Mapping *mapping) {
  return mapping->library ? mapping_join_instances(scope, mapping)
                          : mapping_arrange(scope, mapping, 0);
}

// BLIF takes a buffer for an output that repeats another.
static const Mapping *as_written(Scope *scope, const Netlist *blif, const Mapping *mapping) {
  if (!blif || !mapping || !mapping->library)
    return mapping;
  Netlist view = *blif;
  view.mapping = (Mapping *)mapping;
  return blif_written_cells(scope, &view);
}

static const Mapping *without_new_loops(Scope *scope, const Netlist *netlist, Mapping *mapping) {
  Netlist view = *netlist;
  view.mapping = mapping;
  netlist_cut_new_loops(scope, netlist, &view);
  return view.mapping;
}

// A preset that searches first does all that `default` does, so it is never behind that.
static void run_preset(const MapGoal *goal) {
  Schedule *schedule = goal->schedule;
  Run *run = schedule->run;
  const Preset *preset = schedule->preset;
  Settings usual = preset_settings(
      schedule->preset = preset->searches ? preset_row(PRESET_DEFAULT) : preset, &run->settings);
  schedule->settings = &usual;
  uint32_t logic_slot = certificate_hold(run->certificate);
  double part = control_enter(run->control, preset->searches ? 0.1 : 0.5);
  map_first(goal);
  control_leave(run->control, part);
  if (run->library && schedule_may_go_on(schedule))
    schedule->driver->supergates =
        supergates_new(schedule->driver->scope, schedule->driver->target);
  improve(goal, preset->searches ? 0.02 : 0.5);
  schedule->preset = preset;
  schedule->settings = &run->settings;
  if (preset->searches && schedule_may_go_on(schedule) && map_again(goal, logic_slot))
    improve(goal, 0.02);
  certificate_release(run->certificate, logic_slot);
  if (preset->searches)
    search(goal);
}

static void place_adders(Schedule *schedule) {
  const Driver *driver = schedule->driver;
  const Mapping *old = schedule->design.mapping;
  Timing timing = {.deadline = schedule->deadline, .ports = schedule->run->ports};
  Mapping *placed = mapping_with_adders(driver->scope, driver->target, old, &timing);
  if (!placed || schedule_mapping_cost(schedule, finished(driver->scope, placed)).area >=
                     schedule_mapping_cost(schedule, finished(driver->scope, old)).area)
    return;
  schedule_bridge(schedule, placed);
}

// A copy in which the latest fanin of each table comes first.
static Mapping *with_sorted_pins(const Schedule *schedule, const Mapping *mapping) {
  const Driver *driver = schedule->driver;
  Mapping *sorted = mapping_arrange(driver->scope, mapping, 0);
  mapping_sort_pins(&driver->target->model, sorted, driver->run->ports);
  certificate_bridge(driver->run->certificate, (Network){NULL, mapping}, (Network){NULL, sorted});
  return sorted;
}

Mapping *optimize_mapped(Scope *scope, Run *run, const Circuit *logic, const Mapping *start,
                         const Netlist *netlist, Format format, const Patterns *given,
                         Patterns **saved) {
  const Netlist *blif = format == FORMAT_BLIF ? netlist : NULL;
  const Settings *settings = &run->settings;
  Scope *work = scope_child(scope);
  Driver *driver = driver_new(work, run, logic->inputs.count, given, saved != NULL);
  driver->target =
      run->library
          ? target_of_cells(work, run->library)
          : target_of_priced_tables(work, (uint32_t)settings->lut,
                                    model_of_tables(work, run->lut_library, settings->wire_delay));

  const Preset *preset = preset_row(settings->preset);
  Schedule schedule = {driver, run, settings, preset, .passes = preset->mapping.passes};
  if (schedule_follows_clock(&schedule))
    control_follow_clock(run->control);
  // A start could not be mixed with that logic: they are not equal while the boxes' outputs are
  // free.
  if (port_timing_has_white_box(run->ports) && !start) {
    control_defer_stop(run->control, true);
    logic = sweep_through_boxes(work, &schedule, logic);
  }
  MapGoal goal = {&schedule, logic, start, bound_of(&schedule, start),
                  start ? hold_start(run->certificate, logic, start) : 0};
  run_preset(&goal);
  // A BLIF file may go on to ABC, which cannot buffer or size cells of two outputs.
  if (run->library && format == FORMAT_VERILOG && preset->mapping.has_choices &&
      !control_stopped(run->control))
    place_adders(&schedule);

  Mapping *result = schedule.design.mapping;
  if (result->library)
    result = finished(work, result);
  if (result->library && blif)
    mapping_spare_buffers(result, driver->target, as_written(work, blif, result),
                          &(Timing){.deadline = schedule.deadline, .ports = run->ports});
  goal.start = as_written(work, blif, start);
  if (start &&
      !map_improves(&goal, as_written(work, blif, without_new_loops(work, netlist, result)))) {
    result = finished(work, start);
    certificate_return(run->certificate, goal.start_slot);
    certificate_bridge(run->certificate, (Network){NULL, start}, (Network){NULL, result});
  }
  if (driver->target->model.sorts_pins)
    result = with_sorted_pins(&schedule, result);
  scope_move(result->scope, scope);
  driver_save_patterns(driver, scope, saved);
  scope_release(work);
  return result;
}
