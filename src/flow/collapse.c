#include "flow/collapse.h"

#include "anneal/contest.h"
#include "opt/cone.h"

// Wide cones are slow to prove, so only one in a few is.
enum { LEAST_LEAVES = 7, USUAL_LEAVES = 12, WIDE_ONE_IN = 8 };
enum { LEAST_GATES = 8, MOST_GATES = 1500, MOST_OUTPUTS = 256 };
// A visit anneals about this many gates, or each of the region's once, for this many moves a gate.
enum { GATES_PER_VISIT = 3000, SWEEPS = 40 };
// A cone is worth starting afresh if it has this many gates per leaf and output.
enum { GATES_PER_PORT = 4, STARTS_ONE_IN = 2, ORDERS = 2 };

static Circuit *hold_contest(Scope *scope, Optimizer *optimizer, const Cone *cone,
                             const Circuit *holder) {
  Editor *editor = optimizer->editor;
  Specification wanted = specification_of(scope, editor->signatures->kernels, holder);
  if (editor->aig->timed) {
    wanted.arrivals = cone->arrivals.at;
    wanted.deadlines = cone->deadlines.at;
  }
  Contest contest = contest_new(scope, &wanted, holder);
  if (circuit_gate_count(holder) >= GATES_PER_PORT * (wanted.inputs + wanted.outputs) &&
      !random_below(&editor->random, STARTS_ONE_IN))
    contest_add_starts(&contest, ORDERS, &editor->random, editor->control);
  Annealing plan = {.random = &editor->random, .control = editor->control, .stats = editor->stats};
  for (uint32_t runs = 0; runs != 1;) {
    Circuit *results[MOST_STARTS];
    runs = contest.count;
    plan.sweeps = SWEEPS / runs + 1;
    for (uint32_t run = 0; run < runs; run++)
      results[run] = contest_run(scope, &contest, run, plan);
    contest_end_round(&contest, results, runs);
  }
  return contest.entrants[0];
}

// Returns the number of gates in the cone.
static uint32_t collapse_cone(Scope *scope, Optimizer *optimizer, Cone *cone) {
  Editor *editor = optimizer->editor;
  Aig *aig = editor->aig;
  Random *random = &editor->random;
  uint32_t leaves = random_below(random, WIDE_ONE_IN)
                        ? LEAST_LEAVES + random_below(random, USUAL_LEAVES - LEAST_LEAVES + 1)
                        : MOST_SPECIFIED_INPUTS;
  Node root = aig->first_gate + random_below(random, aig->gates);
  const Circuit *holder = cone_take(scope, cone, root, leaves, MOST_GATES);
  uint32_t gates = circuit_gate_count(holder);
  if (gates < LEAST_GATES || gates == holder->outputs.count || holder->outputs.count > MOST_OUTPUTS)
    return gates;
  const Circuit *winner = hold_contest(scope, optimizer, cone, holder);
  Snapshot before = snapshot_new(scope);
  aig_save(aig, &before);
  cone_put(cone, winner);
  if (aig->gates > snapshot_gates(&before) || aig_is_late(aig))
    aig_restore(aig, &before);
  return gates;
}

void collapse_region(Optimizer *optimizer) {
  Editor *editor = optimizer->editor;
  Aig *aig = editor->aig;
  uint64_t start = clock_nanoseconds();
  Scope *scope = scope_child(optimizer->scope);
  Cone cone = cone_new(scope, editor);
  PhaseStats *stats = &optimizer->stats.phases[PHASE_ANNEAL];
  uint32_t before = aig->gates, budget = max_u32(before, min_u32(GATES_PER_VISIT, 8 * before));
  for (uint32_t done = 0; done < budget && aig->gates && !control_stopped(editor->control);) {
    Scope *turn = scope_child(scope);
    editor_begin_pass(editor, stats, (Walk){0}, NULL);
    done += max_u32(collapse_cone(turn, optimizer, &cone), LEAST_GATES);
    scope_release(turn);
  }
  stats->removed += before - aig->gates;
  scope_release(scope);
  optimizer_book(optimizer, PHASE_ANNEAL, start);
}
