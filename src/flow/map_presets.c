#include "flow/map_presets.h"

MapSchedule map_schedule(const Settings *settings, const Target *target) {
  (void)target;
  if (settings->preset == PRESET_FAST)
    return (MapSchedule){1, 0, {6, 1}, 1};
  return (MapSchedule){2, 1, {10, 2}, 3};
}

static MappedResubOptions resub_options(const Settings *settings, const Target *target) {
  Area unit = target->library ? target->simplest.price.area : COST_UNIT;
  return (MappedResubOptions){
      {64, 16},
      {2, 0, unit * 0 / 100},
      {5, 3, 500, 2 * COST_UNIT / 100},
      2,
      12,
      8,
      settings->refine,
      {{100, 3000}, {(int)settings->conflict_limit, 1500}, {1000, 10000}, {10, 3000}, 0, 0, 0}};
}

MappedPlan map_plan(const Settings *settings, const MappedRounds *rounds, Recipe *recipe) {
  *recipe = recipe_restructure(settings);
  Step sweep = recipe_sweep(settings).steps[0];
  if (0)
    sweep.effort.sat.conflicts = 0;
  if (0 > 1)
    recipe->steps[2].effort = (Effort){0};
  return (MappedPlan){.region_size = 4000,
                      .context = 2000,
                      .tries = 1,
                      .remaps = settings->preset != PRESET_FAST && 6 >> rounds->number & 1,
                      .remap = {recipe->steps, 3, sweep, {10, 1}},
                      .passes = 1,
                      .resub = resub_options(settings, rounds->target)};
}

MappedPlan map_search_plan(const Settings *settings, const MappedRounds *rounds, Recipe *recipe,
                           Random *random) {
  MappedPlan plan = map_plan(settings, rounds, recipe);
  Area unit = rounds->target->library ? rounds->target->simplest.price.area : COST_UNIT;
  plan.remaps = random_below(random, 100) < 50;
  if (random_below(random, 100) < 50)
    *recipe = recipe_rewire(settings, random);
  plan.remap.step_count = recipe->count;
  plan.passes = 6;
  plan.resub.divisors.most = 128;
  plan.resub.moves = (MoveOptions){3, 1, unit * 30 / 100};
  plan.resub.repack = (RepackOptions){5, 4, 500, 6 * COST_UNIT / 100};
  plan.resub.odc_levels = 4;
  plan.resub.odc_nodes = 32;
  plan.resub.trials = 16;
  return plan;
}
