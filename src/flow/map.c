#include "flow/map.h"

#include "flow/map_account.h"
#include "flow/map_first.h"
#include "io/blif/blif.h"
#include "map/arrange.h"
#include "netlist/loops.h"
#include "region/mapped_account.h"

// Another round follows one that saved 1% for each so many tables or cells, counted up to a limit.
enum { TABLES_PER_CENT = 800, CELLS_PER_CENT = 3000, MOST_WEIGHED_GATES = 4000 };
// Without a time limit, the search ends after this many rounds that together saved less than one
// part in SEARCH_GAIN_SCALE.
enum { SEARCH_PATIENCE = 6, SEARCH_GAIN_SCALE = 200 };

typedef struct {
  MappedRounds rounds;
  Run *run;
  Time deadline;
  Area area;
} Schedule;

static void take_stock(Schedule *schedule) {
  const Mapping *mapping = schedule->rounds.mapping;
  Cost cost = mapping_cost(mapping->scope, mapping);
  schedule->area = cost.area;
  control_best(schedule->run->control, (double)cost.area / COST_UNIT,
               mapping->library ? "area" : "tables");
}

static bool may_go_on(const Schedule *schedule) {
  const Mapping *mapping = schedule->rounds.mapping;
  return mapping->count > mapping->inputs + 1 &&
         schedule->rounds.number < schedule->run->settings.passes &&
         !control_stopped(schedule->run->control);
}

static void run_round(Schedule *schedule, const char *stage, MappedPlan *plan, double share) {
  double part = control_enter(schedule->run->control, share);
  plan->deadline = schedule->deadline;
  mapped_rounds_run(&schedule->rounds, stage, plan);
  schedule->run->passes++;
  control_leave(schedule->run->control, part);
  take_stock(schedule);
}

// A round costs time in proportion to the gates, so a larger network has to gain more by it.
static void improve(Schedule *schedule, uint32_t most_rounds, double share) {
  for (uint32_t round = 0; round < most_rounds && may_go_on(schedule); round++) {
    const Mapping *mapping = schedule->rounds.mapping;
    uint32_t gates = min_u32(mapping->count - mapping->inputs, MOST_WEIGHED_GATES);
    Area before = schedule->area;
    Area least = before / 100 / (mapping->library ? CELLS_PER_CENT : TABLES_PER_CENT) * gates;
    Recipe recipe;
    MappedPlan plan = map_plan(&schedule->run->settings, &schedule->rounds, &recipe);
    run_round(schedule, "resubstitute", &plan, share);
    if (plan.remaps && before - schedule->area <= least)
      return;
  }
}

// Independent tries give the threads work where regions are few. Their number may follow the
// threads' only when nothing but the clock ends the search, as the result then varies anyway.
static void search(Schedule *schedule, bool until_time_limit) {
  const Settings *settings = &schedule->run->settings;
  MappedRounds *rounds = &schedule->rounds;
  Random random = {(uint64_t)settings->seed};
  uint32_t jobs = until_time_limit ? workers_available(rounds->crew->workers) : 2;
  for (bool pays = true; pays && may_go_on(schedule);) {
    Area before = schedule->area;
    for (int i = 0; i < SEARCH_PATIENCE && may_go_on(schedule); i++) {
      Recipe recipe;
      MappedPlan plan = map_search_plan(settings, rounds, &recipe, &random);
      uint32_t gates = rounds->mapping->count - rounds->mapping->inputs;
      plan.tries = max_u32(jobs / (gates / plan.region_size + 1), 1);
      run_round(schedule, "search", &plan, 0.1);
    }
    pays = until_time_limit || before - schedule->area > before / SEARCH_GAIN_SCALE;
  }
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
  bool searches = settings->preset == PRESET_HIGH;
  bool until_time_limit = settings_last_until_time_limit(settings);
  if (until_time_limit)
    control_follow_clock(run->control);
  Scope *work = scope_child(scope);
  MapGoal goal = {crew_new(work, run, logic->inputs.count, given, saved != NULL),
                  run->library ? target_of_cells(work, run->library)
                               : target_of_tables(work, (uint32_t)settings->lut),
                  logic,
                  start,
                  bound_of(work, settings, start),
                  start ? map_account_start(work, run, logic, start) : 0};
  goal.crew->carry = true;
  MapSchedule plan = map_schedule(settings, goal.target);

  Schedule *schedule = NEW(work, Schedule);
  schedule->run = run;
  double part = control_enter(run->control, searches ? 0.1 : 0.5);
  schedule->rounds = (MappedRounds){.crew = goal.crew,
                                    .target = goal.target,
                                    .catalog = run->library ? catalog_new(work, goal.target) : NULL,
                                    .mapping = map_first(&goal, &plan, &schedule->deadline)};
  control_leave(run->control, part);
  take_stock(schedule);
  improve(schedule, plan.rounds, searches ? 0.02 : 0.5);
  if (searches)
    search(schedule, until_time_limit);

  Mapping *result = schedule->rounds.mapping;
  if (result->library)
    result = finished(work, result);
  if (result->library && blif)
    mapping_spare_buffers(result, goal.target, as_written(work, blif, result), schedule->deadline);
  goal.start = as_written(work, blif, start);
  if (start && !map_improves(work, &goal,
                             as_written(work, blif, without_new_loops(work, netlist, result)))) {
    result = finished(work, start);
    transcript_return(run->transcript, goal.start_slot);
    mapped_account_arranged(work, run, start, result);
  }
  scope_move(result->scope, scope);
  if (saved) {
    *saved = goal.crew->saved;
    scope_move(goal.crew->saved->scope, scope);
  }
  scope_release(work);
  return result;
}
