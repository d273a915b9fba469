#include "verify/equivalence.h"

#include "opt/sweep/sweep.h"

// Each pair gets little effort at first, and then more in steps for as long as outputs stay open:
// one hard pair must not hold up the easy ones that might make it needless.
enum { FIRST_CONFLICTS = 1000, CONFLICT_GROWTH = 8, FIRST_VARIABLES = 5000, VARIABLE_GROWTH = 20 };
// Above one equal pair that is left open, all others are hard. So a step ends early once it has
// given up on one pair for every few conflicts that it allows.
enum { CONFLICTS_PER_PATIENCE = 4 };
enum { JUSTIFY_CONFLICTS = 100, JUSTIFY_ASSIGNMENTS = 100000 };
static const double STEP_SHARE = 0.8; // of the time that is left, for the progress report

typedef struct {
  Scope *scope;
  const Circuit *miter;
  Sweeper *sweeper;
  uint8_t *proved; // per pair
  Equivalence result;
} Check;

static Lit output_of(const Check *check, uint32_t pair, uint32_t side) {
  return sweep_graph_resolve(check->sweeper->graph, check->miter->outputs.at[2 * pair + side]);
}

static bool is_open(const Check *check, uint32_t pair) {
  return !check->proved[pair] && output_of(check, pair, 0) != output_of(check, pair, 1);
}

static void record_difference(Check *check, uint32_t pair, const Lit *cube, uint32_t size) {
  check->result.verdict = NOT_EQUIVALENT;
  check->result.pair = pair;
  check->result.assignment = NEW_ZEROED(check->scope, uint8_t, check->miter->inputs.count);
  for (uint32_t i = 0; i < size; i++)
    check->result.assignment[lit_node(cube[i]) - 1] = !lit_negated(cube[i]);
}

// Takes the open pairs from `pair` on, as many as make a batch. Returns the pair after them.
static uint32_t prove_some_outputs(Check *check, uint32_t pair) {
  PairProver *prover = check->sweeper->prover;
  Equivalence *result = &check->result;
  uint32_t end = pair;
  for (; end < check->miter->outputs.count / 2 && prover->count < MOST_PAIRS; end++)
    if (is_open(check, end))
      pair_prover_add(prover, output_of(check, end, 0), output_of(check, end, 1), true);
  pair_prover_run(prover);
  for (const Pair *next = prover->pairs; pair < end && result->verdict != NOT_EQUIVALENT; pair++) {
    if (!is_open(check, pair))
      continue;
    check->proved[pair] = next->verdict == PROVED;
    if (next->verdict == UNDECIDED && !result->undecided++)
      result->pair = pair;
    if (next->verdict == REFUTED)
      record_difference(check, pair, pair_prover_cube(prover, next), next->cube_size);
    next++;
  }
  prover->count = 0;
  return end;
}

static void prove_outputs(Check *check) {
  Equivalence *result = &check->result;
  result->undecided = 0;
  for (uint32_t pair = 0; pair < check->miter->outputs.count / 2;) {
    pair = prove_some_outputs(check, pair);
    if (result->verdict == NOT_EQUIVALENT)
      return;
  }
  result->verdict = result->undecided ? EQUIVALENCE_UNDECIDED : EQUIVALENT;
}

// Only gates that lead to one side of the open pairs, and not to the other, stand between them.
static void ignore_settled_gates(Check *check) {
  enum { BOTH_SIDES = 3 };
  const SweepGraph *graph = check->sweeper->graph;
  uint8_t *sides = NEW_ZEROED(check->scope, uint8_t, graph->bare.count);
  for (uint32_t pair = 0; pair < check->miter->outputs.count / 2; pair++)
    for (uint32_t side = 0; side < 2 && is_open(check, pair); side++)
      sides[lit_node(output_of(check, pair, side))] |= (uint8_t)(1 << side);
  for (Node gate = graph->bare.count; gate-- > graph->bare.first_gate;) {
    if (!sides[gate] || sides[gate] == BOTH_SIDES)
      sweeper_ignore(check->sweeper, gate);
    Fanins fanins = sweep_graph_fanins(graph, gate);
    sides[lit_node(fanins.low)] |= sides[gate];
    sides[lit_node(fanins.high)] |= sides[gate];
  }
  scope_free(sides);
}

static void sweep_and_prove(Check *check, int conflict_limit) {
  Sweeper *sweeper = check->sweeper;
  const WatchedDifference *difference = &sweeper->classes->difference;
  SatLimits *limits = &sweeper->prover->effort.sat;
  for (uint64_t conflicts = FIRST_CONFLICTS, variables = FIRST_VARIABLES;;
       conflicts *= CONFLICT_GROWTH, variables *= VARIABLE_GROWTH) {
    bool last = conflicts >= (uint64_t)conflict_limit;
    limits->conflicts = last ? conflict_limit : (int)conflicts;
    limits->variables = last || variables > UINT32_MAX ? UINT32_MAX : (uint32_t)variables;
    double part = control_enter(sweeper->setup.control, STEP_SHARE);
    sweep(sweeper, UINT32_MAX, last ? UINT32_MAX : (uint32_t)conflicts / CONFLICTS_PER_PATIENCE);
    control_leave(sweeper->setup.control, part);
    if (difference->found)
      record_difference(check, difference->pair, difference->cube.at, difference->cube.count);
    else
      prove_outputs(check);
    if (check->result.verdict != EQUIVALENCE_UNDECIDED || last ||
        control_stopped(sweeper->setup.control))
      return;
    ignore_settled_gates(check);
  }
}

