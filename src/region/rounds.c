#include "region/rounds.h"

#include "region/merger.h"

// With one random word, the carried patterns fill the half of a signature that is not room.
enum { CARRIED_WORDS = 7 };

// What a worker keeps from one region to the next.
typedef struct Station {
  Workshop *shop;
  RegionLoader loader;
} Station;

typedef struct {
  Scope *scope; // a child of the worker's
  Snapshot region;
  Vec log;
  uint32_t opened;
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
  Station *alone;       // if there is one job only
} Round;

static void book(Rounds *rounds, Phase phase, uint64_t start) {
  Run *run = rounds->run;
  book_phase(&run->stats, &run->trace, phase,
             (TraceSpan){.start = start, .nodes = circuit_gate_count(rounds->design.circuit)});
}

Rounds *rounds_new(Scope *scope, Run *run, const Circuit *circuit, const Patterns *given,
                   bool save) {
  uint64_t start = clock_nanoseconds(), seed = (uint64_t)run->settings.seed;
  uint32_t inputs = circuit->inputs.count;
  Rounds *rounds = NEW(scope, Rounds);
  rounds->scope = scope;
  rounds->run = run;
  rounds->design = design_adopt(scope, circuit);
  rounds->carried = patterns_new(scope, inputs, 0, random_mix(seed));
  rounds->sources = (PatternSources){
      .given = given && given->count ? given : patterns_new(scope, inputs, WORD_BITS, seed),
      .carried = rounds->carried,
      .least_words = (uint32_t)(run->settings.signature_bits + WORD_BITS - 1) / WORD_BITS,
      .random_room = !given};
  rounds->saved = save ? patterns_copy(scope, rounds->sources.given) : NULL;
  rounds->workers = workers_new(scope, (unsigned)run->settings.threads, run->control);
  run->stats.phases[PHASE_PARTITION].removed +=
      circuit_gate_count(circuit) - circuit_gate_count(rounds->design.circuit);
  book(rounds, PHASE_PARTITION, start);
  return rounds;
}

static Station *station_new(Scope *scope, unsigned worker, const Run *run) {
  Station *station = NEW(scope, Station);
  station->shop =
      workshop_new(scope, worker, run->settings.kernels, run->control, run->trace.scope != NULL);
  station->loader = region_loader_new(scope);
  return station;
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
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
      round->rounds->run->stats.phases[phase].removed += best->removed[phase];
    round->merged_gates += snapshot_gates(&best->region);
  }
}

// The first worker also merges, between its jobs, so that little of that is left for the end.
static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  Round *round = argument;
  Rounds *rounds = round->rounds;
  const RoundPlan *plan = round->plan;
  if (!round->alone && !rounds->stations[worker])
    rounds->stations[worker] = station_new(scope, worker, rounds->run);
  Station *station = round->alone ? round->alone : rounds->stations[worker];
  Workshop *shop = station->shop;
  Editor *editor = shop->editor;
  uint32_t region = (uint32_t)(job / plan->tries);

  uint64_t start = clock_nanoseconds();
  bool stopped = control_stopped(editor->control); // Then the region is only passed through.
  bool simulated = plan->simulated && !stopped;
  region_load(&station->loader, editor->aig, &round->partition, region,
              stopped ? 0 : plan->context);
  uint32_t gates = editor->aig->gates;
  const Node *bounds = &round->partition.bounds.at[region];
  shop->stats.phases[PHASE_LOAD].removed += bounds[1] - bounds[0] - gates;
  if (simulated)
    signatures_start(editor->signatures, &rounds->sources, station->loader.keys.at);
  editor->random.state =
      random_at(random_at((uint64_t)rounds->run->settings.seed, rounds->number), job);
  workshop_book(shop, PHASE_LOAD, start);

  if (!stopped)
    plan->work(shop, plan->argument);

  uint64_t done = clock_nanoseconds();
  Result *result = &round->results[job];
  result->scope = scope_child(scope);
  result->region = snapshot_new(result->scope);
  result->log = vec_new(result->scope);
  region_save(&station->loader, editor->aig, &round->partition, region, &result->region);
  if (simulated) {
    vec_append(&result->log, editor->signatures->log.at, editor->signatures->log.count);
    result->opened = editor->signatures->opened;
  }
  for (Phase phase = 0; phase < PHASE_COUNT; phase++) { // They count only if this try is kept.
    result->removed[phase] = shop->stats.phases[phase].removed;
    shop->stats.phases[phase].removed = 0;
  }
  result->done = true;
  if (!worker && !round->alone) {
    if (!round->merger)
      round->merger = merger_new(scope, &round->partition);
    merge_ready(round);
  }
  trace_add(&shop->trace,
            (TraceSpan){"region", start, workshop_book(shop, PHASE_MERGE, done), worker, gates});
  shop->stats.regions++;
  control_advance(editor->control, 1);
}

