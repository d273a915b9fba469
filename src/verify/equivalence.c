#include "verify/equivalence.h"

#include "aig/draft.h"
#include "aig/load.h"
#include "opt/sweep.h"

// Each pair gets little effort at first, and then more in steps for as long as outputs stay open:
// one hard pair must not hold up the easy ones that might make it needless.
enum { FIRST_CONFLICTS = 1000, CONFLICT_GROWTH = 8, FIRST_VARIABLES = 5000, VARIABLE_GROWTH = 20 };
// Above one equal pair that is left open, all others are hard. So a step ends early once it has
// given up on one pair for every few conflicts that it allows.
enum { CONFLICTS_PER_PATIENCE = 4 };
enum { JUSTIFY_CONFLICTS = 100, JUSTIFY_ASSIGNMENTS = 100000 };

typedef struct {
  Scope *scope;
  const Circuit *miter;
  Editor *editor;
  Lit *lits; // per node of the miter
  Equivalence result;
} Check;

static Lit output_of(const Check *check, uint32_t pair, uint32_t side) {
  Aig *aig = check->editor->aig;
  return aig_resolve(aig, aig->outputs.at[2 * pair + side]);
}

static uint8_t *record_difference(Check *check, uint32_t pair) {
  check->result.verdict = NOT_EQUIVALENT;
  check->result.pair = pair;
  return check->result.assignment = NEW_ZEROED(check->scope, uint8_t, check->miter->inputs.count);
}

// Looks for a difference among the patterns.
static bool simulate_outputs(Check *check) {
  const Signatures *signatures = check->editor->signatures;
  for (uint32_t pair = 0; pair < check->miter->outputs.count / 2; pair++)
    for (size_t word = 0; word < signatures->matrix.words; word++) {
      Word differs = signature_word(signatures, output_of(check, pair, 0), word) ^
                     signature_word(signatures, output_of(check, pair, 1), word);
      if (!differs)
        continue;
      uint8_t *assignment = record_difference(check, pair);
      for (Node input = 1; input <= check->miter->inputs.count; input++)
        assignment[input - 1] =
            signature_of(signatures, input)[word] >> __builtin_ctzll(differs) & 1;
      return true;
    }
  return false;
}

static Verdict prove_pair(Check *check, uint32_t pair) {
  Editor *editor = check->editor;
  Lit a = output_of(check, pair, 0), b = output_of(check, pair, 1);
  if (a == b)
    return PROVED;
  if (control_stopped(editor->control))
    return UNDECIDED;
  aig_draft_clear(editor->aig);
  Lit goal = aig_draft_xor(editor->aig, a, b);
  signatures_extend(editor->signatures, editor->aig->count);
  return ladder_prove(editor->ladder, goal, NULL);
}

static void prove_outputs(Check *check) {
  Equivalence *result = &check->result;
  result->undecided = 0;
  for (uint32_t pair = 0; pair < check->miter->outputs.count / 2; pair++) {
    Verdict verdict = prove_pair(check, pair);
    if (verdict == UNDECIDED && !result->undecided++)
      result->pair = pair;
    if (verdict != REFUTED)
      continue;
    const Vec *cube = &check->editor->ladder->cube;
    uint8_t *assignment = record_difference(check, pair);
    for (uint32_t i = 0; i < cube->count; i++)
      assignment[lit_node(cube->at[i]) - 1] = !lit_negated(cube->at[i]);
    return;
  }
  aig_draft_clear(check->editor->aig);
  result->verdict = result->undecided ? EQUIVALENCE_UNDECIDED : EQUIVALENT;
}

static void start_signatures(Scope *scope, Check *check, const Settings *settings,
                             const Patterns *patterns, bool save) {
  uint32_t inputs = check->miter->inputs.count, *keys = NEW_ARRAY(scope, uint32_t, inputs);
  for (uint32_t i = 0; i < inputs; i++)
    keys[i] = i;
  if (!patterns || !patterns->count)
    patterns = patterns_new(scope, inputs, WORD_BITS, (uint64_t)settings->seed);
  PatternSources sources = {.given = patterns,
                            .least_words =
                                (uint32_t)(settings->signature_bits + WORD_BITS - 1) / WORD_BITS,
                            .random_room = true,
                            .unlogged = !save};
  signatures_start(check->editor->signatures, &sources, keys);
}

