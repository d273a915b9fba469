#include "region/kind.h"

#include "opt/sweep/sweep.h"

typedef struct {
  RegionTry result;
  unsigned worker;
  Vec counterexamples;
  uint32_t opened;
  int64_t removed[PHASE_COUNT]; // They count only if this try is kept.
  bool is_kept;
  atomic_bool done;
} RegionJob;

typedef struct {
  Round round;
  const RoundKind *kind;
  RegionJob *jobs;
  Scope *merger_scope;
  void *merger;
  uint32_t merged; // regions
} RoundState;

static void book(Run *run, Design design, Phase phase, uint64_t start) {
  book_phase(&run->stats, &run->trace, phase,
             (TraceSpan){.start = start, .nodes = design_gates(design)});
}

static unsigned variant_after(uint32_t number) {
  return (number + 1) / 2 % 4;
}

// Joins the regions that are ready and next in order. Of a region's tries, the smallest counts.
static void merge_ready(Scope *scope, RoundState *state) {
  const Round *round = &state->round;
  if (!state->merger)
    state->merger = state->kind->new_merger(state->merger_scope = scope_child(scope), round);
  for (; state->merged < partition_regions(&round->partition); state->merged++) {
    RegionJob *best = &state->jobs[(size_t)state->merged * round->plan->tries];
    for (RegionJob *job = best, *end = best + round->plan->tries; job < end; job++) {
      if (!job->done)
        return;
      best = job->result.size < best->result.size ? job : best;
    }
    state->kind->merge(state->merger, round, &best->result);
    best->is_kept = true;
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
      round->driver->run->stats.phases[phase].removed += best->removed[phase];
    if (!best->worker) { // The others' scopes are in use.
      scope_free(best->result.gates.fanins.at);
      scope_free(best->result.gates.todo.at);
    }
  }
}

// The first worker also merges, between its jobs, so that little of that is left for the end.
static void run_job(Scope *scope, unsigned worker, size_t number, void *argument) {
  RoundState *state = argument;
  const Round *round = &state->round;
  DriverThread *thread = driver_thread(round->driver, scope, worker, number);
  Optimizer *optimizer = thread->optimizer;
  uint64_t start = clock_nanoseconds();
  RegionJob *job = &state->jobs[number];
  RegionTry *result = &job->result;
  result->scope = scope_child(scope);
  result->region = (uint32_t)(number / round->plan->tries);
  const Node *bounds = &round->partition.bounds.at[result->region];
  result->proof = proof_open_region(round->driver->run->certificate, result->scope, bounds[0],
                                    bounds[1], round->partition.shared);
  uint64_t done = state->kind->work(round, thread, result);
  if (result->is_simulated) {
    const Signatures *signatures = optimizer->editor->signatures;
    job->counterexamples = vec_new(result->scope);
    vec_append(&job->counterexamples, signatures->log.at, signatures->log.count);
    job->opened = signatures->opened;
  }
  for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
    job->removed[phase] = optimizer->stats.phases[phase].removed;
    optimizer->stats.phases[phase].removed = 0;
  }
  job->worker = worker;
  job->done = true;
  if (!worker)
    merge_ready(scope, state);
  trace_add(&optimizer->trace,
            (TraceSpan){"region", start, optimizer_book(optimizer, PHASE_MERGE, done), worker,
                        bounds[1] - bounds[0]});
  optimizer->stats.regions++;
  control_advance(optimizer->editor->control, 1);
}

void round_run(Driver *driver, Design *design, uint32_t number, const char *stage,
               const RoundPlan *plan) {
  Run *run = driver->run;
  uint64_t start = clock_nanoseconds();
  Scope *scope = scope_child(driver->scope);
  RoundState state = {{driver, plan, partition_new(scope, *design, plan->region_size, number % 2)},
                      .kind = design->mapping ? mapped_round() : gate_round()};
  state.kind->deal_out_slack(scope, &state.round);
  certificate_begin_round(run->certificate, scope, design_network(*design));
  size_t jobs = (size_t)partition_regions(&state.round.partition) * plan->tries;
  state.jobs = NEW_ZEROED(scope, RegionJob, jobs);
  driver->sources.unlogged = plan->is_last && !driver->saved;
  book(run, *design, PHASE_PARTITION, start);

  driver_run(driver, stage, jobs, run_job, &state);

  start = clock_nanoseconds();
  if (state.merger)
    scope_move(state.merger_scope, scope);
  merge_ready(scope, &state);
  for (const RegionJob *job = state.jobs; job < state.jobs + jobs; job++) {
    const Node *bounds = &state.round.partition.bounds.at[job->result.region];
    if (job->is_kept)
      certificate_add_region(run->certificate, bounds[0], bounds[1], job->result.proof);
    driver_keep_counterexamples(driver, &job->counterexamples, job->opened, !plan->is_last);
    scope_release(job->result.scope);
  }
  *design = state.kind->finish(state.merger, &state.round, variant_after(number));
  scope_release(scope);
  book(run, *design, PHASE_MERGE, start);
}

void round_sweep(Driver *driver, Design *design, uint32_t number, const Step *step) {
  enum { MOST_CARRIED = 1 << 17 }; // numbers of the log; the carried patterns are full by then
  Run *run = driver->run;
  uint64_t start = clock_nanoseconds();
  Scope *scope = scope_child(driver->scope);
  Circuit *old = design->circuit;
  ProofLog *proof = proof_open_sweep(run->certificate, scope, old);
  SweepSetup setup = driver_sweep_setup(driver);
  setup.subject = (SweepSubject){old->fanins, old->inputs.count, old->count, &old->outputs};
  setup.effort = step->effort;
  setup.seed = random_at(setup.seed, driver->rounds++);
  setup.most_logged = driver->saved ? UINT32_MAX : MOST_CARRIED;
  setup.stage = "sweep";
  setup.workers = circuit_gate_count(old) > ONE_THREAD_GATES ? driver->workers : NULL;
  setup.proof = proof;
  Sweeper *sweeper = sweeper_new(scope, &setup);
  sweep(sweeper, step->sweep_rounds, UINT32_MAX);
  sweeper_release(sweeper);
  driver_keep_counterexamples(driver, &sweeper->log, 0, true);
  if (sweeper->graph->merged.count) {
    const Circuit *swept = sweep_graph_result(scope, sweeper->graph, &old->outputs);
    certificate_add_sweep(run->certificate, proof, old, swept);
    *design = design_arrange(driver->scope, swept, design->todo, variant_after(number));
    run->stats.phases[PHASE_SWEEP].replacements += sweeper->graph->merged.count;
    run->stats.phases[PHASE_SWEEP].removed += old->count - design->circuit->count;
    circuit_release(old);
  }
  run->threads = max_u32(run->threads, workers_used(driver->workers));
  scope_release(scope);
  book(run, *design, PHASE_SWEEP, start);
}
