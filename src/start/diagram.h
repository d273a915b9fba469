// Binary decision diagrams of truth tables, reordered by sifting, as multiplexers.
#pragma once

#include "base/random.h"
#include "start/specification.h"

typedef struct Diagram Diagram;

// Of `count` outputs from `first` on. Don't-cares count as 0. The last variable is at the top.
Diagram *diagram_new(Scope *scope, const Specification *wanted, uint32_t first, uint32_t count);
void diagram_shuffle(Diagram *diagram, Random *random);
void diagram_reverse(Diagram *diagram);
// Moves each variable to its best level, until that saves no more gates.
void diagram_sift(Diagram *diagram);
// Adds the gates, and the outputs, to a circuit in which `variables` stand for the inputs.
void diagram_build(const Diagram *diagram, Circuit *circuit, const Lit *variables);
