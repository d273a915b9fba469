// The steps of one part of a certificate, as they are written down. Its signals are the nodes of
// the round's listing, and then the gates that it defines. See docs/certificates.md.
//
// While a graph is being edited, `names` has a signal of the same function for each of its nodes.
// That of a live gate is an AND of signals that have been claimed equal to its fanins' names.
#pragma once

#include "aig/node_set.h"
#include "base/certificate.h"

typedef struct {
  size_t size;
  Lit previous;
  Node signals;
} LedgerMark;

typedef struct Ledger {
  Scope *scope, *work; // the bytes lie in the first, and all else in its child
  uint8_t *bytes;
  size_t capacity;
  LedgerMark end;
  Vec names;
  Vec hints, pairs; // of the next claim

  Vec terms; // open addressing: two fanins and their gate
  uint32_t term_count;
  NodeSet seen, chosen; // these four are for walks over a graph
  Vec order, stack;
} Ledger;

// It has a scope of its own. The listing has `signals` nodes.
Ledger *ledger_new(Scope *parent, Node signals);
// Frees all but the bytes.
void ledger_close(Ledger *ledger);

void ledger_number(Ledger *ledger, uint32_t number);
void ledger_literal(Ledger *ledger, Lit lit);

Lit ledger_gate(Ledger *ledger, Lit a, Lit b);
// A new gate that equals `original`, whose fanins are known to equal these.
Lit ledger_copy(Ledger *ledger, Lit original, Lit a, Lit b);
// An AND that is folded, and defined only once. It joins the hints. Never go back past one.
Lit ledger_term(Ledger *ledger, Lit a, Lit b);
// The same term, for a gate whose fanins are known to equal these. The two are then equal.
Lit ledger_term_like(Ledger *ledger, Lit original, Lit a, Lit b);
// Claims that the pairs are equal, on the strength of the hints, and empties both lists.
void ledger_claim(Ledger *ledger);
// Claims it of two signals that are equal by their own fanins alone.
void ledger_claim_twins(Ledger *ledger, Lit a, Lit b);
// Has the signal take the place of a gate of the listing.
void ledger_export(Ledger *ledger, Lit gate, Lit signal);

// Hints are best given each after its fanins.
static inline void ledger_hint(Ledger *ledger, Lit signal) {
  vec_push(&ledger->hints, lit_regular(signal));
}

static inline void ledger_pair(Ledger *ledger, Lit a, Lit b) {
  if (a != b)
    vec_append(&ledger->pairs, (Lit[]){a, b}, 2);
}

static inline Lit ledger_name(const Ledger *ledger, Lit lit) {
  return lit_map(ledger->names.at, lit);
}
