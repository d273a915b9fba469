#include "flow/map.h"

#include "flow/map_first.h"
#include "io/blif/blif.h"
#include "map/network/arrange.h"
#include "netlist/loops.h"

// Another round follows one that saved 1% for each so many tables or cells, counted up to a limit.
enum { TABLES_PER_CENT = 800, CELLS_PER_CENT = 3000, MOST_WEIGHED_GATES = 4000 };
// Without a time limit, the search ends after this many rounds that together saved less than one
// part in SEARCH_GAIN_SCALE.
enum { SEARCH_PATIENCE = 6, SEARCH_GAIN_SCALE = 200 };

// A round costs time in proportion to the gates, so a larger network has to gain more by it.
static void improve(Schedule *schedule, double share) {
  Area area = schedule_show_size(schedule);
  Area per_cent = schedule->run->library ? CELLS_PER_CENT : TABLES_PER_CENT;
  while (schedule->rounds < schedule->preset->mapping.most_rounds && schedule_may_go_on(schedule)) {
    Area before = area;
    Area least =
        before / 100 / per_cent * min_u32(schedule_gates(schedule) + 1, MOST_WEIGHED_GATES);
    Recipe recipe;
    RoundPlan plan = map_plan(schedule, &recipe);
    area = schedule_pass(schedule, "resubstitute", plan, share);
    if (plan.mapped.remaps && before - area <= least)
      return;
  }
}

static void search(Schedule *schedule) {
  Random random = {(uint64_t)schedule->settings->seed};
  Area area = schedule_show_size(schedule);
  for (bool pays = true; pays && schedule_may_go_on(schedule);) {
    Area before = area;
    for (int i = 0; i < SEARCH_PATIENCE && schedule_may_go_on(schedule); i++) {
      Recipe recipe;
      area = schedule_pass(schedule, "search", map_search_plan(schedule, &recipe, &random), 0.1);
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

static Time bound_of(Scope *scope, const Settings *settings, const Mapping *start) {
  Time bound = settings->max_delay                      ? settings->max_delay
               : settings->objective == OBJECTIVE_DELAY ? 0
                                                        : NEVER;
  if (settings->lut && settings->max_delay) // Levels are whole, and 0 would be no bound.
    bound = max_i64(bound / COST_UNIT * COST_UNIT, 1);
  return settings->preserve_depth && start ? min_i64(bound, mapping_cost(scope, start).delay)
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

Mapping *optimize_mapped(Scope *scope, Run *run, const Circuit *logic, const Mapping *start,
                         const Netlist *netlist, Format format, const Patterns *given,
                         Patterns **saved) {
  const Netlist *blif = format == FORMAT_BLIF ? netlist : NULL;
  const Settings *settings = &run->settings;
  Scope *work = scope_child(scope);
  Driver *driver = driver_new(work, run, logic->inputs.count, given, saved != NULL);
  driver->target = run->library ? target_of_cells(work, run->library)
                                : target_of_tables(work, (uint32_t)settings->lut);
  driver->supergates = run->library ? supergates_new(work, driver->target) : NULL;
  const Preset *preset = preset_row(settings->preset);
  Schedule schedule = {driver, run, settings, preset, .passes = preset->mapping.passes};
  if (schedule_follows_clock(&schedule))
    control_follow_clock(run->control);
  MapGoal goal = {&schedule, logic, start, bound_of(work, settings, start),
                  start ? hold_start(run->certificate, logic, start) : 0};
  double part = control_enter(run->control, preset->searches ? 0.1 : 0.5);
  map_first(&goal);
  control_leave(run->control, part);
  improve(&schedule, preset->searches ? 0.02 : 0.5);
  if (preset->searches)
    search(&schedule);

  Mapping *result = schedule.design.mapping;
  if (result->library)
    result = finished(work, result);
  if (result->library && blif)
    mapping_spare_buffers(result, driver->target, as_written(work, blif, result),
                          schedule.deadline);
  goal.start = as_written(work, blif, start);
  if (start && !map_improves(work, &goal,
                             as_written(work, blif, without_new_loops(work, netlist, result)))) {
    result = finished(work, start);
    certificate_return(run->certificate, goal.start_slot);
    certificate_bridge(run->certificate, (Network){NULL, start}, (Network){NULL, result});
  }
  scope_move(result->scope, scope);
  driver_save_patterns(driver, scope, saved);
  scope_release(work);
  return result;
}
