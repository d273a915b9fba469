#include "flow/recipes.h"

// The to-do bit of each step that revisits only what has changed since it last ran.
enum { SEEN_BY_REWRITE = 1, SEEN_BY_RESUB = 2, SEEN_BY_REASSOCIATE = 4, SEEN_AT_NO_GAIN = 8 };

// All budgets here were chosen by measuring gates saved against time on the IWLS 2005, EPFL and
// HWMCC circuits. An assignment of the justifier, their unit, takes some 20 ns.
typedef struct {
  JustifyLimits justify;
  uint32_t sat_variables; // 0 leaves CaDiCaL out
  Income justify_income, sat_income;
  uint32_t easy_assignments, failure_surcharge, justify_start, sat_start;
} Budget;

// The starting credit, which the regions share, lets StuckAtCheck reach all outputs of a decoder,
// and is all that a small netlist needs. More income makes large ones much slower, and saves little
// more.
static const Budget paper = {.justify = {30, 3000},
                             .sat_variables = 1500,
                             .justify_income = {5, 1000},
                             .sat_income = {1, 1000},
                             .easy_assignments = 300,
                             .failure_surcharge = 3,
                             .justify_start = 2000000,
                             .sat_start = 50000};
static const Budget generous = {.justify = {30, 3000},
                                .sat_variables = 1500,
                                .justify_income = {300, 10000},
                                .sat_income = {30, 5000}};
static const Budget moderate = {.justify = {60, 2000},
                                .sat_variables = 1500,
                                .justify_income = {40, 3000},
                                .sat_income = {10, 3000},
                                .easy_assignments = 200};
static const Budget frugal = {.justify = {10, 300},
                              .sat_variables = 500,
                              .justify_income = {1, 200},
                              .sat_income = {10, 1000}};
enum { SWEEP_START = 1000000 };
// A merge deep in arithmetic can halve a netlist, so the sweep may look at whole cones.
static const Budget full_sweep = {.justify = {100, 10000},
                                  .sat_variables = 3000,
                                  .justify_income = {50, 2000},
                                  .sat_income = {100, 5000},
                                  .easy_assignments = 400,
                                  .justify_start = SWEEP_START,
                                  .sat_start = SWEEP_START};
static const Budget quick_sweep = {.justify = {100, 3000},
                                   .justify_income = {5, 300},
                                   .sat_income = {10, 1000},
                                   .easy_assignments = 200,
                                   .failure_surcharge = 1};

static Effort effort_of(const Settings *settings, const Budget *budget) {
  return (Effort){
      budget->justify,
      {budget->sat_variables ? (int)settings->conflict_limit : 0, budget->sat_variables},
      budget->justify_income,
      budget->sat_income,
      budget->easy_assignments,
      budget->failure_surcharge,
      budget->justify_start,
      budget->sat_start};
}

static Step resub_step(const Settings *settings, const Budget *budget) {
  enum { BREADTH = 3, TRIALS = 100, CONE_NODES_PER_LEVEL = 5 };
  uint32_t levels = (uint32_t)settings->odc_levels;
  return (Step){
      .phase = PHASE_RESUB,
      .effort = effort_of(settings, budget),
      .resub = {.window = {(uint32_t)settings->cut_size, (uint32_t)settings->max_divisors},
                .new_gates = (uint32_t)settings->new_gates,
                .breadth = BREADTH,
                .odc_levels = levels,
                .odc_nodes = CONE_NODES_PER_LEVEL * (levels + 1),
                .trials = TRIALS,
                .least_gain = 1,
                .reuse_mffc = true,
                .refine = settings->refine}};
}

static Step rewrite_step(int least_gain) {
  // A gate whose fanins are both shared can only be saved by an equal node: the sweep's job.
  return (Step){.phase = PHASE_REWRITE,
                .walk.skip_lone = least_gain > 0,
                .rewrite = {.least_gain = least_gain}};
}

static Step reassociate_step(uint8_t todo) {
  return (Step){.phase = PHASE_REASSOCIATE, .walk = {.todo = todo, .any_order = true}};
}

enum { PATIENCE = 2, LONG_PATIENCE = 4 };

