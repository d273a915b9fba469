#include "region/rounds.h"

#include "opt/sweep/sweep.h"
#include "region/account.h"
#include "region/merger.h"

typedef struct {
  Scope *scope; // a child of the worker's
  Snapshot region;
  unsigned worker;
  Lessons lessons;
  Ledger *ledger; // NULL unless a certificate is being written
  bool is_kept;
  int64_t removed[PHASE_COUNT];
  atomic_bool done;
} Result;

typedef struct {
  Rounds *rounds;
  const RoundPlan *plan;
  Partition partition;
  Result *results; // per job
  Merger *merger;
  int64_t merged_gates; // before hashing
} Round;

static void book(Rounds *rounds, Phase phase, uint64_t start) {
  Run *run = rounds->crew->run;
  book_phase(&run->stats, &run->trace, phase,
             (TraceSpan){.start = start, .nodes = circuit_gate_count(rounds->design.circuit)});
}

Rounds *rounds_new(Scope *scope, Crew *crew, const Circuit *circuit) {
  uint64_t start = clock_nanoseconds();
  Rounds *rounds = NEW(scope, Rounds);
  *rounds = (Rounds){scope, crew, design_adopt(scope, circuit), 0};
  crew->run->stats.phases[PHASE_PARTITION].removed +=
      circuit_gate_count(circuit) - circuit_gate_count(rounds->design.circuit);
  book(rounds, PHASE_PARTITION, start);
  return rounds;
}

uint32_t rounds_halving_size(const Rounds *rounds, uint32_t most) {
  uint32_t half = (circuit_gate_count(rounds->design.circuit) + 1) / 2;
  return min_u32(most, max_u32(half, ONE_THREAD_GATES));
}

// Joins the regions that are ready and next in order. Of a region's tries, the smallest counts.
static void merge_ready(Round *round) {
  Merger *merger = round->merger;
  uint32_t tries = round->plan->tries;
  while (merger->regions < partition_regions(&round->partition)) {
    Result *best = &round->results[(size_t)merger->regions * tries];
    for (Result *result = best, *end = best + tries; result < end; result++) {
      if (!result->done)
        return;
      if (snapshot_gates(&result->region) < snapshot_gates(&best->region))
        best = result;
    }
    merger_add(merger, &best->region);
    best->is_kept = true;
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
      round->rounds->crew->run->stats.phases[phase].removed += best->removed[phase];
    round->merged_gates += snapshot_gates(&best->region);
    if (!best->worker) { // The others' scopes are in use.
      scope_free(best->region.fanins.at);
      scope_free(best->region.todo.at);
    }
  }
}

// Returns the time at which it began to save the result.
static uint64_t work_on_region(const Round *round, Workshop *shop, uint32_t region,
                               Result *result) {
  Crew *crew = round->rounds->crew;
  const RoundPlan *plan = round->plan;
  RegionLoader *loader = crew_loader(crew, shop->thread);
  Editor *editor = shop->editor;

  uint64_t start = clock_nanoseconds();
  bool stopped = control_stopped(editor->control); // Then the region is only passed through.
  bool simulated = plan->simulated && !stopped;
  region_load(loader, editor->aig, &round->partition, region, stopped ? 0 : plan->context);
  const Node *bounds = &round->partition.bounds.at[region];
  shop->stats.phases[PHASE_LOAD].removed += bounds[1] - bounds[0] - editor->aig->gates;
  if (crew->run->transcript)
    result->ledger = account_open(result->scope, loader, editor->aig, &round->partition, region);
  if (simulated)
    signatures_start(editor->signatures, &crew->sources, loader->keys.at);
  else
    signatures_stop(editor->signatures);
  workshop_book(shop, PHASE_LOAD, start);

  if (!stopped)
    plan->work(shop, plan->argument);

  uint64_t done = clock_nanoseconds();
  if (result->ledger)
    account_close(editor->aig, &round->partition, region);
  region_save(loader, editor->aig, &round->partition, region, &result->region);
  if (simulated)
    result->lessons = lessons_of(result->scope, editor->signatures);
  return done;
}

// The first worker also merges, between its jobs, so that little of that is left for the end.
static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  Round *round = argument;
  Workshop *shop = crew_shop(round->rounds->crew, scope, worker, job);
  uint32_t region = (uint32_t)(job / round->plan->tries);
  uint32_t gates = round->partition.bounds.at[region + 1] - round->partition.bounds.at[region];
  uint64_t start = clock_nanoseconds(), done = start;
  Result *result = &round->results[job];
  result->scope = scope_child(scope);
  result->region = snapshot_new(result->scope);
  if (round->plan->only_late && !round->partition.late[region])
    region_copy(&round->partition, region, &result->region);
  else
    done = work_on_region(round, shop, region, result);
  for (Phase phase = 0; phase < PHASE_COUNT; phase++) { // They count only if this try is kept.
    result->removed[phase] = shop->stats.phases[phase].removed;
    shop->stats.phases[phase].removed = 0;
  }
  result->worker = worker;
  result->done = true;
  if (!worker) {
    if (!round->merger)
      round->merger = merger_new(scope, &round->partition);
    merge_ready(round);
  }
  trace_add(&shop->trace,
            (TraceSpan){"region", start, workshop_book(shop, PHASE_MERGE, done), worker, gates});
  shop->stats.regions++;
  control_advance(shop->editor->control, 1);
}

