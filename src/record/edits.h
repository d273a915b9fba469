// Writes down what happens to a graph of AND gates that has a ledger.
#pragma once

#include "aig/circuit.h"
#include "aig/ledger.h"
#include "prove/table.h"
#include "sim/fanout_cone.h"

// Why two literals are equal: the gates above a cut, or those that a proof has used. With neither,
// the checker has to look for them.
typedef struct {
  const Node *leaves, *core;
  uint32_t leaf_count, core_count;
  Cut window;            // in place of `leaves`, if it has nodes
  const FanoutCone *tfo; // if only its exits keep their functions
} Grounds;

static inline Grounds grounds_of_core(const Vec *core) {
  return (Grounds){.core = core->at, .core_count = core->count};
}

// A ledger for one part that has all of a round's circuit, whose nodes are their own names.
Ledger *record_whole(Scope *parent, const Circuit *circuit);
// Names the gates that have been added, in a graph that has a ledger.
void record_new_gates(const Aig *aig);
// aig_replace, which is written down if the graph has a ledger.
void record_replace(Aig *aig, Node root, Lit lit, const Grounds *grounds);
// For two literals of a graph that has names, fanins and counts, if nothing else.
void record_equality(const Aig *aig, Lit a, Lit b, const Grounds *grounds);
// Adds the gates of a core to the hints.
void record_core(const Aig *aig, const Vec *core);

// The graph's outputs as they are now, in an array that lasts as long as its ledger is open.
Vec record_outputs(Aig *aig);
// Copies the gates that `lits` need, so that they rest on one another and not just on equal
// signals, as an export must. The copies become their names. `fanins` may be in any order without a
// cycle.
void record_copies(Ledger *ledger, const Lit *fanins, Node first_gate, const Vec *lits);
// The same with terms, which makes the names depend on the graph's structure alone.
void record_terms(Ledger *ledger, const Lit *fanins, Node first_gate, const Vec *lits);
// Names the gates that have no name yet, up to `count`, by terms. These join the hints.
void record_new_terms(Ledger *ledger, const Lit *fanins, Node count);