static Step with_patience(Step step, uint8_t patience) {
  step.walk.patience = patience;
  return step;
}

static Step marked(Step step, uint8_t todo) {
  step.walk.todo = todo;
  return step;
}

static uint32_t context_of(const Settings *settings, uint32_t regions) {
  uint64_t gates = (uint64_t)settings->region_size * regions;
  return gates < NODE_LIMIT ? (uint32_t)gates : NODE_LIMIT;
}

Recipe recipe_nothing(const Settings *settings) {
  (void)settings;
  return (Recipe){.count = 0};
}

Recipe recipe_paper(const Settings *settings) {
  Step resub = resub_step(settings, &paper);
  resub.resub.reuse_mffc = false;
  return (Recipe){.steps = {resub}, .count = 1, .context = context_of(settings, 1) / 4};
}

void recipe_share_credit(Recipe *recipe, uint32_t regions) {
  for (Step *step = recipe->steps; step < recipe->steps + recipe->count; step++) {
    step->effort.justify_start /= regions;
    step->effort.sat_start /= regions;
  }
}

void recipe_generate_patterns(Recipe *recipe) {
  for (uint32_t i = recipe->count++; i; i--)
    recipe->steps[i] = recipe->steps[i - 1];
  recipe->steps[0] = (Step){.phase = PHASE_PATTERNS, .effort = recipe->steps[0].effort};
}

static Step fast_resub(const Settings *settings) {
  enum { BREADTH = 1, TRIALS = 2 };
  Step resub = with_patience(marked(resub_step(settings, &frugal), SEEN_BY_RESUB), PATIENCE);
  resub.walk.skip_lone = true;
  resub.resub.breadth = BREADTH;
  resub.resub.trials = TRIALS;
  return resub;
}

Recipe recipe_fast(const Settings *settings) {
  Recipe recipe = {.steps = {with_patience(marked(rewrite_step(1), SEEN_BY_REWRITE), PATIENCE),
                             reassociate_step(SEEN_BY_REASSOCIATE), fast_resub(settings)},
                   .count = 3};
  for (uint32_t i = 0; i < recipe.count; i++)
    recipe.steps[i].walk.is_final = settings->passes == 1 && !settings_time_gates(settings);
  return recipe;
}

// A root whose candidates keep being refuted seldom ends with a true one.
static Step moderate_resub(const Settings *settings) {
  enum { TRIALS = 6, BREADTH = 2, BROAD_ONE_IN = 100 };
  Step resub = with_patience(resub_step(settings, &moderate), PATIENCE);
  resub.resub.trials = TRIALS;
  resub.resub.breadth = BREADTH;
  resub.resub.broad_one_in = BROAD_ONE_IN;
  return resub;
}

// Rewriting at random among circuits of equal size is the cheapest way to open up new gains.
static Step drifting_rewrite(void) {
  Step rewrite = with_patience(marked(rewrite_step(0), SEEN_BY_REWRITE), LONG_PATIENCE);
  rewrite.walk.skip_lone = true;
  rewrite.rewrite.wander = true;
  return rewrite;
}

Recipe recipe_shrink(const Settings *settings) {
  return (Recipe){.steps = {with_patience(rewrite_step(1), LONG_PATIENCE), moderate_resub(settings),
                            drifting_rewrite(), reassociate_step(0)},
                  .count = 4,
                  .context = context_of(settings, 1)};
}

static Step settling_resub(const Settings *settings) {
  Step resub = marked(moderate_resub(settings), SEEN_AT_NO_GAIN);
  resub.resub.settle = true;
  resub.resub.least_gain = 0;
  return resub;
}

Recipe recipe_restructure(const Settings *settings) {
  return (Recipe){.steps = {drifting_rewrite(), settling_resub(settings), drifting_rewrite(),
                            reassociate_step(SEEN_BY_REASSOCIATE)},
                  .count = 4,
                  .context = context_of(settings, 1)};
}

Recipe recipe_for_mapper(Recipe recipe) {
  enum { MOST_TRIALS = 3 };
  for (Step *step = recipe.steps; step < recipe.steps + recipe.count; step++)
    if (step->phase == PHASE_RESUB)
      step->resub.trials = min_u32(step->resub.trials, MOST_TRIALS);
  return recipe;
}

