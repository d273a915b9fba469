#include "certificate/check/part.h"

enum { CLAIMS_PER_SHARE = 8, CLAIMS_PER_POLL = 64 };

typedef struct {
  Replayer *replayer;
  Facts *facts;
  Part *part;
  Cursor cursor;
  Decider *decider;
  uint64_t claims, share_end;
} Replay;

Replayer *replayer_new(Scope *scope, Control *control, int conflict_limit) {
  Replayer *replayer = NEW(scope, Replayer);
  *replayer = (Replayer){scope, control, conflict_limit, .facts = facts_new(scope)};
  replayer->excerpt = excerpt_new(scope, &replayer->facts);
  replayer->pairs = replayer->exports = vec_new(scope);
  return replayer;
}

static Lit read_signal(Replay *replay) {
  return read_literal(&replay->cursor, facts_count(replay->facts));
}

static Lit define_gate(Replay *replay) {
  Lit a = read_signal(replay), b = read_signal(replay);
  return facts_define(replay->facts, a, b);
}

static Fanins classes_below(Facts *facts, Lit gate) {
  const Lit *fanins = facts_fanins(facts, lit_node(gate));
  return fanins_of(facts_find(facts, fanins[0]), facts_find(facts, fanins[1]));
}

static void copy_gate(Replay *replay) {
  Lit original = read_signal(replay), copy = define_gate(replay);
  if (lit_negated(original) || lit_node(original) < replay->facts->listing.first_gate)
    refuse(&replay->cursor, "what is copied is not a gate");
  Fanins old = classes_below(replay->facts, original), new = classes_below(replay->facts, copy);
  if (old.low != new.low || old.high != new.high)
    refuse(&replay->cursor, "a copy's fanins have not been proved equal to the original's");
  facts_unite(replay->facts, original, copy);
}

// Shares follow one another without a gap, since nobody passes a claim that has not been taken.
static bool takes_next_claim(Replay *replay) {
  uint64_t claim = replay->claims++, expected = claim;
  if (claim >= replay->share_end &&
      atomic_compare_exchange_strong(&replay->part->taken, &expected, claim + CLAIMS_PER_SHARE))
    replay->share_end = claim + CLAIMS_PER_SHARE;
  return claim < replay->share_end;
}

static void prove(Replay *replay, const Vec *pairs) {
  Excerpt *excerpt = &replay->replayer->excerpt;
  Control *control = replay->replayer->control;
  for (uint32_t i = 0; i < pairs->count; i += 2)
    excerpt_add_pair(excerpt, pairs->at[i], pairs->at[i + 1]);
  bool stopped = replay->claims % CLAIMS_PER_POLL == 1 && control_stopped(control);
  ClaimVerdict verdict = stopped ? CLAIM_OPEN : decide(replay->decider, excerpt);
  if (verdict == CLAIM_FAILS)
    refuse(&replay->cursor, "signals that are claimed to be equal can differ");
  if (verdict != CLAIM_HOLDS)
    refuse(&replay->cursor, control_stopped(control) ? "the check was stopped"
                                                     : "the check reached the conflict limit");
}

static void claim(Replay *replay) {
  Excerpt *excerpt = &replay->replayer->excerpt;
  Vec *pairs = &replay->replayer->pairs;
  bool proves = takes_next_claim(replay);
  excerpt_reset(excerpt);
  for (uint32_t left = read_number(&replay->cursor); left; left--) {
    Lit hint = read_signal(replay);
    if (proves)
      excerpt_add_gate(excerpt, lit_node(hint));
  }
  vec_clear(pairs);
  for (uint64_t left = 2 * (uint64_t)read_number(&replay->cursor); left; left--)
    vec_push(pairs, read_signal(replay));
  if (proves)
    prove(replay, pairs);
  for (uint32_t i = 0; i < pairs->count; i += 2)
    facts_unite(replay->facts, pairs->at[i], pairs->at[i + 1]);
}

static void export(Replay *replay) {
  Lit old = read_signal(replay), new = read_signal(replay);
  if (lit_node(old) < replay->part->begin || lit_node(old) >= replay->part->end)
    refuse(&replay->cursor, "what is replaced is not a gate of this part");
  if (facts_find(replay->facts, old) != facts_find(replay->facts, new))
    refuse(&replay->cursor, "a gate is replaced by a signal that has not been proved equal to it");
  vec_push(&replay->replayer->exports, lit_node(old));
  vec_push(&replay->replayer->exports, lit_not_if(new, lit_negated(old)));
}

static void replay_steps(Scope *scope, void *argument) {
  Replay *replay = argument;
  replay->cursor.scope = scope;
  while (replay->cursor.at < replay->cursor.end) {
    replay->cursor.step++;
    StepKind kind = read_below(&replay->cursor, STEP_EXPORT + 1);
    if (kind == STEP_GATE)
      define_gate(replay);
    else if (kind == STEP_COPY)
      copy_gate(replay);
    else if (kind == STEP_CLAIM)
      claim(replay);
    else
      export(replay);
  }
}

void part_replay(Replayer *replayer, Part *part, Listing listing, const Vec *known) {
  Scope *scope = scope_child(replayer->scope);
  Replay replay = {replayer, &replayer->facts, part, part->steps,
                   .decider = decider_new(scope, replayer->control, replayer->conflict_limit,
                                          &replayer->counts)};
  facts_reset(replay.facts, listing);
  for (uint32_t i = 0; i < known->count; i += 2)
    facts_unite(replay.facts, known->at[i], known->at[i + 1]);
  vec_clear(&replayer->exports);
  Fault *fault = &replayer->fault;
  if (scope_try(scope, replay_steps, &replay, &fault->error)) {
    fault->record = replay.cursor.record;
    fault->step = replay.cursor.step;
    scope_fail(replayer->scope, fault->error.status, "%s", fault->error.message);
  }
  scope_release(scope);
}

// `numbers` has a literal for each of the part's own gates.
static Lit renumbered(const Lit *numbers, Node first, Lit lit) {
  return lit_node(lit) < first ? lit : lit_map(numbers, lit - lit_of(first));
}

static void mark(Lit *numbers, Node first, Lit lit) {
  if (lit_node(lit) >= first)
    numbers[lit_node(lit) - first] = true;
}

// Keeps the gates that the exports need.
void part_take_result(const Replayer *replayer, Part *part) {
  const Vec *gates = &replayer->facts.gates, *exports = &replayer->exports;
  Node first = replayer->facts.listing.count;
  part->scope = scope_child(replayer->scope);
  part->gates = part->exports = vec_new(part->scope);
  Lit *numbers = NEW_ZEROED(part->scope, Lit, gates->count / 2);
  for (uint32_t i = 1; i < exports->count; i += 2)
    mark(numbers, first, exports->at[i]);
  for (uint32_t i = gates->count; i-- > 0;)
    if (numbers[i / 2])
      mark(numbers, first, gates->at[i]);
  for (uint32_t i = 0; i < gates->count; i++)
    if (numbers[i / 2]) {
      numbers[i / 2] = lit_of(first + part->gates.count / 2);
      vec_push(&part->gates, renumbered(numbers, first, gates->at[i]));
    }
  for (uint32_t i = 0; i < exports->count; i++)
    vec_push(&part->exports, i % 2 ? renumbered(numbers, first, exports->at[i]) : exports->at[i]);
  scope_free(numbers);
}
