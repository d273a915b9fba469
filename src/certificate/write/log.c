#include "certificate/write/log.h"

enum { LONGEST_NUMBER = 5, FIRST_BYTES = 1 << 12, TERM_WORDS = 3, FIRST_TERMS = 1 << 10 };

ProofLog *log_new(Scope *parent, Node signals) {
  Scope *scope = scope_child(parent), *work = scope_child(scope);
  ProofLog *log = NEW(scope, ProofLog);
  *log = (ProofLog){scope, work, NEW_ARRAY(scope, uint8_t, FIRST_BYTES), FIRST_BYTES,
                    .end.signals = signals};
  log->names = log->hints = log->pairs = log->terms = vec_new(work);
  log->order = log->stack = log->inputs = log->node_terms = vec_new(work);
  log->choice_names = log->first_gates = log->gates = vec_new(work);
  log->seen = log->chosen = node_set_new(work);
  return log;
}

void log_close(ProofLog *log) {
  scope_release(log->work);
}

void log_number(ProofLog *log, uint32_t number) {
  if (log->end.size + LONGEST_NUMBER > log->capacity)
    log->bytes =
        scope_reserve(log->scope, log->bytes, &log->capacity, log->end.size + LONGEST_NUMBER, 1);
  uint8_t *at = log->bytes + log->end.size;
  for (; number >= NUMBER_GOES_ON; number >>= NUMBER_BITS)
    *at++ = (uint8_t)(number | NUMBER_GOES_ON);
  *at++ = (uint8_t)number;
  log->end.size = (size_t)(at - log->bytes);
}

void log_literal(ProofLog *log, Lit lit) {
  Lit previous = log->end.previous;
  log_number(log, lit >= previous ? 2 * (lit - previous) : 2 * (previous - lit) - 1);
  log->end.previous = lit;
}

static Lit define(ProofLog *log, Lit a, Lit b) {
  if (log->end.signals == NODE_LIMIT)
    scope_fail(log->scope, STATUS_NO_MEMORY, "out of memory: too many steps in one region");
  log_literal(log, a);
  log_literal(log, b);
  return lit_of(log->end.signals++);
}

Lit log_gate(ProofLog *log, Lit a, Lit b) {
  log_number(log, STEP_GATE);
  return define(log, a, b);
}

Lit log_copy(ProofLog *log, Lit original, Lit a, Lit b) {
  log_number(log, STEP_COPY);
  log_literal(log, original);
  return define(log, a, b);
}

static Lit *term_place(const Vec *terms, Fanins fanins) {
  uint32_t mask = terms->count / TERM_WORDS - 1;
  for (uint32_t at = fanins_hash(fanins);; at++) {
    Lit *place = &terms->at[(size_t)TERM_WORDS * (at & mask)];
    if (!place[2] || (place[0] == fanins.low && place[1] == fanins.high))
      return place;
  }
}

static void grow_terms(ProofLog *log) {
  Vec old = log->terms;
  log->terms = vec_new(log->work);
  vec_lengthen(&log->terms, old.count ? 2 * (size_t)old.count : (size_t)TERM_WORDS * FIRST_TERMS,
               0);
  for (uint32_t i = 0; i < old.count; i += TERM_WORDS) {
    if (!old.at[i + 2])
      continue;
    Lit *place = term_place(&log->terms, (Fanins){old.at[i], old.at[i + 1]});
    for (uint32_t word = 0; word < TERM_WORDS; word++)
      place[word] = old.at[i + word];
  }
  scope_free(old.at);
}

// Where the term's signal is. If that is 0, the caller has to define it.
static Lit *term_of(ProofLog *log, Fanins fanins) {
  if (log->term_count >= log->terms.count / TERM_WORDS / 2)
    grow_terms(log);
  Lit *place = term_place(&log->terms, fanins);
  log->term_count += !place[2];
  place[0] = fanins.low;
  place[1] = fanins.high;
  return &place[2];
}

Lit log_term(ProofLog *log, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  if (fanins_fold(fanins) != LIT_NONE)
    return fanins_fold(fanins);
  Lit *term = term_of(log, fanins);
  if (!*term)
    *term = log_gate(log, a, b);
  log_hint(log, *term);
  return *term;
}

Lit log_term_like(ProofLog *log, Lit original, Lit a, Lit b) {
  Lit folded = fanins_fold(fanins_of(a, b));
  Lit *term = folded != LIT_NONE ? &folded : term_of(log, fanins_of(a, b));
  if (folded == LIT_NONE && !*term)
    *term = log_copy(log, original, a, b);
  else
    log_claim_twins(log, original, *term);
  return *term;
}

static void put_list(ProofLog *log, const Vec *lits, uint32_t count) {
  log_number(log, count);
  for (uint32_t i = 0; i < lits->count; i++)
    log_literal(log, lits->at[i]);
}

void log_claim(ProofLog *log) {
  if (log->pairs.count) {
    log_number(log, STEP_CLAIM);
    put_list(log, &log->hints, log->hints.count);
    put_list(log, &log->pairs, log->pairs.count / 2);
  }
  vec_clear(&log->hints);
  vec_clear(&log->pairs);
}

void log_claim_twins(ProofLog *log, Lit a, Lit b) {
  vec_clear(&log->hints);
  log_hint(log, b);
  log_hint(log, a);
  log_pair(log, a, b);
  log_claim(log);
}

void log_export(ProofLog *log, Lit gate, Lit signal) {
  log_number(log, STEP_EXPORT);
  log_literal(log, gate);
  log_literal(log, signal);
}
