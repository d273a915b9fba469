// A round over AND gates.
#include "region/kind.h"

#include "region/merger.h"

static void deal_out_slack(Scope *scope, Round *round) {
  Partition *partition = &round->partition;
  partition->levels = circuit_budgets(scope, partition->design.circuit, round->plan->gates.limits,
                                      &partition->bounds, partition->late);
}

static uint64_t work(const Round *round, DriverThread *thread, RegionTry *result) {
  const GateWork *plan = &round->plan->gates;
  const Partition *partition = &round->partition;
  const Node *bounds = &partition->bounds.at[result->region];
  Optimizer *optimizer = thread->optimizer;
  Editor *editor = optimizer->editor;
  uint64_t start = clock_nanoseconds();
  result->gates = snapshot_new(result->scope);
  if (plan->only_late && !partition->late[result->region]) {
    region_copy(partition, result->region, &result->gates);
    return start;
  }
  bool stopped = control_stopped(editor->control); // Then the region is only hashed.
  region_load(&thread->loader, editor->aig, partition, result->region,
              stopped ? 0 : round->plan->context, depth_limits_bind(plan->limits));
  optimizer->stats.phases[PHASE_LOAD].removed += bounds[1] - bounds[0] - editor->aig->gates;
  proof_load_gates(result->proof, editor->aig, &thread->loader.outside, &thread->loader.gates);
  if ((result->is_simulated = plan->simulated && !stopped))
    signatures_start(editor->signatures, &round->driver->sources, thread->loader.keys.at);
  else
    signatures_stop(editor->signatures);
  optimizer_book(optimizer, PHASE_LOAD, start);

  if (!stopped)
    plan->work(optimizer, plan->argument);

  uint64_t done = clock_nanoseconds();
  proof_close_gates(editor->aig);
  region_save(&thread->loader, editor->aig, partition, result->region, &result->gates);
  result->size = snapshot_gates(&result->gates);
  return done;
}

static void *new_merger(Scope *scope, const Round *round) {
  return merger_new(scope, &round->partition);
}

// What hashing and pruning then drop is put down to merging.
static void merge(void *merger, const Round *round, const RegionTry *result) {
  merger_add(merger, &result->gates);
  round->driver->run->stats.phases[PHASE_MERGE].removed += snapshot_gates(&result->gates);
}

static Design finish(void *merger, const Round *round, unsigned variant) {
  Design design = merger_finish(merger);
  circuit_release(round->partition.design.circuit);
  if (round->plan->is_last) {
    scope_move(design.circuit->scope, round->driver->scope);
    design_prune(&design);
    design.depth = circuit_depth(round->driver->scope, design.circuit); // Several will ask.
  } else {
    design = design_arrange(round->driver->scope, design.circuit, design.todo, variant);
  }
  round->driver->run->stats.phases[PHASE_MERGE].removed -= design_gates(design);
  return design;
}

const RoundKind *gate_round(void) {
  static const RoundKind kind = {deal_out_slack, work, new_merger, merge, finish};
  return &kind;
}
