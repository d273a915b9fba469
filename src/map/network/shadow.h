// The mapped network's shadow in an Aig, which gives it signatures and the proof ladder.
//
// Each node has a literal of the same function. The shadow only grows, so nothing that the provers
// have learnt goes stale: a node keeps its literal for as long as it keeps its function, and gets a
// new one when a change under don't-cares reaches it.
#pragma once

#include "aig/aig.h"
#include "map/network/net.h"
#include "netlist/formula.h"

typedef struct Shadow {
  Aig *aig;
  MappedNetwork *net;
  Formulas *formulas;
  Vec lits; // per node of the net

  // The root and the part of its TFO in which it is observed, each node after its fanins. All
  // fanouts of an inner node are there, and the others are exits.
  NodeSet cone;
  Vec exits, distances; // per node of the cone
  Vec copies;           // per node of the cone: with the root at 0, and at 1
} Shadow;

Shadow shadow_new(Scope *scope, Aig *aig, MappedNetwork *net, Formulas *formulas);
// Replaces the Aig's gates. `inputs` has a literal of its inputs or context per input of the net.
void shadow_load(Shadow *shadow, const Lit *inputs);

// Drafts a function of signals of the net.
Lit shadow_draft(Shadow *shadow, const LocalFunction *function);
// Drafts the root's care set: true where complementing it changes an exit. The cone reaches
// `levels` gates beyond the root, and stops growing at about `most_nodes`.
Lit shadow_draft_care(Shadow *shadow, Node root, uint32_t levels, uint32_t most_nodes);
// Gives a literal to the net's new gates and, if `cone_changed`, to the last cone's inner nodes.
void shadow_follow(Shadow *shadow, bool cone_changed);
