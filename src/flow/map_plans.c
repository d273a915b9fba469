#include "flow/map_plans.h"

// All figures here were chosen by measuring area against time on the IWLS 2005 and EPFL circuits.

enum { CONE_NODES_PER_LEVEL = 6 };

// A table or a cell stands for several AND gates, so the options that count those are scaled down.
// What justification leaves undecided here, CaDiCaL seldom turns into a gain.
static MappedResubOptions resub_options(const Settings *settings, const Target *target) {
  enum { HUB_FANOUTS = 16, TRIALS = 5, TEMPERATURE_PER_CENT = 7, SPLITS = 500 };
  uint32_t divisors = (uint32_t)settings->max_divisors * 2 / 3;
  uint32_t levels = ((uint32_t)settings->odc_levels + 2) / 3;
  return (MappedResubOptions){
      .divisors = {min_u32(divisors, MOST_DIVISORS), HUB_FANOUTS},
      .moves = {.ways = 2, .temperature = target_unit_area(target) * TEMPERATURE_PER_CENT / 100},
      .repack = {.inputs_for_gain = 5, .inputs_for_play = 1, .splits = SPLITS},
      .odc_levels = levels,
      .odc_nodes = CONE_NODES_PER_LEVEL * levels,
      .trials = TRIALS,
      .refine = settings->refine,
      .effort = {.justify = {100, 3000}, .justify_income = {1000, 10000}}};
}

static uint32_t region_size_for(const Settings *settings, uint32_t most) {
  return min_u32(most, (uint32_t)min_i64(settings->region_size, NODE_LIMIT));
}

RoundPlan map_plan(const Schedule *schedule, Recipe *recipe) {
  // So that a second thread has work, even a small network is cut in two, or else tried twice.
  enum { MOST_GATES = 4000, LEAST_GATES = 600, CONTEXT = 500, SWEEP_START = 20000 };
  enum { MOST_THOROUGH_GATES = 2500 }; // Beyond this, large tables get quicker steps.
  enum { LIGHT_CUTS = 6, LIGHT_LATE_CUTS = 2, LIGHT_PATIENCE = 6, PATIENCE = 16 };
  const Settings *settings = schedule->settings;
  const Target *target = schedule->driver->target;
  uint32_t half = schedule_gates(schedule) / 2 + 1;
  bool is_quick = map_has_large_tables(target) && schedule_gates(schedule) > MOST_THOROUGH_GATES;
  *recipe = (is_quick ? recipe_quick_remap : recipe_remap)(settings);
  Step sweep = schedule->preset->sweep(settings).steps[0];
  sweep.effort.justify_start = sweep.effort.sat_start = SWEEP_START;
  RoundPlan plan = {.region_size =
                        region_size_for(settings, min_u32(max_u32(half, LEAST_GATES), MOST_GATES)),
                    .context = CONTEXT,
                    .tries = schedule_gates(schedule) <= LEAST_GATES ? 2 : 1,
                    .mapped = {.remaps = schedule->rounds > 0 || map_is_light(schedule),
                               .remap = {recipe->steps, recipe->count, sweep,
                                         map_effort(preset_row(PRESET_DEFAULT), target), false},
                               .passes = 1,
                               .resub = resub_options(settings, target)}};
  if (is_quick)
    plan.mapped.resub.patience = PATIENCE;
  if (map_is_light(schedule)) {
    plan.mapped.remap.effort.cuts = LIGHT_CUTS;
    plan.mapped.remap.effort.random_passes = 1;
    plan.mapped.remap.effort.late_cuts = LIGHT_LATE_CUTS;
    plan.mapped.resub.patience = LIGHT_PATIENCE;
  }
  return plan;
}

RoundPlan map_search_plan(const Schedule *schedule, Recipe *recipe, Random *random) {
  enum { GATES = 600, PASSES = 6, TRIALS = 16, TEMPERATURE_PER_CENT = 50, REPACK_PER_CENT = 6 };
  enum { CONTEXT = 2000, SAT_VARIABLES = 1500 };
  RoundPlan plan = map_plan(schedule, recipe);
  MappedWork *work = &plan.mapped;
  plan.region_size = region_size_for(schedule->settings, GATES);
  plan.tries = schedule_tries(schedule, (schedule_gates(schedule) + 1) / plan.region_size + 1);
  plan.context = CONTEXT;
  work->remaps = random_below(random, 2);
  *recipe = random_below(random, 2) ? recipe_rewire(schedule->settings, random)
                                    : recipe_restructure(schedule->settings);
  work->remap.step_count = recipe->count;
  work->remap.sweeps = true;

  work->resub.patience = map_is_light(schedule) ? work->resub.patience : 0;
  work->passes = PASSES;
  work->resub.moves =
      (MoveOptions){3, target_unit_area(schedule->driver->target) * TEMPERATURE_PER_CENT / 100};
  work->resub.repack.inputs_for_play = 4;
  work->resub.repack.temperature =
      target_unit_area(schedule->driver->target) * REPACK_PER_CENT / 100;
  work->resub.odc_levels = ((uint32_t)schedule->settings->odc_levels + 1) / 2;
  work->resub.odc_nodes = 2 * CONE_NODES_PER_LEVEL * work->resub.odc_levels;
  work->resub.effort.sat = (SatLimits){(int)schedule->settings->conflict_limit, SAT_VARIABLES};
  work->resub.effort.sat_income = (Income){10, 3000};
  work->resub.trials = TRIALS;
  return plan;
}
