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
} Desk;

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
  Desk *desks[WORKERS_MAX];
} Campaign;

static Desk *desk_new(Scope *scope, const Campaign *campaign) {
  const Run *run = campaign->run;
  Desk *desk = NEW(scope, Desk);
  desk->generator =
      generator_new(scope, &campaign->subject, run->settings.kernels, &desk->stats, run->control);
  desk->trace.scope = run->trace.scope ? scope : NULL;
  return desk;
}

static void run_job(Scope *scope, unsigned worker, size_t job, void *argument) {
  Campaign *campaign = argument;
  const Run *run = campaign->run;
  if (control_stopped(run->control))
    return;
  if (!campaign->desks[worker])
    campaign->desks[worker] = desk_new(scope, campaign);
  Desk *desk = campaign->desks[worker];
  size_t first = campaign->open.count * job / campaign->jobs;
  uint32_t count = (uint32_t)(campaign->open.count * (job + 1) / campaign->jobs - first);
  TraceSpan span = {.start = clock_nanoseconds(), .thread = worker, .nodes = count};
  generator_count(desk->generator, &campaign->wave, campaign->open.at + first, count);
  span.start = book_phase(&desk->stats, &desk->trace, PHASE_SIMULATE, span);

  campaign->cubes[job] = vec_new(scope_child(scope));
  generator_search(desk->generator,
                   random_at(random_at((uint64_t)run->settings.seed, campaign->number), job),
                   &campaign->cubes[job]);
  book_phase(&desk->stats, &desk->trace, PHASE_PATTERNS, span);
  desk->stats.regions++;
  control_advance(run->control, 1);
}

static void note_repeats(Campaign *campaign) {
  Wave *wave = &campaign->wave;
  while (campaign->placed.count) {
    uint32_t column = vec_pop(&campaign->placed);
    Coverage *coverage = &wave->coverage[vec_pop(&campaign->placed)];
    if (wave->distinct[column / WORD_BITS] >> column % WORD_BITS & 1)
      continue;
    vec_push(&wave->repeats, column);
    vec_push(&wave->repeats, coverage->repeats);
    coverage->repeats = wave->repeats.count - 2;
  }
}

static void pack_cubes(Campaign *campaign, const Vec *cubes) {
  for (uint32_t at = 0; at < cubes->count && campaign->patterns->count < PATTERN_LIMIT;
       at += 2 + cubes->at[at + 1]) {
    vec_push(&campaign->placed, cubes->at[at]);
    vec_push(&campaign->placed, patterns_pack(campaign->patterns, &cubes->at[at + 2],
                                              cubes->at[at + 1], campaign->wave.first_new));
  }
}

static void drop_finished_gates(Campaign *campaign) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < campaign->open.count; i++) {
    Lit lit = lit_of(campaign->open.at[i]);
    if (wave_wants(&campaign->wave, lit) || wave_wants(&campaign->wave, lit_not(lit)))
      campaign->open.at[kept++] = lit_node(lit);
  }
  campaign->open.count = kept;
}

static void run_wave(Scope *parent, Campaign *campaign, Workers *workers) {
  Run *run = campaign->run;
  Scope *scope = scope_child(parent);
  campaign->wave.distinct = distinct_columns(scope, campaign->patterns);
  note_repeats(campaign);
  campaign->jobs = (campaign->open.count - 1) / (size_t)run->settings.region_size + 1;
  campaign->cubes = NEW_ZEROED(scope, Vec, campaign->jobs);
  control_begin(run->control, "patterns", campaign->jobs);
  workers_run(workers, campaign->jobs, run_job, campaign);

  TraceSpan span = {.start = clock_nanoseconds(), .nodes = campaign->open.count};
  campaign->wave.first_new = campaign->patterns->count;
  for (size_t job = 0; job < campaign->jobs; job++) {
    pack_cubes(campaign, &campaign->cubes[job]);
    scope_release(campaign->cubes[job].scope);
  }
  drop_finished_gates(campaign);
  campaign->number++;
  scope_release(scope);
  book_phase(&run->stats, &run->trace, PHASE_MERGE, span);
}