static Step traceable(Step step) {
  step.walk.keeps_numbers = true;
  step.resub.odc_levels = 0;
  return step;
}

Recipe recipe_quick_remap(const Settings *settings) {
  (void)settings;
  return (Recipe){.steps = {traceable(drifting_rewrite())}, .count = 1};
}

Recipe recipe_remap(const Settings *settings) {
  return recipe_for_mapper((Recipe){
      .steps = {traceable(drifting_rewrite()), traceable(settling_resub(settings))}, .count = 2});
}

Recipe recipe_tighten(const Settings *settings) {
  enum { THOROUGH_PATIENCE = 10 };
  Step rewrite = with_patience(drifting_rewrite(), THOROUGH_PATIENCE);
  Step resub = with_patience(settling_resub(settings), THOROUGH_PATIENCE);
  rewrite.rewrite.wander = false;
  resub.resub.broad_one_in = 0;
  return (Recipe){.steps = {rewrite, reassociate_step(SEEN_BY_REASSOCIATE), rewrite, resub},
                  .count = 4,
                  .context = context_of(settings, 1)};
}

Recipe recipe_tighten_choices(const Settings *settings) {
  enum { LEAVES = 7, DIVISORS = 50, NEW_GATES = 4 };
  Settings narrow = *settings;
  narrow.cut_size = min_i64(narrow.cut_size, LEAVES);
  narrow.max_divisors = min_i64(narrow.max_divisors, DIVISORS);
  narrow.new_gates = min_i64(narrow.new_gates, NEW_GATES);
  narrow.conflict_limit = 0;
  return recipe_for_mapper(recipe_tighten(&narrow));
}

static Recipe speed_up(Step resub, int least_gain, uint8_t patience, uint32_t cuts) {
  resub.walk = (Walk){.only_late = true, .patience = patience};
  resub.resub.broad_one_in = 0;
  resub.resub.speed_up = true;
  resub.resub.least_gain = least_gain;
  return (Recipe){.steps = {resub, {.phase = PHASE_BALANCE, .balance = {cuts}}}, .count = 2};
}

enum { LEVEL_COST = 2 }; // the gates that a late one may add to become a level earlier
enum { MANY_CUTS = 14, SOME_CUTS = 5, FEW_CUTS = 2, RECOVERY_PATIENCE = 10 };

Recipe recipe_speed_up(const Settings *settings) {
  return speed_up(moderate_resub(settings), -LEVEL_COST, 0, MANY_CUTS);
}
Recipe recipe_quick_speed_up(const Settings *settings) {
  return speed_up(fast_resub(settings), -LEVEL_COST, 0, SOME_CUTS);
}
Recipe recipe_recover(const Settings *settings) {
  return speed_up(moderate_resub(settings), 0, 0, SOME_CUTS);
}

// Recovery is to add little time to a quick preset, which so gets few cuts and no signatures.
static Recipe on_tables_alone(Recipe recipe) {
  for (uint32_t i = 0; i < recipe.count; i++)
    recipe.steps[i].effort = (Effort){0};
  return recipe;
}

Recipe recipe_quick_recover(const Settings *settings) {
  return on_tables_alone(speed_up(fast_resub(settings), 0, RECOVERY_PATIENCE, FEW_CUTS));
}
Recipe recipe_paper_recover(const Settings *settings) {
  return on_tables_alone(speed_up(moderate_resub(settings), 0, RECOVERY_PATIENCE, FEW_CUTS));
}
Recipe recipe_quick_restructure(const Settings *settings) {
  return on_tables_alone(recipe_restructure(settings));
}

Recipe recipe_dont_cares(const Settings *settings, const Lit *dont_cares) {
  enum { CONE_NODES = 200, LEAST_LEAVES = 16, LEAST_DIVISORS = 200 };
  Step resub = resub_step(settings, &generous);
  resub.resub.dont_cares = dont_cares;
  resub.resub.odc_levels = resub.resub.odc_nodes = CONE_NODES;
  resub.resub.window.leaves = max_u32(resub.resub.window.leaves, LEAST_LEAVES);
  resub.resub.window.divisors = max_u32(resub.resub.window.divisors, LEAST_DIVISORS);
  resub.resub.least_gain = 0;
  return (Recipe){.steps = {resub, rewrite_step(0), {.phase = PHASE_REASSOCIATE}}, .count = 3};
}

