#include "aig/ledger.h"

enum { LONGEST_NUMBER = 5, FIRST_BYTES = 1 << 12, TERM_WORDS = 3, FIRST_TERMS = 1 << 10 };

Ledger *ledger_new(Scope *parent, Node signals) {
  Scope *scope = scope_child(parent), *work = scope_child(scope);
  Ledger *ledger = NEW(scope, Ledger);
  *ledger = (Ledger){scope, work, NEW_ARRAY(scope, uint8_t, FIRST_BYTES), FIRST_BYTES,
                     .end.signals = signals};
  ledger->names = ledger->hints = ledger->pairs = ledger->terms = vec_new(work);
  ledger->order = ledger->stack = vec_new(work);
  ledger->seen = ledger->chosen = node_set_new(work);
  return ledger;
}

void ledger_close(Ledger *ledger) {
  scope_release(ledger->work);
}

void ledger_number(Ledger *ledger, uint32_t number) {
  if (ledger->end.size + LONGEST_NUMBER > ledger->capacity)
    ledger->bytes = scope_reserve(ledger->scope, ledger->bytes, &ledger->capacity,
                                  ledger->end.size + LONGEST_NUMBER, 1);
  uint8_t *at = ledger->bytes + ledger->end.size;
  for (; number >= NUMBER_GOES_ON; number >>= NUMBER_BITS)
    *at++ = (uint8_t)(number | NUMBER_GOES_ON);
  *at++ = (uint8_t)number;
  ledger->end.size = (size_t)(at - ledger->bytes);
}

void ledger_literal(Ledger *ledger, Lit lit) {
  Lit previous = ledger->end.previous;
  ledger_number(ledger, lit >= previous ? 2 * (lit - previous) : 2 * (previous - lit) - 1);
  ledger->end.previous = lit;
}

static Lit define(Ledger *ledger, Lit a, Lit b) {
  if (ledger->end.signals == NODE_LIMIT)
    scope_fail(ledger->scope, STATUS_NO_MEMORY, "out of memory: too many steps in one region");
  ledger_literal(ledger, a);
  ledger_literal(ledger, b);
  return lit_of(ledger->end.signals++);
}

Lit ledger_gate(Ledger *ledger, Lit a, Lit b) {
  ledger_number(ledger, STEP_GATE);
  return define(ledger, a, b);
}

Lit ledger_copy(Ledger *ledger, Lit original, Lit a, Lit b) {
  ledger_number(ledger, STEP_COPY);
  ledger_literal(ledger, original);
  return define(ledger, a, b);
}

static Lit *term_place(const Vec *terms, Fanins fanins) {
  uint32_t mask = terms->count / TERM_WORDS - 1;
  for (uint32_t at = fanins_hash(fanins);; at++) {
    Lit *place = &terms->at[(size_t)TERM_WORDS * (at & mask)];
    if (!place[2] || (place[0] == fanins.low && place[1] == fanins.high))
      return place;
  }
}

static void grow_terms(Ledger *ledger) {
  Vec old = ledger->terms;
  ledger->terms = vec_new(ledger->work);
  vec_lengthen(&ledger->terms, old.count ? 2 * (size_t)old.count : (size_t)TERM_WORDS * FIRST_TERMS,
               0);
  for (uint32_t i = 0; i < old.count; i += TERM_WORDS) {
    if (!old.at[i + 2])
      continue;
    Lit *place = term_place(&ledger->terms, (Fanins){old.at[i], old.at[i + 1]});
    for (uint32_t word = 0; word < TERM_WORDS; word++)
      place[word] = old.at[i + word];
  }
  scope_free(old.at);
}

// Where the term's signal is. If that is 0, the caller has to define it.
static Lit *term_of(Ledger *ledger, Fanins fanins) {
  if (ledger->term_count >= ledger->terms.count / TERM_WORDS / 2)
    grow_terms(ledger);
  Lit *place = term_place(&ledger->terms, fanins);
  ledger->term_count += !place[2];
  place[0] = fanins.low;
  place[1] = fanins.high;
  return &place[2];
}

Lit ledger_term(Ledger *ledger, Lit a, Lit b) {
  Fanins fanins = fanins_of(a, b);
  if (fanins_fold(fanins) != LIT_NONE)
    return fanins_fold(fanins);
  Lit *term = term_of(ledger, fanins);
  if (!*term)
    *term = ledger_gate(ledger, a, b);
  ledger_hint(ledger, *term);
  return *term;
}

Lit ledger_term_like(Ledger *ledger, Lit original, Lit a, Lit b) {
  Lit folded = fanins_fold(fanins_of(a, b));
  Lit *term = folded != LIT_NONE ? &folded : term_of(ledger, fanins_of(a, b));
  if (folded == LIT_NONE && !*term)
    *term = ledger_copy(ledger, original, a, b);
  else
    ledger_claim_twins(ledger, original, *term);
  return *term;
}

static void put_list(Ledger *ledger, const Vec *lits, uint32_t count) {
  ledger_number(ledger, count);
  for (uint32_t i = 0; i < lits->count; i++)
    ledger_literal(ledger, lits->at[i]);
}

void ledger_claim(Ledger *ledger) {
  if (ledger->pairs.count) {
    ledger_number(ledger, STEP_CLAIM);
    put_list(ledger, &ledger->hints, ledger->hints.count);
    put_list(ledger, &ledger->pairs, ledger->pairs.count / 2);
  }
  vec_clear(&ledger->hints);
  vec_clear(&ledger->pairs);
}

void ledger_claim_twins(Ledger *ledger, Lit a, Lit b) {
  vec_clear(&ledger->hints);
  ledger_hint(ledger, b);
  ledger_hint(ledger, a);
  ledger_pair(ledger, a, b);
  ledger_claim(ledger);
}

void ledger_export(Ledger *ledger, Lit gate, Lit signal) {
  ledger_number(ledger, STEP_EXPORT);
  ledger_literal(ledger, gate);
  ledger_literal(ledger, signal);
}