// Opens the gates with a value that lacks patterns, to be counted from the first column on.
static void open_gates(Campaign *campaign) {
  Wave *wave = &campaign->wave;
  const Vec *gates = &campaign->subject.gates;
  wave->first_new = 0;
  for (uint32_t i = 0; i < gates->count; i++) {
    bool open = !campaign->number;
    for (Lit lit = lit_of(gates->at[i]); lit_node(lit) == gates->at[i]; lit++)
      if (!wave_satisfies(wave, lit)) {
        wave->coverage[lit].seen = 0;
        wave->coverage[lit].flags &= (uint8_t) ~(VALUE_ABANDONED | OBSERVABLE_ABANDONED);
        open = true;
      }
    if (open)
      vec_push(&campaign->open, gates->at[i]);
  }
}

// A full store still gets its last columns counted.
static bool can_go_on(const Campaign *campaign) {
  return campaign->wave.first_new < PATTERN_LIMIT && !control_stopped(campaign->run->control);
}

static void run_stage(Scope *scope, Campaign *campaign, Workers *workers, int conflict_limit) {
  if (!can_go_on(campaign))
    return;
  campaign->wave.conflict_limit = conflict_limit;
  open_gates(campaign);
  while (campaign->open.count && can_go_on(campaign))
    run_wave(scope, campaign, workers);
}

// Justification goes first everywhere: its patterns serve many values that would be hard to solve
// for, and a time limit is not spent on the few hard ones.
static void run_waves(Scope *parent, Campaign *campaign) {
  Run *run = campaign->run;
  Scope *scope = scope_child(parent);
  Workers *workers = workers_new(scope, (unsigned)run->settings.threads, run->control);
  run_stage(scope, campaign, workers, 0);
  if (run->settings.conflict_limit)
    run_stage(scope, campaign, workers, (int)run->settings.conflict_limit);
  run->threads = workers_used(workers);
  run->passes = campaign->number;
  for (unsigned worker = 0; worker < WORKERS_MAX; worker++) {
    Desk *desk = campaign->desks[worker];
    if (!desk)
      continue;
    stats_add(&run->stats, &desk->stats);
    trace_take(&run->trace, &desk->trace);
  }
  scope_release(scope);
}

static void list_findings(const Campaign *campaign, const Circuit *circuit, Generation *result) {
  const Subject *subject = &campaign->subject;
  for (Lit lit = lit_of(1); lit_node(lit) < circuit->count; lit++) {
    if (!circuit_is_gate(circuit, lit_node(lit)))
      continue;
    Lit image = lit_map(subject->images, lit);
    Coverage coverage = campaign->wave.coverage[image];
    if (image == LIT_FALSE || coverage.flags & NEVER_OCCURS)
      vec_push(&result->constants, lit);
    else if ((coverage.flags & (OBSERVED | OBSERVABLE_EXHAUSTED)) == OBSERVABLE_EXHAUSTED)
      vec_push(&result->unobservable, lit);
  }
  for (uint32_t i = 0; i < 2 * subject->gates.count; i++)
    result->undecided +=
        !wave_satisfies(&campaign->wave, lit_not_if(lit_of(subject->gates.at[i / 2]), i % 2));
}

static void keep_best(Scope *scope, const Campaign *campaign, Generation *result) {
  Run *run = campaign->run;
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = campaign->subject.gates.count};
  Ranking ranking =
      rank_patterns(campaign->patterns->scope, campaign->subject.circuit, campaign->patterns,
                    (uint32_t)run->settings.keep, run->settings.kernels);
  result->patterns =
      patterns_select(scope, campaign->patterns, ranking.columns.at, ranking.columns.count);
  result->distinctions = ranking.distinctions;
  result->distinctions_kept = ranking.kept;
  patterns_release(campaign->patterns);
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
  Campaign *campaign = NEW(work, Campaign);
  campaign->run = run;
  campaign->subject = subject_new(work, circuit);
  campaign->patterns = patterns;
  campaign->open = campaign->placed = vec_new(work);
  campaign->wave =
      (Wave){.wanted = (uint32_t)settings->stuck_at,
             .depth = (uint32_t)settings->observability,
             .coverage = NEW_ZEROED(work, Coverage, 2 * (size_t)campaign->subject.circuit->count),
             .patterns = patterns,
             .repeats = vec_new(work)};
  vec_push(&campaign->wave.repeats, 0); // so that 0 can end a list
  book_phase(&run->stats, &run->trace, PHASE_LOAD, span);
  if (settings->stuck_at || settings->observability) {
    run_waves(work, campaign);
    list_findings(campaign, circuit, &result);
  }
  result.generated = patterns->count - start;
  if (settings->keep)
    keep_best(scope, campaign, &result);
  run->patterns = result.patterns->count;
  scope_release(work);
  return result;
}
