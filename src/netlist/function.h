// A function of up to eight literals of some graph.
#pragma once

#include "aig/literal.h"
#include "netlist/truth.h"

typedef struct {
  Truth truth;
  Lit inputs[TRUTH_VARIABLES];
  uint32_t count;
} LocalFunction;

// Takes out an input on which the table does not depend. The last one takes its place.
void function_drop_input(LocalFunction *function, uint32_t input);
// Leaves only plain literals of different nodes, none constant, on all of which the table depends.
void function_simplify(LocalFunction *function);
// What a simplified function is if it is a constant or one of its inputs, else LIT_NONE.
Lit function_as_signal(const LocalFunction *function);
