// Small mapped networks, and an evaluator for them that shares no code with the optimiser. They
// have at most eight inputs, so that one Truth is a node's whole function.
#pragma once

#include "map/network/net.h"
#include "support/graphs.h"

// A few cells of unequal areas and delays.
const Target *small_cells(Scope *scope);
// Those, or tables of three to six inputs.
const Target *random_target(Scope *scope, Random *random);
// A mixture, mapped with so little effort that something is left to gain.
Mapping *random_mapping(Scope *scope, Random *random, const Target *target);
// Adds a table that is the AND of its fanins.
Lit add_and_table(Mapping *mapping, const Lit *fanins, uint32_t count);

static inline Truth truth_of_signal(const Truth *values, Lit lit) {
  return truth_not_if(values[lit_node(lit)], lit_negated(lit));
}
// `values` has one per node.
Truth function_value(const LocalFunction *function, const Truth *values);
// The function of each node. `flipped`, unless 0, is a gate whose value is complemented.
Truth *mapping_truths(Scope *scope, const Mapping *mapping, Node flipped);
Truth *circuit_truths(Scope *scope, const Circuit *circuit, Node flipped);

void assert_same_outputs(Scope *scope, const Mapping *a, const Mapping *b);
// Checks the fanout lists, references, levels and times against what net.h promises.
void assert_consistent(Scope *scope, const MappedNetwork *net);
