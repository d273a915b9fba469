// A few AND gates for any truth table: disjoint decomposition as far as it goes, and then the
// smaller of a factored cover and a multiplexer. The same table always gives the same gates.
#pragma once

#include "aig/circuit.h"
#include "netlist/truth.h"

// Literals here have node 0 for false, nodes 1 to 8 for the variables, and then the gates.
enum { FORMULA_FIRST_GATE = 1 + TRUTH_VARIABLES, FORMULA_MOST_GATES = 1 << 10 };

typedef struct {
  const Lit *fanins; // two per gate
  uint32_t gates;
  Lit output;
} Formula;

// Remembers the tables that it was last asked for.
typedef struct Formulas Formulas;

Formulas *formulas_new(Scope *scope);
// Valid until the next call.
Formula formula_of(Formulas *formulas, Truth truth);

typedef Lit (*AndFunction)(void *graph, Lit a, Lit b);

// Builds the formula in some graph, over `count` of its literals.
static inline Lit formula_build(Formula formula, const Lit *inputs, uint32_t count,
                                AndFunction add_gate, void *graph) {
  Lit images[FORMULA_FIRST_GATE + FORMULA_MOST_GATES];
  images[0] = LIT_FALSE;
  for (uint32_t i = 0; i < count; i++)
    images[1 + i] = inputs[i];
  for (size_t i = 0; i < formula.gates; i++)
    images[FORMULA_FIRST_GATE + i] = add_gate(graph, lit_map(images, formula.fanins[2 * i]),
                                              lit_map(images, formula.fanins[2 * i + 1]));
  return lit_map(images, formula.output);
}

Lit formula_add_to_circuit(Formula formula, const Lit *inputs, uint32_t count, Circuit *circuit);
