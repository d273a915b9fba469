// Several structures of the same logic in one graph, and the choices that they offer.
#pragma once

#include "map/cover/choices.h"

#include "netlist/mapping_logic.h"
#include "opt/optimizer.h"
#include "opt/sweep/sweep.h"

typedef struct {
  Circuit *circuit; // as choices_new takes it
  uint32_t count;
  Vec equal;               // pairs of its literals that have been proved equal
  const PortTiming *ports; // may be NULL
  ProofLog *proof;         // NULL unless a certificate is being written
} Structures;

Structures structures_new(Scope *scope, uint32_t inputs);
// Each has the same inputs and outputs, and is known to be equivalent to the others.
// Returns a literal of the graph, or LIT_NONE, per node of the circuit. The graph owns the array.
Lit *structures_add_circuit(Structures *structures, const Circuit *circuit, bool balanced,
                            uint32_t table_size);
// Takes the first `outputs` outputs. The graph has no context. `loaded` is NULL, or what aig_load
// made of the structures so far. Then the graph has since been neither renumbered nor changed under
// don't-cares, so its replacements tell which nodes are equal.
void structures_add_graph(Structures *structures, Aig *aig, uint32_t outputs, const Lit *loaded);
// Returns a literal of the graph per node of the mapping, in an array that belongs to `scope`.
Lit *structures_add_mapping(Scope *scope, Structures *structures, const Mapping *mapping,
                            Formulas *formulas);

// Joins the nodes that are known to be equal, and those that the sweep step finds unless it is
// NULL. The setup's subject and effort are filled in.
Choices structures_compare(Scope *scope, Structures *structures, SweepSetup setup,
                           const Step *step);