// Windows of changing size see different divisors.
static Step wandering_resub(const Settings *settings, Random *random, int least_gain) {
  Step step = resub_step(settings, &generous);
  WindowLimits *window = &step.resub.window;
  window->leaves -= random_below(random, window->leaves / 2);
  step.resub.least_gain = least_gain;
  step.resub.wander = true;
  return step;
}

static Step uphill_step(const Settings *settings, Random *random) {
  enum { ADD_WIRES, RESUB, REWRITE, KINDS, DENSEST = 3, SPARSEST = 12 };
  uint32_t kind = random_below(random, KINDS);
  Step step = kind == REWRITE ? rewrite_step(-1) : wandering_resub(settings, random, -1);
  step.rewrite.wander = true;
  step.resub.add_wires = kind == ADD_WIRES;
  step.walk.one_in = DENSEST + random_below(random, SPARSEST - DENSEST);
  return step;
}

Recipe recipe_rewire(const Settings *settings, Random *random) {
  Recipe recipe = {.count = 5, .context = context_of(settings, 1)};
  recipe.steps[0] = uphill_step(settings, random);
  recipe.steps[1] = (Step){.phase = PHASE_REASSOCIATE};
  recipe.steps[2] = wandering_resub(settings, random, 0);
  recipe.steps[3] = rewrite_step(0);
  recipe.steps[3].rewrite.wander = true;
  recipe.steps[4] = wandering_resub(settings, random, 0);
  return recipe;
}

static Recipe sweep_of(Effort effort, uint32_t rounds) {
  return (Recipe){.steps = {{.phase = PHASE_SWEEP, .effort = effort, .sweep_rounds = rounds}},
                  .count = 1};
}

enum { SWEEP_ROUNDS = 20, QUICK_SWEEP_ROUNDS = 4 };

Recipe recipe_sweep(const Settings *settings) {
  return sweep_of(effort_of(settings, &full_sweep), SWEEP_ROUNDS);
}
Recipe recipe_quick_sweep(const Settings *settings) {
  return sweep_of(effort_of(settings, &quick_sweep), QUICK_SWEEP_ROUNDS);
}

bool recipe_needs_signatures(const Recipe *recipe) {
  for (uint32_t i = 0; i < recipe->count; i++)
    if (step_needs_signatures(&recipe->steps[i]))
      return true;
  return false;
}

uint64_t recipe_work(const Stats *stats, uint64_t roots_before, uint32_t gates) {
  enum { GATES_PER_ROOT = 8 }; // loading and passing over them takes about as long
  return stats->phases[PHASE_RESUB].roots - roots_before + gates / GATES_PER_ROOT;
}

void recipe_run(Optimizer *optimizer, const Recipe *recipe) {
  Aig *aig = optimizer->editor->aig;
  uint32_t before = aig->gates;
  uint64_t roots = optimizer->stats.phases[PHASE_RESUB].roots;
  for (uint32_t i = 0; i < recipe->count; i++)
    optimizer_run_step(optimizer, &recipe->steps[i]);
  if ((uint64_t)(before - aig->gates) * YIELD_SCALE <
      recipe->least_yield * recipe_work(&optimizer->stats, roots, before))
    aig_set_todo(aig, 0);
}

static void follow_recipe(Optimizer *optimizer, const void *recipe) {
  recipe_run(optimizer, recipe);
}

RoundPlan recipe_plan(const Recipe *recipe, uint64_t region_size, uint32_t depth_limit) {
  return (RoundPlan){.region_size = region_size < NODE_LIMIT ? (uint32_t)region_size : NODE_LIMIT,
                     .context = recipe->context,
                     .tries = 1,
                     .gates = {.limits = {.most = depth_limit},
                               .simulated = recipe_needs_signatures(recipe),
                               .work = follow_recipe,
                               .argument = recipe}};
}