static void keep_cubes(Rounds *rounds, const Result *result) {
  Patterns *saved = rounds->saved, *carried = rounds->carried;
  uint64_t held = rounds->sources.given->count + (uint64_t)result->opened * WORD_BITS;
  rounds->most_patterns = held > rounds->most_patterns ? held : rounds->most_patterns;
  if (saved)
    patterns_pack_log(saved, &result->log, patterns_words(rounds->sources.given), result->opened);
  for (uint32_t at = 0; at < result->log.count; at += 2 + result->log.at[at + 1]) {
    uint32_t size = result->log.at[at + 1];
    const Lit *cube = &result->log.at[at + 2];
    if (!rounds->carry)
      continue;
    uint32_t column = patterns_first_fit(carried, cube, size, 0);
    if (column < CARRIED_WORDS * WORD_BITS)
      patterns_pack(carried, cube, size, column);
  }
}

static void collect_statistics(Run *run, Station *station) {
  if (!station)
    return;
  Workshop *shop = station->shop;
  stats_add(&run->stats, &shop->stats);
  shop->stats = (Stats){0};
  trace_take(&run->trace, &shop->trace);
}

static Design merge_results(Scope *scope, Round *round) {
  if (round->merger)
    scope_move(round->merger->scope, scope);
  else
    round->merger = merger_new(scope, &round->partition);
  merge_ready(round);
  for (size_t job = 0; job < (size_t)round->merger->regions * round->plan->tries; job++) {
    keep_cubes(round->rounds, &round->results[job]);
    scope_release(round->results[job].scope);
  }
  return merger_finish(round->merger);
}

void rounds_run(Rounds *rounds, const char *stage, const RoundPlan *plan) {
  Run *run = rounds->run;
  uint64_t start = clock_nanoseconds();
  Scope *scope = scope_child(rounds->scope);
  Round round = {.rounds = rounds,
                 .plan = plan,
                 .partition = partition_new(scope, rounds->design, plan->region_size,
                                            rounds->number % 2, plan->depth_limit)};
  size_t jobs = (size_t)partition_regions(&round.partition) * plan->tries;
  round.results = NEW_ZEROED(scope, Result, jobs);
  book(rounds, PHASE_PARTITION, start);

  control_begin(run->control, stage, jobs);
  rounds->sources.unlogged = !rounds->carry && !rounds->saved;
  // A region as large as the netlist gets working space of its own, which is given back at once.
  Scope *space = scope_child(scope);
  if (jobs == 1 && plan->region_size > run->settings.region_size) {
    round.alone = station_new(space, 0, run);
    run_job(scope, 0, 0, &round);
  } else {
    workers_run(rounds->workers, jobs, run_job, &round);
  }
  collect_statistics(run, round.alone);
  scope_release(space);
  run->threads = workers_used(rounds->workers);
  for (unsigned worker = 0; worker < WORKERS_MAX; worker++)
    collect_statistics(run, rounds->stations[worker]);

  start = clock_nanoseconds();
  Design merged = merge_results(scope, &round);
  circuit_release(rounds->design.circuit);
  rounds->number++;
  if (rounds->carry) {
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
