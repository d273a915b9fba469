// The types of logic that need no definition: Yosys's gates, $lut and $sop, and ABC's constants.
#pragma once

#include "netlist/cell_cone.h"

typedef struct {
  const char *name;
  const char *inputs, *output; // the inputs have a letter each
  const char *formula;         // see fixed_gates.c; NULL if parameters say what it does
  const char *primitive;       // Verilog's gate that is the same, or NULL
} FixedGate;

#define BUFFER_TYPE "$_BUF_"

// NULL if there is none of that name.
const FixedGate *fixed_gate_find(Span name);
// Likewise, by the name of its primitive.
const FixedGate *fixed_gate_of_primitive(const char *name);
// Adds the gates of one that has a formula to some graph, and returns its output.
Lit fixed_gate_copy(const FixedGate *gate, const Lit *inputs, AddGate *add, void *graph);
