#include "patgen/generate.h"

#include "base/workers.h"
#include "patgen/distinct.h"
#include "patgen/expressive.h"
#include "patgen/rank.h"

// What a worker keeps from one job to the next.
typedef struct {
  Generator *generator;
  Stats stats;
  Trace trace;
} ThreadState;

typedef struct {
  Run *run;
  Subject subject;
  Patterns *patterns;
  Wave wave;
  uint32_t number; // of waves run
  Vec open;        // the gates that want more patterns
  Vec placed;      // the last wave's cubes, as pairs of the literal served and the column
  size_t jobs;
  Vec *cubes; // per job, each in a child of its worker's scope
  ThreadState *states[WORKERS_MAX];
} Waves;

static ThreadState *state_new(Scope *scope, const Waves *waves) {
  const Run *run = waves->run;
  ThreadState *state = NEW(scope, ThreadState);
  state->generator =
      generator_new(scope, &waves->subject, run->settings.kernels, &state->stats, run->control);
  state->trace.scope = run->trace.scope ? scope : NULL;
  return state;
}

static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  Waves *waves = argument;
  const Run *run = waves->run;
  if (control_stopped(run->control))
    return;
  if (!waves->states[worker])
    waves->states[worker] = state_new(scope, waves);
  ThreadState *state = waves->states[worker];
  size_t first = waves->open.count * job / waves->jobs;
  uint32_t count = (uint32_t)(waves->open.count * (job + 1) / waves->jobs - first);
  TraceSpan span = {.start = clock_nanoseconds(), .thread = worker, .nodes = count};
  generator_count(state->generator, &waves->wave, waves->open.at + first, count);
  span.start = book_phase(&state->stats, &state->trace, PHASE_SIMULATE, span);

  waves->cubes[job] = vec_new(scope_child(scope));
  generator_search(state->generator,
                   random_at(random_at((uint64_t)run->settings.seed, waves->number), job),
                   &waves->cubes[job]);
  book_phase(&state->stats, &state->trace, PHASE_PATTERNS, span);
  state->stats.regions++;
  control_advance(run->control, 1);
}

static void note_repeats(Waves *waves) {
  Wave *wave = &waves->wave;
  while (waves->placed.count) {
    uint32_t column = vec_pop(&waves->placed);
    Coverage *coverage = &wave->coverage[vec_pop(&waves->placed)];
    if (wave->distinct[column / WORD_BITS] >> column % WORD_BITS & 1)
      continue;
    vec_push(&wave->repeats, column);
    vec_push(&wave->repeats, coverage->repeats);
    coverage->repeats = wave->repeats.count - 2;
  }
}

static void pack_cubes(Waves *waves, const Vec *cubes) {
  for (uint32_t at = 0; at < cubes->count && waves->patterns->count < PATTERN_LIMIT;
       at += 2 + cubes->at[at + 1]) {
    vec_push(&waves->placed, cubes->at[at]);
    vec_push(&waves->placed, patterns_pack(waves->patterns, &cubes->at[at + 2], cubes->at[at + 1],
                                           waves->wave.first_new));
  }
}

static void drop_finished_gates(Waves *waves) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < waves->open.count; i++) {
    Lit lit = lit_of(waves->open.at[i]);
    if (wave_wants(&waves->wave, lit) || wave_wants(&waves->wave, lit_not(lit)))
      waves->open.at[kept++] = lit_node(lit);
  }
  waves->open.count = kept;
}

static void run_wave(Scope *parent, Waves *waves, Workers *workers) {
  Run *run = waves->run;
  Scope *scope = scope_child(parent);
  waves->wave.distinct = distinct_columns(scope, waves->patterns);
  note_repeats(waves);
  waves->jobs = (waves->open.count - 1) / (size_t)run->settings.region_size + 1;
  waves->cubes = NEW_ZEROED(scope, Vec, waves->jobs);
  control_begin(run->control, "patterns", waves->jobs);
  workers_run(workers, waves->jobs, run_job, waves);

  TraceSpan span = {.start = clock_nanoseconds(), .nodes = waves->open.count};
  waves->wave.first_new = waves->patterns->count;
  for (size_t job = 0; job < waves->jobs; job++) {
    pack_cubes(waves, &waves->cubes[job]);
    scope_release(waves->cubes[job].scope);
  }
  drop_finished_gates(waves);
  waves->number++;
  scope_release(scope);
  book_phase(&run->stats, &run->trace, PHASE_MERGE, span);
}

// Opens the gates with a value that lacks patterns, to be counted from the first column on.
static void open_gates(Waves *waves) {
  Wave *wave = &waves->wave;
  const Vec *gates = &waves->subject.gates;
  wave->first_new = 0;
  for (uint32_t i = 0; i < gates->count; i++) {
    bool open = !waves->number;
    for (Lit lit = lit_of(gates->at[i]); lit_node(lit) == gates->at[i]; lit++)
      if (!wave_satisfies(wave, lit)) {
        wave->coverage[lit].seen = 0;
        wave->coverage[lit].flags &= (uint8_t) ~(VALUE_ABANDONED | OBSERVABLE_ABANDONED);
        open = true;
      }
    if (open)
      vec_push(&waves->open, gates->at[i]);
  }
}