// The assignment that shows a difference comes last, in a column of its own.
static Patterns *save_patterns(const Check *check, const Patterns *given) {
  Patterns *saved = patterns_copy(check->scope, given);
  patterns_pack_log(saved, &check->sweeper->log, patterns_words(saved), 0);
  if (check->result.verdict == NOT_EQUIVALENT) {
    uint32_t column = saved->count++;
    for (uint32_t input = 0; input < saved->inputs; input++)
      patterns_fix(saved, input, column / WORD_BITS, (Word)1 << column % WORD_BITS,
                   -(Word)check->result.assignment[input]);
  }
  return saved;
}

static void merge_known(Check *check, const Vec *known) {
  SweepGraph *graph = check->sweeper->graph;
  for (uint32_t i = 0; i < known->count; i += 2) {
    Lit a = sweep_graph_resolve(graph, known->at[i]),
        b = sweep_graph_resolve(graph, known->at[i + 1]);
    if (lit_node(a) != lit_node(b))
      sweep_graph_merge(graph, a, b);
  }
  ignore_settled_gates(check);
}

typedef struct {
  const Patterns *patterns;
  Patterns **saved;
  const Vec *alive; // literals whose cones are swept; NULL for all, and for their classes
  const Vec *known;
  ProofLog *proof;
} CompareOptions;

static Equivalence compare(Scope *scope, Run *run, const Circuit *miter, CompareOptions options) {
  const Patterns *patterns = options.patterns;
  Patterns **saved = options.saved;
  const Settings *settings = &run->settings;
  uint32_t inputs = miter->inputs.count;
  assert(!inputs || vec_top(&miter->inputs) == inputs);
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = circuit_gate_count(miter)};
  control_begin(run->control, "verify", 1);
  Scope *work = scope_child(scope);
  if (!patterns || !patterns->count)
    patterns = patterns_new(work, inputs, WORD_BITS, (uint64_t)settings->seed);
  PatternSources sources = {.given = patterns,
                            .least_words =
                                (uint32_t)(settings->signature_bits + WORD_BITS - 1) / WORD_BITS};
  SweepSetup setup = {.subject = {miter->fanins, inputs, miter->count, options.alive},
                      .sources = &sources,
                      .effort = {.justify = {JUSTIFY_CONFLICTS, JUSTIFY_ASSIGNMENTS},
                                 .justify_income = UNLIMITED_INCOME,
                                 .sat_income = UNLIMITED_INCOME},
                      .seed = (uint64_t)settings->seed,
                      .most_logged = saved ? UINT32_MAX : 0,
                      .kernels = settings->kernels,
                      .control = run->control,
                      .stage = "verify",
                      .workers = workers_new(work, (unsigned)settings->threads, run->control),
                      .proof = options.proof,
                      .stats = &run->stats,
                      .trace = &run->trace};
  Check check = {scope,
                 miter,
                 sweeper_new(work, &setup),
                 NEW_ZEROED(work, uint8_t, miter->outputs.count / 2),
                 {0}};
  check.sweeper->classes->watched = &miter->outputs;
  if (options.known)
    merge_known(&check, options.known);
  span.start = book_phase(&run->stats, &run->trace, PHASE_LOAD, span);

  sweep_and_prove(&check, (int)settings->conflict_limit);
  run->threads = workers_used(setup.workers);
  run->patterns = check.sweeper->classes->words * WORD_BITS;
  run->stats.phases[PHASE_SWEEP].replacements += check.sweeper->graph->merged.count;
  sweeper_release(check.sweeper);
  book_phase(&run->stats, &run->trace, PHASE_SWEEP, span);

  if (saved)
    *saved = save_patterns(&check, patterns);
  if (!options.alive) {
    check.result.classes = NEW_ARRAY(scope, Lit, miter->count);
    for (Node node = 0; node < miter->count; node++)
      check.result.classes[node] = sweep_graph_resolve(check.sweeper->graph, lit_of(node));
  }
  scope_release(work);
  return check.result;
}

Equivalence check_equivalence(Scope *scope, Run *run, const Circuit *miter,
                              const Patterns *patterns, Patterns **saved, bool want_classes) {
  return compare(scope, run, miter,
                 (CompareOptions){patterns, saved, .alive = want_classes ? NULL : &miter->outputs});
}

bool prove_equivalence(Scope *scope, const Settings *settings, Control *control,
                       const Circuit *miter, const Vec *known, ProofLog *proof) {
  Run run = {.settings = *settings, .control = control};
  run.settings.conflict_limit = INT32_MAX;
  Vec alive = vec_new(scope);
  vec_append(&alive, miter->outputs.at, miter->outputs.count);
  vec_append(&alive, known->at, known->count);
  return compare(scope, &run, miter, (CompareOptions){.alive = &alive, known, proof}).verdict !=
         EQUIVALENCE_UNDECIDED;
}
