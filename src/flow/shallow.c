#include "flow/shallow.h"

#include "flow/presets.h"
#include "region/checkpoint.h"

// A step asks for one level in this many. Small steps end shallower, and large ones sooner.
enum { FINE_STEP = 6, COARSE_STEP = 3 };
// Paths are shortened best as a whole, so regions are this many times their usual size.
enum { REGION_FACTOR = 4 };
// Steps that gain no level may open the way for one. They go on until they have visited this many
// gates in a row, within these bounds; in a deep netlist, where a level counts for less, fewer.
static const uint32_t patience_in_gates[PRESET_COUNT] = {
    [PRESET_DEFAULT] = 50000, [PRESET_HIGH] = 500000};
enum { LEAST_PATIENCE = 2, MOST_PATIENCE = 12, DEEP = 20 };
enum { HASTEN_COST = 2 }; // the gates that a late one may add to become a level earlier
enum { MOST_RECOVERIES = 3 };
static const double ROUND_SHARE = 0.1; // of the remaining time, for the progress report

static uint32_t gates_now(const Rounds *rounds) {
  return circuit_gate_count(rounds->design.circuit);
}

static void follow_recipe(Workshop *shop, const void *recipe) {
  recipe_run(shop, recipe);
}

static RoundPlan plan_of(const Recipe *recipe, uint64_t region_size, uint32_t limit) {
  return (RoundPlan){.region_size = region_size < NODE_LIMIT ? (uint32_t)region_size : NODE_LIMIT,
                     .context = recipe->context,
                     .depth_limit = limit,
                     .tries = 1,
                     .simulated = recipe_needs_signatures(recipe),
                     .work = follow_recipe,
                     .argument = recipe};
}

// Returns the depth afterwards.
static uint32_t run_round(Rounds *rounds, RoundPlan plan) {
  Control *control = rounds->crew->run->control;
  double part = control_enter(control, ROUND_SHARE);
  rounds->crew->carry = true;
  rounds_run(rounds, "balance", &plan);
  control_leave(control, part);
  return circuit_depth(rounds->scope, rounds->design.circuit);
}

static uint32_t patience_of(const Settings *settings, uint32_t gates, uint32_t depth) {
  uint32_t budget = patience_in_gates[settings->preset] * DEEP / max_u32(depth, DEEP);
  return min_u32(LEAST_PATIENCE + budget / (gates + 1), MOST_PATIENCE);
}

uint32_t cut_depth(Rounds *rounds, const Settings *settings, uint32_t bound) {
  Recipe hasten = recipe_hasten(settings, -HASTEN_COST);
  Recipe shrink =
      settings->preset == PRESET_FAST ? recipe_fast(settings) : recipe_restructure(settings);
  uint64_t region_size = (uint64_t)settings->region_size * REGION_FACTOR;
  uint32_t step = settings->preset == PRESET_FAST ? COARSE_STEP : FINE_STEP;
  uint32_t gates = gates_now(rounds);
  Checkpoint best = {0};
  checkpoint_take(&best, rounds);
  for (uint32_t failures = 0, depth = best.depth;
       best.depth > max_u32(bound, 1) && failures < patience_of(settings, gates, best.depth) &&
       !control_stopped(rounds->crew->run->control);) {
    // A region that cannot do its share of a path needs the others to be asked for more.
    uint32_t demand =
        max_u32(depth / step, 1) * (gates_now(rounds) > region_size ? 1 + failures : 1);
    uint32_t target = depth - min_u32(demand, (depth + 1) / 2);
    target = failures ? target : max_u32(target, bound);
    depth = run_round(rounds, plan_of(&hasten, region_size, target));
    depth = run_round(rounds, plan_of(&shrink, region_size, max_u32(depth, bound)));
    failures = depth < best.depth ? 0 : failures + 1;
    if (depth < best.depth || (depth == best.depth && gates_now(rounds) < best.gates))
      checkpoint_take(&best, rounds);
  }
  checkpoint_return(&best, rounds, PHASE_BALANCE);
  return best.depth;
}

// Resubstitution at no cost stays in any case. Balancing stays if its gates can be won back.
static void hasten_for_free(Workshop *shop, const void *settings) {
  Aig *aig = shop->editor->aig;
  if (!aig_is_late(aig))
    return;
  for (Node gate = aig->first_gate; gate < aig->count; gate++)
    aig->todo[gate] = 0;
  Recipe hasten = recipe_hasten(settings, 0), shrink = recipe_restructure(settings);
  uint32_t gates = aig->gates;
  workshop_run_step(shop, &hasten.steps[0]);
  if (!aig_is_late(aig))
    return;
  Scope *scope = scope_child(shop->scope);
  Snapshot before = snapshot_new(scope);
  aig_save(aig, &before);
  workshop_run_step(shop, &hasten.steps[1]);
  // Each turn has to halve the excess.
  for (uint32_t most = UINT32_MAX; aig->gates > gates && aig->gates <= most;) {
    most = gates + (aig->gates - gates) / 2;
    recipe_run(shop, &shrink);
  }
  if (aig->gates > gates)
    workshop_go_back(shop, &before, PHASE_BALANCE);
  scope_release(scope);
}

void recover_depth(Rounds *rounds, const Settings *settings, uint32_t bound) {
  Recipe hasten = recipe_hasten(settings, 0);
  RoundPlan plan = plan_of(&hasten, (uint64_t)settings->region_size, bound);
  plan.work = hasten_for_free;
  plan.argument = settings;
  uint32_t depth = circuit_depth(rounds->scope, rounds->design.circuit);
  Checkpoint before = {0};
  for (int i = 0;
       i < MOST_RECOVERIES && depth > bound && !control_stopped(rounds->crew->run->control); i++) {
    checkpoint_take(&before, rounds);
    depth = run_round(rounds, plan);
    if (depth >= before.depth) {
      checkpoint_return(&before, rounds, PHASE_BALANCE);
      break;
    }
  }
  checkpoint_drop(&before);
}