// A full store still gets its last columns counted.
static bool can_go_on(const Waves *waves) {
  return waves->wave.first_new < PATTERN_LIMIT && !control_stopped(waves->run->control);
}

static void run_stage(Scope *scope, Waves *waves, Workers *workers, int conflict_limit) {
  if (!can_go_on(waves))
    return;
  waves->wave.conflict_limit = conflict_limit;
  open_gates(waves);
  while (waves->open.count && can_go_on(waves))
    run_wave(scope, waves, workers);
}

// Justification goes first everywhere: its patterns serve many values that would be hard to solve
// for, and a time limit is not spent on the few hard ones.
static void run_waves(Scope *parent, Waves *waves) {
  Run *run = waves->run;
  Scope *scope = scope_child(parent);
  Workers *workers = workers_new(scope, (unsigned)run->settings.threads, run->control);
  run_stage(scope, waves, workers, 0);
  if (run->settings.conflict_limit)
    run_stage(scope, waves, workers, (int)run->settings.conflict_limit);
  run->threads = workers_used(workers);
  run->passes = waves->number;
  for (unsigned worker = 0; worker < WORKERS_MAX; worker++) {
    ThreadState *state = waves->states[worker];
    if (!state)
      continue;
    stats_add(&run->stats, &state->stats);
    trace_take(&run->trace, &state->trace);
  }
  scope_release(scope);
}

static void list_findings(const Waves *waves, const Circuit *circuit, Generation *result) {
  const Subject *subject = &waves->subject;
  for (Lit lit = lit_of(1); lit_node(lit) < circuit->count; lit++) {
    if (!circuit_is_gate(circuit, lit_node(lit)))
      continue;
    Lit image = lit_map(subject->images, lit);
    Coverage coverage = waves->wave.coverage[image];
    if (image == LIT_FALSE || coverage.flags & NEVER_OCCURS)
      vec_push(&result->constants, lit);
    else if ((coverage.flags & (OBSERVED | OBSERVABLE_EXHAUSTED)) == OBSERVABLE_EXHAUSTED)
      vec_push(&result->unobservable, lit);
  }
  for (uint32_t i = 0; i < 2 * subject->gates.count; i++)
    result->undecided +=
        !wave_satisfies(&waves->wave, lit_not_if(lit_of(subject->gates.at[i / 2]), i % 2));
}

static void keep_best(Scope *scope, const Waves *waves, Generation *result) {
  Run *run = waves->run;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = waves->subject.gates.count};
  Ranking ranking = rank_patterns(waves->patterns->scope, waves->subject.circuit, waves->patterns,
                                  (uint32_t)run->settings.keep, run->settings.kernels);
  result->patterns =
      patterns_select(scope, waves->patterns, ranking.columns.at, ranking.columns.count);
  result->distinctions = ranking.distinctions;
  result->distinctions_kept = ranking.kept;
  patterns_release(waves->patterns);
  book_phase(&run->stats, &run->trace, PHASE_MERGE, span);
}

Generation generate_patterns(Scope *scope, Run *run, const Circuit *circuit,
                             const Patterns *given) {
  const Settings *settings = &run->settings;
  Patterns *patterns =
      given ? patterns_copy(scope, given)
            : patterns_new(scope, circuit->inputs.count, 0, (uint64_t)settings->seed);
  Generation result = {patterns, vec_new(scope), vec_new(scope),
                       .random =
                           max_u32(patterns->count, (uint32_t)settings->random) - patterns->count};
  uint32_t start = patterns->count += result.random;

  Scope *work = scope_child(scope);
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = circuit_gate_count(circuit)};
  Waves *waves = NEW(work, Waves);
  waves->run = run;
  waves->subject = subject_new(work, circuit);
  waves->patterns = patterns;
  waves->open = waves->placed = vec_new(work);
  waves->wave =
      (Wave){.wanted = (uint32_t)settings->stuck_at,
             .depth = (uint32_t)settings->observability,
             .coverage = NEW_ZEROED(work, Coverage, 2 * (size_t)waves->subject.circuit->count),
             .patterns = patterns,
             .repeats = vec_new(work)};
  vec_push(&waves->wave.repeats, 0); // so that 0 can end a list
  book_phase(&run->stats, &run->trace, PHASE_LOAD, span);
  if (settings->stuck_at || settings->observability) {
    run_waves(work, waves);
    list_findings(waves, circuit, &result);
  }
  result.generated = patterns->count - start;
  if (settings->keep)
    keep_best(scope, waves, &result);
  run->patterns = result.patterns->count;
  scope_release(work);
  return result;
}