// Only gates that lead to one side of the open pairs, and not to the other, stand between them.
static void ignore_settled_gates(Scope *scope, Check *check, Sweeper *sweeper) {
  enum { BOTH_SIDES = 3 };
  Aig *aig = check->editor->aig;
  uint8_t *sides = NEW_ZEROED(scope, uint8_t, aig->count);
  for (uint32_t pair = 0; pair < check->miter->outputs.count / 2; pair++)
    for (uint32_t side = 0; side < 2 && output_of(check, pair, 0) != output_of(check, pair, 1);
         side++)
      sides[lit_node(output_of(check, pair, side))] |= (uint8_t)(1 << side);
  const Vec *order = aig_order(aig);
  for (uint32_t i = order->count; i-- > 0;) {
    Node gate = order->at[i];
    if (!sides[gate] || sides[gate] == BOTH_SIDES)
      sweeper_ignore(sweeper, gate);
    sides[aig_fanin_node(aig, gate, 0)] |= sides[gate];
    sides[aig_fanin_node(aig, gate, 1)] |= sides[gate];
  }
  scope_free(sides);
}

static void sweep_and_prove(Scope *scope, Check *check, int conflict_limit) {
  Editor *editor = check->editor;
  Sweeper *sweeper = sweeper_new(scope, editor);
  SatLimits *limits = &editor->ladder->effort.sat;
  for (uint64_t conflicts = FIRST_CONFLICTS, variables = FIRST_VARIABLES;;
       conflicts *= CONFLICT_GROWTH, variables *= VARIABLE_GROWTH) {
    bool last = conflicts >= (uint64_t)conflict_limit;
    limits->conflicts = last ? conflict_limit : (int)conflicts;
    limits->variables = last || variables > UINT32_MAX ? UINT32_MAX : (uint32_t)variables;
    sweep(sweeper, UINT32_MAX, last ? UINT32_MAX : (uint32_t)conflicts / CONFLICTS_PER_PATIENCE);
    prove_outputs(check);
    if (check->result.verdict != EQUIVALENCE_UNDECIDED || last || control_stopped(editor->control))
      return;
    ignore_settled_gates(scope, check, sweeper);
  }
}

// The assignment that shows a difference comes last, in a column of its own.
static Patterns *save_patterns(const Check *check) {
  const Signatures *signatures = check->editor->signatures;
  Patterns *saved = patterns_copy(check->scope, signatures->given);
  patterns_pack_log(saved, &signatures->log, patterns_words(saved), signatures->opened);
  if (check->result.verdict == NOT_EQUIVALENT) {
    uint32_t column = saved->count++;
    for (uint32_t input = 0; input < saved->inputs; input++)
      patterns_fix(saved, input, column / WORD_BITS, (Word)1 << column % WORD_BITS,
                   -(Word)check->result.assignment[input]);
  }
  return saved;
}

Equivalence check_equivalence(Scope *scope, Run *run, const Circuit *miter,
                              const Patterns *patterns, Patterns **saved, bool want_classes) {
  Scope *work = scope_child(scope);
  Check check = {scope,
                 miter,
                 editor_new(work, run->settings.kernels, &run->stats, run->control),
                 NEW_ARRAY(scope, Lit, miter->count),
                 {0}};
  TraceSpan span = {.start = clock_nanoseconds(), .nodes = circuit_gate_count(miter)};
  control_begin(run->control, "verify", 0);
  aig_load(check.editor->aig, miter, check.lits);
  start_signatures(work, &check, &run->settings, patterns, saved != NULL);
  span.start = book_phase(&run->stats, &run->trace, PHASE_LOAD, span);

  const Effort effort = {{JUSTIFY_CONFLICTS, JUSTIFY_ASSIGNMENTS},
                         {0, UINT32_MAX},
                         UNLIMITED_INCOME,
                         UNLIMITED_INCOME};
  check.editor->random.state = (uint64_t)run->settings.seed;
  editor_begin_pass(check.editor, &run->stats.phases[PHASE_SWEEP], (Walk){0}, &effort);
  span.start = book_phase(&run->stats, &run->trace, PHASE_SIMULATE, span);
  if (!simulate_outputs(&check))
    sweep_and_prove(work, &check, (int)run->settings.conflict_limit);
  book_phase(&run->stats, &run->trace, PHASE_SWEEP, span);

  run->threads = 1;
  run->patterns = check.editor->signatures->matrix.words * WORD_BITS;
  if (saved)
    *saved = save_patterns(&check);
  if (want_classes) {
    for (Node node = 0; node < miter->count; node++)
      check.lits[node] = aig_resolve(check.editor->aig, check.lits[node]);
    check.result.classes = check.lits;
  }
  scope_release(work);
  return check.result;
}
