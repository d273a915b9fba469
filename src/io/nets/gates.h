// The types of logic that need no definition: Yosys's gates, $lut and $sop, and ABC's constants.
#pragma once

#include "io/nets/cover.h"
#include "netlist/instances.h"

typedef struct {
  const char *name;
  const char *inputs, *output; // the inputs have a letter each
  const char *formula;         // see gates.c; NULL if parameters say what it does
} FixedGate;

// NULL if there is none of that name.
const FixedGate *fixed_gate_find(Span name);
// The output's value, given the inputs in cover->inputs. LIT_NONE if the parameters are missing, or
// describe too large a table.
Lit fixed_gate_build(const FixedGate *gate, Cover *cover, const Instances *instances,
                     const Instance *instance);
