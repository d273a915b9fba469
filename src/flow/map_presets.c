#include "flow/map_presets.h"

// All figures here were chosen by measuring area against time on the IWLS 2005 and EPFL circuits.

// Fewer cuts do for cells, most of which have few inputs.
static MapEffort usual_effort(const Target *target) {
  return (MapEffort){.cuts = target->library ? 7 : 10, .rounds = 1, .shakes = 3};
}

MapSchedule map_schedule(const Settings *settings, const Target *target) {
  enum { MOST_ROUNDS = 8 };
  if (settings->preset == PRESET_FAST)
    return (MapSchedule){
        .effort = {.cuts = target->library ? 6 : 4, .late_cuts = !target->library, .rounds = 1},
        .rounds = (uint32_t)settings->passes - 1};
  return (MapSchedule){true, settings->preset == PRESET_HIGH, usual_effort(target), MOST_ROUNDS};
}

// A table or a cell stands for several AND gates, so the options that count those are scaled down.
static MappedResubOptions resub_options(const Settings *settings, const Target *target) {
  enum { HUB_FANOUTS = 16, CONE_NODES_PER_LEVEL = 6, TRIALS = 5, HEAT_PER_CENT = 7 };
  enum { SPLITS = 500, SAT_VARIABLES = 1500 };
  uint32_t divisors = (uint32_t)settings->max_divisors * 2 / 3;
  uint32_t levels = ((uint32_t)settings->odc_levels + 1) / 2;
  return (MappedResubOptions){
      .divisors = {min_u32(divisors, MOST_DIVISORS), HUB_FANOUTS},
      .moves = {.ways = 2, .heat = target_unit_area(target) * HEAT_PER_CENT / 100},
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

MappedPlan map_plan(const Settings *settings, const MappedRounds *rounds, Recipe *recipe) {
  // Even a small network is cut in two, so that a second thread has work.
  enum { MOST_GATES = 4000, LEAST_GATES = 600, CONTEXT = 2000, SWEEP_START = 20000 };
  uint32_t half = (rounds->mapping->count - rounds->mapping->inputs) / 2 + 1;
  *recipe = recipe_restructure(settings);
  Step sweep = recipe_sweep(settings).steps[0];
  sweep.effort.justify_start = sweep.effort.sat_start = SWEEP_START;
  return (MappedPlan){
      .region_size = region_size_for(settings, min_u32(max_u32(half, LEAST_GATES), MOST_GATES)),
      .context = CONTEXT,
      .tries = 1,
      .remaps = rounds->number > 0,
      .remap = {recipe->steps, recipe->count, sweep, usual_effort(rounds->target)},
      .passes = 1,
      .resub = resub_options(settings, rounds->target)};
}

MappedPlan map_search_plan(const Settings *settings, const MappedRounds *rounds, Recipe *recipe,
                           Random *random) {
  enum { GATES = 600, PASSES = 6, TRIALS = 16, HEAT_PER_CENT = 50, REPACK_HEAT_PER_CENT = 6 };
  MappedPlan plan = map_plan(settings, rounds, recipe);
  plan.region_size = region_size_for(settings, GATES);
  plan.remaps = random_below(random, 2);
  if (random_below(random, 2))
    *recipe = recipe_rewire(settings, random);
  plan.remap.step_count = recipe->count;
  plan.passes = PASSES;
  plan.resub.moves = (MoveOptions){3, target_unit_area(rounds->target) * HEAT_PER_CENT / 100};
  plan.resub.repack.inputs_for_play++;
  plan.resub.repack.heat = COST_UNIT * REPACK_HEAT_PER_CENT / 100;
  plan.resub.odc_nodes *= 2;
  plan.resub.trials = TRIALS;
  return plan;
}
