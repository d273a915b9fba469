// Several structures of the same logic in one graph, and the choices that they offer.
#pragma once

#include "map/choices.h"
#include "netlist/mapping_logic.h"
#include "opt/steps.h"

typedef struct {
  Circuit *circuit; // as choices_new takes it
  uint32_t count;
} Structures;

Structures structures_new(Scope *scope, uint32_t inputs);
// Each has the same inputs and outputs, and is known to be equivalent to the others.
void structures_add_circuit(Structures *structures, const Circuit *circuit);
// Takes the first `outputs` outputs. The graph has no context.
void structures_add_graph(Structures *structures, Aig *aig, uint32_t outputs);
// Returns a literal of the graph per node of the mapping, in an array that belongs to `scope`.
Lit *structures_add_mapping(Scope *scope, Structures *structures, const Mapping *mapping,
                            Formulas *formulas);

// Runs a step whose saving of AND gates is not one of the result.
void structures_run_step(Workshop *shop, const Step *step);
// Finds the equal nodes, if there are several structures, by a sweep in the workshop's graph.
// `keys` are as for signatures_start.
Choices structures_compare(Scope *scope, const Structures *structures, Workshop *shop,
                           const Step *sweep, const PatternSources *sources, const uint32_t *keys);
