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
    [PRESET_DEFAULT] = 75000, [PRESET_HIGH] = 500000};
enum { LEAST_PATIENCE = 2, MOST_PATIENCE = 12, DEEP = 20 };
enum { HASTEN_COST = 2 }; // the gates that a late one may add to become a level earlier
enum { MOST_RECOVERIES = 3 };
// More added levels than this come from a chain of savings, where trying doubles a quick run's
// time.
enum { MOST_QUICK_LEVELS = 200 };
// A region that is in time again, for at most one gate in this many, is shrunk once more all over.
enum { NEAR_MISS = 100 };
static const double ROUND_SHARE = 0.1; // of the remaining time, for the progress report

static uint32_t gates_now(const Rounds *rounds) {
  return circuit_gate_count(rounds->design.circuit);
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

typedef struct {
  Rounds *rounds;
  Recipe hasten, shrink;
  uint64_t region_size;
  uint32_t bound;
  bool fast; // then steps are too few, and shrinking too weak, for holding outputs or for halves
  Checkpoint best;
  uint32_t failures; // steps in a row that gained no level
} Descent;

static bool is_one_region(const Descent *descent) {
  return gates_now(descent->rounds) <= descent->region_size;
}

// When a step gains no level, it is usually a few outputs that are stuck. The others are then held
// a level lower, so that the next steps have only those few to work on.
static bool may_hold_outputs(const Descent *descent) {
  return !descent->fast && is_one_region(descent);
}

// Halves keep a second thread busy, but their border hides gains. So the steps that are stuck take
// turns at which of their two rounds sees the whole.
static bool hastens_halves(const Descent *descent) {
  return may_hold_outputs(descent) && descent->failures % 2;
}

// Returns the depth afterwards.
static uint32_t hasten(const Descent *descent, uint32_t target) {
  RoundPlan plan = recipe_plan(&descent->hasten, descent->region_size, target);
  if (descent->failures && may_hold_outputs(descent))
    plan.limits.held = descent->best.depth - 1;
  if (hastens_halves(descent))
    plan.region_size = rounds_halving_size(descent->rounds, plan.region_size);
  return run_round(descent->rounds, plan);
}

// Returns the depth afterwards.
static uint32_t shrink(const Descent *descent, uint32_t depth) {
  RoundPlan plan =
      recipe_plan(&descent->shrink, descent->region_size, max_u32(depth, descent->bound));
  if (depth >= descent->best.depth && may_hold_outputs(descent))
    plan.limits.held = descent->best.depth - 1;
  if (!descent->fast && !(plan.limits.held && hastens_halves(descent)))
    plan.region_size = rounds_halving_size(descent->rounds, plan.region_size);
  return run_round(descent->rounds, plan);
}

static uint32_t next_target(const Descent *descent, uint32_t depth) {
  uint32_t step = descent->fast ? COARSE_STEP : FINE_STEP;
  // A region that cannot do its share of a path needs the others to be asked for more.
  uint32_t demand = max_u32(depth / step, 1) * (is_one_region(descent) ? 1 : 1 + descent->failures);
  uint32_t target = depth - min_u32(demand, (depth + 1) / 2);
  return descent->failures ? target : max_u32(target, descent->bound);
}

uint32_t cut_depth(Rounds *rounds, const Settings *settings, uint32_t bound) {
  bool fast = settings->preset == PRESET_FAST;
  Descent descent = {.rounds = rounds,
                     .hasten = recipe_hasten(settings, -HASTEN_COST),
                     .shrink = fast ? recipe_fast(settings) : recipe_tighten(settings),
                     .region_size = (uint64_t)settings->region_size * REGION_FACTOR,
                     .bound = bound,
                     .fast = fast};
  uint32_t gates = gates_now(rounds);
  Checkpoint *best = &descent.best;
  checkpoint_take(best, rounds);
  for (uint32_t depth = best->depth; best->depth > max_u32(bound, 1) &&
                                     descent.failures < patience_of(settings, gates, best->depth) &&
                                     !control_stopped(rounds->crew->run->control);) {
    depth = hasten(&descent, next_target(&descent, depth));
    depth = shrink(&descent, depth);
    descent.failures = depth < best->depth ? 0 : descent.failures + 1;
    if (depth < best->depth || (depth == best->depth && gates_now(rounds) < best->gates))
      checkpoint_take(best, rounds);
  }
  checkpoint_return(best, rounds, PHASE_BALANCE);
  if (descent.failures && may_hold_outputs(&descent)) // They have a level to spend now.
    design_mark_all(rounds->design);
  return best->depth;
}

typedef struct {
  Recipe hasten, shrink;
  uint32_t gates, saved; // of the netlist: now, and by earlier rounds of the recovery
} Recovery;

// Shrinks the region towards so many gates. Each turn has to halve the excess.
static void win_back(Workshop *shop, const Recipe *recipe, uint32_t gates) {
  Aig *aig = shop->editor->aig;
  for (uint32_t most = UINT32_MAX; aig->gates > gates && aig->gates <= most;) {
    most = gates + (aig->gates - gates) / 2;
    recipe_run(shop, recipe);
  }
  if (aig->gates > gates && aig->gates - gates <= gates / NEAR_MISS + 1 && !aig_is_late(aig)) {
    aig_set_todo(aig, TODO_ALL);
    recipe_run(shop, recipe);
  }
}

// Resubstitution at no cost stays in any case. Balancing stays if its gates can be won back, or
// paid for with the region's share of what has been saved.
static void hasten_for_free(Workshop *shop, const void *argument) {
  const Recovery *recovery = argument;
  Aig *aig = shop->editor->aig;
  if (!aig_is_late(aig))
    return;
  aig_set_todo(aig, 0);
  uint32_t gates =
      aig->gates + (uint32_t)((uint64_t)recovery->saved * aig->gates / recovery->gates);
  workshop_run_step(shop, &recovery->hasten.steps[0]);
  if (!aig_is_late(aig))
    return;
  Scope *scope = scope_child(shop->scope);
  Snapshot before = snapshot_new(scope);
  aig_save(aig, &before);
  workshop_run_step(shop, &recovery->hasten.steps[1]);
  win_back(shop, &recovery->shrink, gates);
  if (aig->gates > gates)
    workshop_go_back(shop, &before, PHASE_BALANCE);
  scope_release(scope);
}

void recover_depth(Rounds *rounds, const Settings *settings, uint32_t bound) {
  Recovery recovery = {.hasten = recipe_recover(settings), .shrink = recipe_win_back(settings)};
  RoundPlan plan = recipe_plan(&recovery.hasten, (uint64_t)settings->region_size, bound);
  plan.simulated |= recipe_needs_signatures(&recovery.shrink);
  plan.only_late = true;
  plan.work = hasten_for_free;
  plan.argument = &recovery;
  uint32_t depth = circuit_depth(rounds->scope, rounds->design.circuit), gates = gates_now(rounds);
  if (settings->preset < PRESET_DEFAULT && depth > bound + MOST_QUICK_LEVELS)
    return;
  Checkpoint before = {0};
  for (int i = 0;
       i < MOST_RECOVERIES && depth > bound && !control_stopped(rounds->crew->run->control); i++) {
    checkpoint_take(&before, rounds);
    recovery.gates = before.gates;
    recovery.saved = gates - before.gates;
    depth = run_round(rounds, plan);
    if (depth < before.depth)
      continue;
    if (depth > before.depth || gates_now(rounds) >= before.gates)
      checkpoint_return(&before, rounds, PHASE_BALANCE);
    break;
  }
  checkpoint_drop(&before);
}
