// The steps of one part of a certificate, as they are written down. Its signals are the nodes of
// the round's listing, and then the gates that it defines. See docs/certificates.md.
//
// While a graph is being edited, `names` has a signal of the same function for each of its nodes.
// That of a live gate is an AND of signals that have been claimed equal to its fanins' names.
#pragma once

#include "certificate/format.h"
#include "certificate/write/proof.h"

typedef struct {
  Node first, end;
  const uint8_t *shared;
  const Lit *images; // as the writer's
} LoggedRegion;

struct ProofLog {
  Scope *scope, *work; // the bytes lie in the first, and all else in its child
  uint8_t *bytes;
  size_t capacity;
  ProofPosition end;
  Vec names;
  Vec hints, pairs; // of the next claim

  Vec terms; // open addressing: two fanins and their gate
  uint32_t term_count;
  NodeSet seen, chosen; // these four are for walks over a graph
  Vec order, stack;

  LoggedRegion region;

  // A table or cell is the gates of its formula. They are terms, so the same network over the same
  // inputs always has the same signals, and no change needs anything from the change before it.
  Formulas *formulas;
  Vec inputs;     // the signals of node 0 and of the network's inputs
  Vec node_terms; // per node of the last network
  // Per node of the last choices: its signal, and the first of its gates, or 0.
  Vec choice_names, first_gates;
  Vec gates;             // four numbers each: its signal, its fanins' nodes, and the next
  const Mapping *cover;  // at hand,
  Node covered;          // and the last of its nodes that has been claimed
  struct Shadow *shadow; // of the pass at hand
  struct Fact *facts;    // per node of its network
  size_t fact_count, fact_capacity;
};

// It has a scope of its own. The listing has `signals` nodes.
ProofLog *log_new(Scope *parent, Node signals);
// Frees all but the bytes.
void log_close(ProofLog *log);

void log_number(ProofLog *log, uint32_t number);
void log_literal(ProofLog *log, Lit lit);

Lit log_gate(ProofLog *log, Lit a, Lit b);
// A new gate that equals `original`, whose fanins are known to equal these.
Lit log_copy(ProofLog *log, Lit original, Lit a, Lit b);
// An AND that is folded, and defined only once. It joins the hints. Never go back past one.
Lit log_term(ProofLog *log, Lit a, Lit b);
// The same term, for a gate whose fanins are known to equal these. The two are then equal.
Lit log_term_like(ProofLog *log, Lit original, Lit a, Lit b);
// Claims that the pairs are equal, on the strength of the hints, and empties both lists.
void log_claim(ProofLog *log);
// Claims it of two signals that are equal by their own fanins alone.
void log_claim_twins(ProofLog *log, Lit a, Lit b);
// Has the signal take the place of a gate of the listing.
void log_export(ProofLog *log, Lit gate, Lit signal);

// Hints are best given each after its fanins.
static inline void log_hint(ProofLog *log, Lit signal) {
  vec_push(&log->hints, lit_regular(signal));
}

static inline void log_pair(ProofLog *log, Lit a, Lit b) {
  if (a != b)
    vec_append(&log->pairs, (Lit[]){a, b}, 2);
}

static inline Lit log_name(const ProofLog *log, Lit lit) {
  return lit_map(log->names.at, lit);
}

// In gates.c. A log for one part that has all of a round's circuit, whose nodes are their own
// names.
ProofLog *record_whole(Scope *parent, const Circuit *circuit);
// Adds the gates of a core to the hints.
void record_core(const Aig *aig, const Vec *core);
// The graph's outputs as they are now, in an array that lasts as long as its log is open.
Vec record_outputs(Aig *aig);
// Copies the gates that `lits` need, so that they rest on one another and not just on equal
// signals, as an export must. The copies become their names. `fanins` may be in any order without a
// cycle.
void record_copies(ProofLog *log, const Lit *fanins, Node first_gate, const Vec *lits);
// The same with terms, which makes the names depend on the graph's structure alone.
void record_terms(ProofLog *log, const Lit *fanins, Node first_gate, const Vec *lits);
// Names the gates that have no name yet, up to `count`, by terms. These join the hints.
void record_new_terms(ProofLog *log, const Lit *fanins, Node count);

// In cover.c. The signal of a function of nodes that have these signals, or of signals if that is
// NULL. Its gates join the hints.
Lit function_term(ProofLog *log, const LocalFunction *function, const Lit *signals);
Lit gate_term(ProofLog *log, const Mapping *mapping, Node gate, const Lit *signals);
// The signal of each node, valid until the next call.
const Lit *mapping_terms(ProofLog *log, const Mapping *mapping);
