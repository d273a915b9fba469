#include "flow/shallow.h"

// Paths are shortened best as a whole, so regions are this many times their usual size.
enum { REGION_FACTOR = 4 };
// Bounds on the steps in a row that gain no level. In a deep netlist a level counts for less.
enum { LEAST_PATIENCE = 2, MOST_PATIENCE = 12, DEEP = 20 };
enum { MOST_RECOVERIES = 3 };
// A region that is in time again, for at most one gate in this many, is shrunk once more all over.
enum { NEAR_MISS = 100 };
static const double ROUND_SHARE = 0.1; // of the remaining time, for the progress report

// Returns the depth afterwards.
static uint32_t run_round(Schedule *schedule, RoundPlan plan) {
  schedule_round(schedule, "balance", plan, ROUND_SHARE);
  return schedule_depth(schedule);
}

static uint32_t patience_of(const DescentPreset *preset, uint32_t gates, uint32_t depth) {
  uint32_t budget = preset->patience * DEEP / max_u32(depth, DEEP);
  return min_u32(LEAST_PATIENCE + budget / (gates + 1), MOST_PATIENCE);
}

typedef struct {
  Schedule *schedule;
  Recipe speed_up, shrink;
  uint64_t region_size;
  uint32_t bound;
  const DescentPreset *preset;
  Checkpoint best;
  uint32_t failures; // steps in a row that gained no level
} Descent;

static bool is_one_region(const Descent *descent) {
  return schedule_gates(descent->schedule) <= descent->region_size;
}

// When a step gains no level, it is usually a few outputs that are stuck. The others are then held
// a level lower, so that the next steps have only those few to work on.
static bool may_hold_outputs(const Descent *descent) {
  return descent->preset->is_thorough && is_one_region(descent);
}

// Halves keep a second thread busy, but their border hides gains. So the steps that are stuck take
// turns at which of their two rounds sees the whole.
static bool speeds_up_halves(const Descent *descent) {
  return may_hold_outputs(descent) && descent->failures % 2;
}

// Returns the depth afterwards.
static uint32_t speed_up(const Descent *descent, uint32_t target) {
  RoundPlan plan = recipe_plan(&descent->speed_up, descent->region_size, target);
  if (descent->failures && may_hold_outputs(descent))
    plan.gates.limits.held = descent->best.depth - 1;
  if (speeds_up_halves(descent))
    plan.region_size = schedule_halving_size(descent->schedule, plan.region_size);
  return run_round(descent->schedule, plan);
}

// Returns the depth afterwards.
static uint32_t shrink(const Descent *descent, uint32_t depth) {
  RoundPlan plan =
      recipe_plan(&descent->shrink, descent->region_size, max_u32(depth, descent->bound));
  if (depth >= descent->best.depth && may_hold_outputs(descent))
    plan.gates.limits.held = descent->best.depth - 1;
  if (descent->preset->is_thorough && !(plan.gates.limits.held && speeds_up_halves(descent)))
    plan.region_size = schedule_halving_size(descent->schedule, plan.region_size);
  return run_round(descent->schedule, plan);
}

static uint32_t next_target(const Descent *descent, uint32_t depth) {

  // A region that cannot do its share of a path needs the others to be asked for more.
  uint32_t demand = max_u32(depth / descent->preset->step, 1) *
                    (is_one_region(descent) ? 1 : 1 + descent->failures);
  uint32_t target = depth - min_u32(demand, (depth + 1) / 2);
  return descent->failures ? target : max_u32(target, descent->bound);
}

uint32_t cut_depth(Schedule *schedule, uint32_t bound) {
  const Settings *settings = schedule->settings;
  const DescentPreset *preset = &schedule->preset->descent;
  Descent descent = {.schedule = schedule,
                     .speed_up = preset->speed_up(settings),
                     .shrink = preset->shrink(settings),
                     .region_size = (uint64_t)settings->region_size * REGION_FACTOR,
                     .bound = bound,
                     .preset = preset};
  uint32_t gates = schedule_gates(schedule);
  Checkpoint *best = &descent.best;
  checkpoint_take(schedule, best);
  for (uint32_t depth = best->depth; best->depth > max_u32(bound, 1) &&
                                     descent.failures < patience_of(preset, gates, best->depth) &&
                                     !control_stopped(schedule->run->control);) {
    depth = speed_up(&descent, next_target(&descent, depth));
    depth = shrink(&descent, depth);
    descent.failures = depth < best->depth ? 0 : descent.failures + 1;
    if (depth < best->depth || (depth == best->depth && schedule_gates(schedule) < best->gates))
      checkpoint_take(schedule, best);
  }
  checkpoint_return(schedule, best);
  if (descent.failures && may_hold_outputs(&descent)) // They have a level to spend now.
    design_mark_all(schedule->design);
  return best->depth;
}

