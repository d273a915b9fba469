#include "flow/map_presets.h"

MapSchedule map_schedule(const Settings *settings, const Target *target) {
  if (settings->preset == PRESET_FAST)
    return (MapSchedule){1, 0, {5, 0, 1}, 0};
  return (MapSchedule){30, 1, {target->library ? 7 : 10, 1, 3}, 8};
}

static MappedResubOptions resub_options(const Settings *settings, const Target *target) {
  return (MappedResubOptions){
      {64, 16},
      {2, 1, target_unit_area(target) * 10 / 100},
      {5, 3, 500, 2 * COST_UNIT / 100},
      2,
      12,
      5,
      settings->refine,
      {{100, 3000}, {(int)settings->conflict_limit, 1500}, {1000, 10000}, {10, 3000}, 0, 0, 0}};
}

static uint32_t gates_of(const MappedRounds *rounds) {
  return rounds->mapping->count - 1 - rounds->mapping->inputs;
}

MappedPlan map_plan(const Settings *settings, const MappedRounds *rounds, Recipe *recipe) {
  *recipe = recipe_restructure(settings);
  Step sweep = recipe_sweep(settings).steps[0];
  sweep.effort.justify_start = sweep.effort.sat_start = 20000;
  uint32_t size = min_u32(4000, max_u32(gates_of(rounds) / 2 + 1, 600));
  return (MappedPlan){.region_size = min_u32(size, (uint32_t)settings->region_size),
                      .context = 2000,
                      .tries = 1,
                      .remaps = settings->preset != PRESET_FAST && rounds->number >= 1,
                      .remap = {recipe->steps, 3, sweep, {rounds->target->library ? 7 : 10, 1, 3}},
                      .passes = 1,
                      .resub = resub_options(settings, rounds->target)};
}

MappedPlan map_search_plan(const Settings *settings, const MappedRounds *rounds, Recipe *recipe,
                           Random *random) {
  MappedPlan plan = map_plan(settings, rounds, recipe);
  plan.region_size = 600;
  plan.remaps = random_below(random, 100) < 50;
  if (random_below(random, 100) < 50)
    *recipe = recipe_rewire(settings, random);
  plan.remap.step_count = recipe->count;
  plan.passes = 6;
  plan.resub.divisors.most = 128;
  plan.resub.moves = (MoveOptions){3, 1, target_unit_area(rounds->target) * 30 / 100};
  plan.resub.repack = (RepackOptions){5, 4, 500, 6 * COST_UNIT / 100};
  plan.resub.odc_levels = 4;
  plan.resub.odc_nodes = 32;
  plan.resub.trials = 16;
  return plan;
}
