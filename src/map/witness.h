// Writes down what happens to a mapped network, as steps of a certificate.
//
// A table or cell is the gates of its formula there. They are terms of the ledger, so the same
// network over the same inputs always has the same signals. Each change claims that the outputs of
// the new network equal those of the old, and needs nothing handed on from the change before it.
#pragma once

#include "map/cover.h"
#include "netlist/formula.h"
#include "record/edits.h"

typedef struct Witness {
  Ledger *ledger;
  Formulas *formulas;
  Vec inputs; // the signals of node 0 and of the network's inputs
  Vec terms;  // per node of the last network

  // Per node of the last choices: its signal, and the first of its gates, or 0.
  Vec choice_names, first_gates;
  Vec gates; // four numbers each: its signal, its fanins' nodes, and the next
} Witness;

// It lasts as long as the ledger is open. The caller adds the inputs.
Witness *witness_new(Ledger *ledger, Formulas *formulas);
// The signal of a function of nodes that have these signals, or of signals if that is NULL. Its
// gates join the hints.
Lit witness_function(Witness *witness, const LocalFunction *function, const Lit *signals);
// The same for a gate of a mapping.
Lit witness_gate(Witness *witness, const Mapping *mapping, Node gate, const Lit *signals);
// The signal of each node, valid until the next call.
const Lit *witness_mapping(Witness *witness, const Mapping *mapping);

// Names the nodes of a graph over the network's inputs, in which they come first.
void witness_graph(Witness *witness, const Lit *fanins, Node count);
// Has the graph's edits written down, from straight after aig_load until witness_leave.
void witness_enter(Witness *witness, Aig *aig);
void witness_leave(Aig *aig);
// Takes note of the choices that were made of the circuit, whose nodes the ledger has names for.
void witness_choices(Witness *witness, const Choices *choices, const Circuit *circuit);
// Claims that the mapping's gates equal the nodes that they cover. `signals` has one per slot.
void witness_cover(Witness *witness, const Cover *cover, const Mapping *mapping,
                   const Lit *signals);