static Design merge_results(Scope *scope, Round *round) {
  if (round->merger)
    scope_move(round->merger->scope, scope);
  else
    round->merger = merger_new(scope, &round->partition);
  merge_ready(round);
  Transcript *transcript = round->rounds->crew->run->transcript;
  if (transcript)
    transcript_round(transcript, round->partition.design.circuit);
  for (size_t job = 0; job < (size_t)round->merger->regions * round->plan->tries; job++) {
    const Node *bounds = &round->partition.bounds.at[job / round->plan->tries];
    if (transcript && round->results[job].is_kept)
      transcript_part(transcript, bounds[1] - bounds[0], round->results[job].ledger);
    crew_learn(round->rounds->crew, &round->results[job].lessons);
    scope_release(round->results[job].scope);
  }
  return merger_finish(round->merger);
}

void rounds_run(Rounds *rounds, const char *stage, const RoundPlan *plan) {
  Crew *crew = rounds->crew;
  Run *run = crew->run;
  uint64_t start = clock_nanoseconds();
  Scope *scope = scope_child(rounds->scope);
  Round round = {.rounds = rounds,
                 .plan = plan,
                 .partition = partition_new(scope, rounds->design, plan->region_size,
                                            rounds->number % 2, plan->limits)};
  size_t jobs = (size_t)partition_regions(&round.partition) * plan->tries;
  round.results = NEW_ZEROED(scope, Result, jobs);
  book(rounds, PHASE_PARTITION, start);

  crew_run(crew, stage, jobs, run_job, &round);

  start = clock_nanoseconds();
  Design merged = merge_results(scope, &round);
  circuit_release(rounds->design.circuit);
  rounds->number++;
  if (crew->carry) {
    rounds->design =
        design_arrange(rounds->scope, merged.circuit, merged.todo, rounds->number / 2 % 4);
  } else {
    scope_move(merged.circuit->scope, rounds->scope);
    rounds->design = merged;
    design_prune(merged);
  }
  run->stats.phases[PHASE_MERGE].removed +=
      round.merged_gates - circuit_gate_count(rounds->design.circuit);
  scope_release(scope);
  book(rounds, PHASE_MERGE, start);
}

void rounds_sweep(Rounds *rounds, const Step *step) {
  enum { MOST_CARRIED = 1 << 17 }; // numbers of the log; the carried patterns are full by then
  Crew *crew = rounds->crew;
  Run *run = crew->run;
  uint64_t start = clock_nanoseconds();
  Scope *scope = scope_child(rounds->scope);
  Circuit *old = rounds->design.circuit;
  Ledger *ledger = run->transcript ? record_whole(scope, old) : NULL;
  Workers *workers = circuit_gate_count(old) > ONE_THREAD_GATES ? crew->workers : NULL;
  Sweeper *sweeper = sweeper_new(
      scope, &(SweepSetup){.subject = {old->fanins, old->inputs.count, old->count, &old->outputs},
                           .sources = &crew->sources,
                           .effort = step->effort,
                           .seed = random_at((uint64_t)run->settings.seed, crew->rounds++),
                           .most_logged = crew->saved ? UINT32_MAX : MOST_CARRIED,
                           .kernels = run->settings.kernels,
                           .control = run->control,
                           .stage = "sweep",
                           .workers = workers,
                           .ledger = ledger,
                           .stats = &run->stats,
                           .trace = &run->trace});
  sweep(sweeper, step->sweep_rounds, UINT32_MAX);
  sweeper_release(sweeper);
  crew_learn(crew, &(Lessons){sweeper->log, 0});
  rounds->number++;
  if (sweeper->graph->merged.count) {
    const Circuit *swept = sweep_graph_result(scope, sweeper->graph, &old->outputs);
    if (ledger)
      account_for_sweep(run->transcript, ledger, old, swept);
    rounds->design =
        design_arrange(rounds->scope, swept, rounds->design.todo, rounds->number / 2 % 4);
    run->stats.phases[PHASE_SWEEP].replacements += sweeper->graph->merged.count;
    run->stats.phases[PHASE_SWEEP].removed += old->count - rounds->design.circuit->count;
    circuit_release(old);
  }
  run->threads = max_u32(run->threads, workers_used(crew->workers));
  scope_release(scope);
  scope_trim(rounds->design.circuit->count);
  book(rounds, PHASE_SWEEP, start);
}