typedef struct {
  Recipe speed_up, shrink;
  uint32_t gates, saved; // of the netlist: now, and by earlier rounds of the recovery
} Recovery;

// Shrinks the region towards so many gates. Each turn has to halve the excess.
static void win_back(Optimizer *optimizer, const Recipe *recipe, uint32_t gates) {
  Aig *aig = optimizer->editor->aig;
  for (uint32_t most = UINT32_MAX; aig->gates > gates && aig->gates <= most;) {
    most = gates + (aig->gates - gates) / 2;
    recipe_run(optimizer, recipe);
  }
  if (aig->gates > gates && aig->gates - gates <= gates / NEAR_MISS + 1 && !aig_is_late(aig)) {
    aig_set_todo(aig, TODO_ALL);
    recipe_run(optimizer, recipe);
  }
}

// Resubstitution at no cost stays in any case. Balancing stays if its gates can be won back, or
// paid for with the region's share of what has been saved.
static void speed_up_for_free(Optimizer *optimizer, const void *argument) {
  const Recovery *recovery = argument;
  Aig *aig = optimizer->editor->aig;
  if (!aig_is_late(aig))
    return;
  aig_set_todo(aig, 0);
  uint32_t gates =
      aig->gates + (uint32_t)((uint64_t)recovery->saved * aig->gates / recovery->gates);
  optimizer_run_step(optimizer, &recovery->speed_up.steps[0]);
  if (!aig_is_late(aig))
    return;
  Scope *scope = scope_child(optimizer->scope);
  Snapshot before = snapshot_new(scope);
  aig_save(aig, &before);
  optimizer_run_step(optimizer, &recovery->speed_up.steps[1]);
  win_back(optimizer, &recovery->shrink, gates);
  if (aig->gates > gates)
    optimizer_restore(optimizer, &before, PHASE_BALANCE);
  scope_release(scope);
}

// The work is in proportion to the late gates, and each costs several times what a pass spends on
// one.
static bool is_affordable(const Schedule *schedule, DepthLimits limits) {
  enum { GATES_PER_LATE_GATE = 5 };
  uint32_t gates = schedule_gates(schedule);
  uint32_t budget = schedule->preset->recovery.free_gates + gates / GATES_PER_LATE_GATE;
  limits.ports = schedule->ports;
  return gates <= budget ||
         circuit_late_gates(schedule->driver->scope, schedule->design.circuit, limits) <= budget;
}

void recover_depth(Schedule *schedule, uint32_t bound) {
  const Settings *settings = schedule->settings;
  const RecoveryPreset *preset = &schedule->preset->recovery;
  Recovery recovery = {.speed_up = preset->speed_up(settings), .shrink = preset->shrink(settings)};
  RoundPlan plan = recipe_plan(&recovery.speed_up, (uint64_t)settings->region_size, bound);
  plan.gates.simulated |= recipe_needs_signatures(&recovery.shrink);
  plan.gates.only_late = true;
  plan.gates.work = speed_up_for_free;
  plan.gates.argument = &recovery;
  uint32_t depth = schedule_depth(schedule), gates = schedule_gates(schedule);
  if (depth <= bound || !is_affordable(schedule, plan.gates.limits))
    return;
  Checkpoint before = {0};
  for (int i = 0; i < MOST_RECOVERIES && depth > bound && !control_stopped(schedule->run->control);
       i++) {
    checkpoint_take(schedule, &before);
    recovery.gates = before.gates;
    recovery.saved = gates - before.gates;
    depth = run_round(schedule, plan);
    if (depth < before.depth)
      continue;
    if (depth > before.depth || schedule_gates(schedule) >= before.gates)
      checkpoint_return(schedule, &before);
    break;
  }
  checkpoint_drop(schedule, &before);
}
