#include "flow/map_plans.h"

// All figures here were chosen by measuring area against time on the IWLS 2005 and EPFL circuits.

// A table or a cell stands for several AND gates, so the options that count those are scaled down.
static MappedResubOptions resub_options(const Settings *settings, const Target *target) {
  enum { HUB_FANOUTS = 16, CONE_NODES_PER_LEVEL = 6, TRIALS = 5, TEMPERATURE_PER_CENT = 7 };
  enum { SPLITS = 500, SAT_VARIABLES = 1500 };
  uint32_t divisors = (uint32_t)settings->max_divisors * 2 / 3;
  uint32_t levels = ((uint32_t)settings->odc_levels + 1) / 2;
  return (MappedResubOptions){
      .divisors = {min_u32(divisors, MOST_DIVISORS), HUB_FANOUTS},
      .moves = {.ways = 2, .temperature = target_unit_area(target) * TEMPERATURE_PER_CENT / 100},
      .repack = {.inputs_for_gain = 5, .inputs_for_play = 3, .splits = SPLITS},
      .odc_levels = levels,
      .odc_nodes = CONE_NODES_PER_LEVEL * levels,
      .trials = TRIALS,
      .refine = settings->refine,
      .effort = {.justify = {100, 3000},
                 .sat = {(int)settings->conflict_limit, SAT_VARIABLES},
                 .justify_income = {1000, 10000},
                 .sat_income = {10, 3000}}};
}

static uint32_t region_size_for(const Settings *settings, uint32_t most) {
  return min_u32(most, (uint32_t)min_i64(settings->region_size, NODE_LIMIT));
}

RoundPlan map_plan(const Schedule *schedule, Recipe *recipe) {
  // Even a small network is cut in two, so that a second thread has work.
  enum { MOST_GATES = 4000, LEAST_GATES = 600, CONTEXT = 2000, SWEEP_START = 20000 };
  const Settings *settings = schedule->settings;
  const Target *target = schedule->driver->target;
  uint32_t half = (schedule_gates(schedule) + 1) / 2 + 1;
  *recipe = recipe_restructure(settings);
  Step sweep = schedule->preset->sweep(settings).steps[0];
  sweep.effort.justify_start = sweep.effort.sat_start = SWEEP_START;
  return (RoundPlan){.region_size =
                         region_size_for(settings, min_u32(max_u32(half, LEAST_GATES), MOST_GATES)),
                     .context = CONTEXT,
                     .tries = 1,
                     .mapped = {.remaps = schedule->rounds > 0,
                                .remap = {recipe->steps, recipe->count, sweep,
                                          map_effort(preset_row(PRESET_DEFAULT), target)},
                                .passes = 1,
                                .resub = resub_options(settings, target)}};
}

RoundPlan map_search_plan(const Schedule *schedule, Recipe *recipe, Random *random) {
  enum { GATES = 600, PASSES = 6, TRIALS = 16, TEMPERATURE_PER_CENT = 50, REPACK_PER_CENT = 6 };
  RoundPlan plan = map_plan(schedule, recipe);
  MappedWork *work = &plan.mapped;
  plan.region_size = region_size_for(schedule->settings, GATES);
  plan.tries = schedule_tries(schedule, (schedule_gates(schedule) + 1) / plan.region_size + 1);
  work->remaps = random_below(random, 2);
  if (random_below(random, 2))
    *recipe = recipe_rewire(schedule->settings, random);
  work->remap.step_count = recipe->count;
  work->passes = PASSES;
  work->resub.moves =
      (MoveOptions){3, target_unit_area(schedule->driver->target) * TEMPERATURE_PER_CENT / 100};
  work->resub.repack.inputs_for_play++;
  work->resub.repack.temperature = COST_UNIT * REPACK_PER_CENT / 100;
  work->resub.odc_nodes *= 2;
  work->resub.trials = TRIALS;
  return plan;
}
