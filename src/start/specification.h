// What the outputs of a small function must be, as exhaustive truth tables; and the proof that a
// circuit meets them. Circuits here have their inputs as nodes 1, 2, ...
#pragma once

#include "aig/circuit.h"
#include "netlist/truth.h"

enum { MOST_SPECIFIED_INPUTS = 16, NO_MINTERM = 1 << MOST_SPECIFIED_INPUTS };

typedef struct {
  const Kernels *kernels;
  uint32_t inputs, outputs;
  // Per output: where it must be 1, then where it must be 0. Short tables repeat to fill a block.
  Matrix sets;
  // The level of each input, and the highest of each output; both NULL if depth is free.
  const uint32_t *arrivals, *deadlines;
} Specification;

static inline const Word *specified_ones(const Specification *wanted, uint32_t output) {
  return matrix_row(wanted->sets, 2 * (size_t)output);
}
static inline const Word *specified_zeros(const Specification *wanted, uint32_t output) {
  return matrix_row(wanted->sets, 2 * (size_t)output + 1);
}

// The tables of a circuit's outputs, with no don't-care.
Specification specification_of(Scope *scope, const Kernels *kernels, const Circuit *circuit);
// Frees each output where the same output of `free` is 1.
void specification_relax(Specification *wanted, const Specification *free);

// Working space for simulating circuits exhaustively.
typedef struct {
  Scope *scope;
  Word *rows;
  size_t capacity;
} SimulationRows;

// A minterm at which the circuit breaks the specification, or NO_MINTERM. `turn` chooses where the
// search begins.
uint32_t specification_refute(const Specification *wanted, const Circuit *circuit,
                              SimulationRows *scratch, uint32_t turn);

// Whether the circuit meets the deadlines. `scope` lends memory.
bool specification_is_in_time(Scope *scope, const Specification *wanted, const Circuit *circuit);

// An empty circuit with this many inputs.
Circuit *circuit_with_inputs(Scope *scope, uint32_t inputs);
// A copy without trivial, repeated or dangling gates.
Circuit *circuit_tidied(Scope *scope, const Circuit *circuit);
