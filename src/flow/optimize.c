#include "flow/optimize.h"

#include "flow/presets.h"
#include "flow/rounds.h"

// A pass that saves less than one gate in this many is the last.
enum { LEAST_GAIN = 300 };

typedef struct {
  Rounds *rounds;
  const Settings *settings;
  uint32_t depth_limit;
} Schedule;

static uint32_t gates_now(const Schedule *schedule) {
  return circuit_gate_count(schedule->rounds->design.circuit);
}

static void run_round(Schedule *schedule, const char *stage, const Recipe *recipe, uint32_t size) {
  RoundPlan plan = {
      size,       recipe->context, schedule->depth_limit, 1, recipe_needs_signatures(recipe),
      recipe_run, recipe};
  rounds_run(schedule->rounds, stage, &plan);
}

static Recipe choose_recipe(const Settings *settings, uint32_t pass, bool has_patterns) {
  if (settings->preset == PRESET_PAPER)
    return recipe_paper(settings, !pass && !has_patterns);
  return settings->preset == PRESET_FAST ? recipe_fast(settings) : recipe_default(settings, pass);
}

static void run_passes(Schedule *schedule, bool has_patterns) {
  const Settings *settings = schedule->settings;
  Run *run = schedule->rounds->run;
  for (bool pays = true;
       pays && run->passes < settings->passes && !control_stopped(run->control);) {
    uint32_t before = gates_now(schedule);
    Recipe recipe = choose_recipe(settings, run->passes++, has_patterns);
    schedule->rounds->carry = run->passes < settings->passes;
    run_round(schedule, "optimize", &recipe, (uint32_t)settings->region_size);
    if (run->passes == 1 && settings->preset >= PRESET_DEFAULT) {
      recipe = recipe_sweep(settings);
      run_round(schedule, "sweep", &recipe, NODE_LIMIT);
    }
    pays = before - gates_now(schedule) > before / LEAST_GAIN;
  }
}

static uint32_t choose_depth_limit(Scope *scope, const Settings *settings, const Circuit *circuit) {
  if (!settings->preserve_depth && settings->preset <= PRESET_FAST)
    return NO_DEADLINE;
  uint32_t depth = circuit_depth(scope, circuit);
  return settings->preserve_depth ? depth : min_u32(depth + depth / 4 + 1, NO_DEADLINE);
}

Circuit *optimize_circuit(Scope *scope, Run *run, const Circuit *circuit, const Patterns *given,
                          Patterns **saved) {
  Scope *work = scope_child(scope);
  Rounds *rounds = rounds_new(work, run, circuit, given, saved != NULL);
  Schedule schedule = {rounds, &run->settings, choose_depth_limit(work, &run->settings, circuit)};
  run_passes(&schedule, given != NULL);
  run->patterns = rounds->most_patterns;
  Circuit *result = rounds->design.circuit;
  scope_move(result->scope, scope);
  if (saved) {
    *saved = rounds->saved;
    scope_move(rounds->saved->scope, scope);
  }
  scope_release(work);
  return result;
}
