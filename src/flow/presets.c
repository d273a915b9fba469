#include "flow/presets.h"

static void add(Recipe *recipe, Step step) {
  recipe->steps[recipe->count++] = step;
}

static Effort effort(const Settings *settings, Income justify, Income sat) {
  return (Effort){{30, 3000}, {(int)settings->conflict_limit, 2000}, justify, sat};
}

static Step resub(const Settings *settings, Effort effort, bool zero_gain) {
  return (Step){
      .phase = PHASE_RESUB,
      .effort = effort,
      .resub = {.window = {(uint32_t)settings->cut_size, (uint32_t)settings->max_divisors, 30},
                .new_gates = (uint32_t)settings->new_gates,
                .breadth = 4,
                .odc_levels = (uint32_t)settings->odc_levels,
                .odc_nodes = 20,
                .trials = 100,
                .least_gain = !zero_gain,
                .reuse_mffc = true,
                .refine = settings->refine}};
}

static Step rewrite(bool zero_gain) {
  return (Step){.phase = PHASE_REWRITE, .rewrite = {12, 100, !zero_gain, false}};
}

Recipe recipe_paper(const Settings *settings, bool stuck_at) {
  Recipe recipe = {.context = 100000};
  Effort ample = effort(settings, (Income){3000, 10000}, (Income){3000, 100000});
  if (stuck_at)
    add(&recipe, (Step){.phase = PHASE_PATTERNS, .effort = ample});
  Step step = resub(settings, ample, false);
  step.resub.reuse_mffc = false;
  add(&recipe, step);
  return recipe;
}

Recipe recipe_fast(const Settings *settings) {
  Recipe recipe = {0};
  add(&recipe, rewrite(false));
  add(&recipe, resub(settings, effort(settings, (Income){5, 500}, (Income){0, 0}), false));
  return recipe;
}

Recipe recipe_sweep(const Settings *settings) {
  Recipe recipe = {0};
  add(&recipe, (Step){.phase = PHASE_SWEEP,
                      .effort = effort(settings, (Income){200, 5000}, (Income){50, 5000}),
                      .sweep_rounds = 10});
  return recipe;
}

Recipe recipe_default(const Settings *settings, uint32_t pass) {
  Recipe recipe = {.context = 8192};
  add(&recipe, rewrite(pass > 0));
  add(&recipe, (Step){.phase = PHASE_REASSOCIATE});
  add(&recipe,
      resub(settings, effort(settings, (Income){100, 5000}, (Income){20, 5000}), pass > 0));
  return recipe;
}

bool recipe_needs_signatures(const Recipe *recipe) {
  for (uint32_t i = 0; i < recipe->count; i++)
    if (step_needs_signatures(&recipe->steps[i]))
      return true;
  return false;
}

void recipe_run(Workshop *shop, const void *recipe) {
  for (uint32_t i = 0; i < ((const Recipe *)recipe)->count; i++)
    workshop_run_step(shop, &((const Recipe *)recipe)->steps[i]);
}
