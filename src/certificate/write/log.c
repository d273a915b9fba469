#include "certificate/write/log.h"

enum { LONGEST_NUMBER = 5, FIRST_BYTES = 1 << 12, TERM_WORDS = 3, FIRST_TERMS = 1 << 10 };

ProofLog *log_new(Scope *parent, Node signals) {
  Scope *scope = scope_child(parent), *work = scope_child(scope);
  ProofLog *proof = NEW(scope, ProofLog);
  *proof = (ProofLog){scope, work, NEW_ARRAY(scope, uint8_t, FIRST_BYTES), FIRST_BYTES,
                      .end.signals = signals};
  proof->names = proof->hints = proof->pairs = proof->terms = vec_new(work);
  proof->order = proof->stack = proof->inputs = proof->node_terms = vec_new(work);
  proof->choice_names = proof->first_gates = proof->gates = vec_new(work);
  proof->seen = proof->chosen = node_set_new(work);
  return proof;
}

void log_close(ProofLog *proof) {
  scope_release(proof->work);
}

void log_number(ProofLog *proof, uint32_t number) {
  if (proof->end.size + LONGEST_NUMBER > proof->capacity)
    proof->bytes = scope_reserve(proof->scope, proof->bytes, &proof->capacity,
                                 proof->end.size + LONGEST_NUMBER, 1);
  uint8_t *at = proof->bytes + proof->end.size;
  for (; number >= NUMBER_GOES_ON; number >>= NUMBER_BITS)
    *at++ = (uint8_t)(number | NUMBER_GOES_ON);
  *at++ = (uint8_t)number;
  proof->end.size = (size_t)(at - proof->bytes);
}

void log_literal(ProofLog *proof, Lit lit) {
  Lit previous = proof->end.previous;
  log_number(proof, lit >= previous ? 2 * (lit - previous) : 2 * (previous - lit) - 1);
  proof->end.previous = lit;
}

static Lit define(ProofLog *proof, Lit a, Lit b) {
  if (proof->end.signals == NODE_LIMIT)
    scope_fail(proof->scope, STATUS_NO_MEMORY, "out of memory: too many steps in one region");
  log_literal(proof, a);
  log_literal(proof, b);
  return lit_of(proof->end.signals++);
}

Lit log_gate(ProofLog *proof, Lit a, Lit b) {
  log_number(proof, STEP_GATE);
  return define(proof, a, b);
}

Lit log_copy(ProofLog *proof, Lit original, Lit a, Lit b) {
  log_number(proof, STEP_COPY);
  log_literal(proof, original);
  return define(proof, a, b);
}

static Lit *term_place(const Vec *terms, Fanins fanins) {
  uint32_t mask = terms->count / TERM_WORDS - 1;
  for (uint32_t at = fanins_hash(fanins);; at++) {
    Lit *place = &terms->at[(size_t)TERM_WORDS * (at & mask)];
    if (!place[2] || (place[0] == fanins.low && place[1] == fanins.high))
      return place;
  }
}

static void grow_terms(ProofLog *proof) {
  Vec old = proof->terms;
  proof->terms = vec_new(proof->work);
  vec_lengthen(&proof->terms, old.count ? 2 * (size_t)old.count : (size_t)TERM_WORDS * FIRST_TERMS,
               0);
  for (uint32_t i = 0; i < old.count; i += TERM_WORDS) {
    if (!old.at[i + 2])
      continue;
    Lit *place = term_place(&proof->terms, (Fanins){old.at[i], old.at[i + 1]});
    for (uint32_t word = 0; word < TERM_WORDS; word++)
      place[word] = old.at[i + word];
  }
  scope_free(old.at);
}

// Where the term's signal is. If that is 0, the caller has to define it.
static Lit *term_of(ProofLog *proof, Fanins fanins) {
  if (proof->term_count >= proof->terms.count / TERM_WORDS / 2)
    grow_terms(proof);
  Lit *place = term_place(&proof->terms, fanins);
  proof->term_count += !place[2];
  place[0] = fanins.low;
  place[1] = fanins.high;
  return &place[2];
}

Lit log_term(ProofLog *proof, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  if (fanins_fold(fanins) != LIT_NONE)
    return fanins_fold(fanins);
  Lit *term = term_of(proof, fanins);
  if (!*term)
    *term = log_gate(proof, a, b);
  log_hint(proof, *term);
  return *term;
}

Lit log_term_like(ProofLog *proof, Lit original, Lit a, Lit b) {
  Lit folded = fanins_fold(fanins_of(a, b));
  Lit *term = folded != LIT_NONE ? &folded : term_of(proof, fanins_of(a, b));
  if (folded == LIT_NONE && !*term)
    *term = log_copy(proof, original, a, b);
  else
    log_claim_twins(proof, original, *term);
  return *term;
}

static void put_list(ProofLog *proof, const Vec *lits, uint32_t count) {
  log_number(proof, count);
  for (uint32_t i = 0; i < lits->count; i++)
    log_literal(proof, lits->at[i]);
}

void log_claim(ProofLog *proof) {
  if (proof->pairs.count) {
    log_number(proof, STEP_CLAIM);
    put_list(proof, &proof->hints, proof->hints.count);
    put_list(proof, &proof->pairs, proof->pairs.count / 2);
  }
  vec_clear(&proof->hints);
  vec_clear(&proof->pairs);
}

void log_claim_twins(ProofLog *proof, Lit a, Lit b) {
  vec_clear(&proof->hints);
  log_hint(proof, b);
  log_hint(proof, a);
  log_pair(proof, a, b);
  log_claim(proof);
}

void log_export(ProofLog *proof, Lit gate, Lit signal) {
  log_number(proof, STEP_EXPORT);
  log_literal(proof, gate);
  log_literal(proof, signal);
}
