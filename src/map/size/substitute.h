// Moves under the timer that change the logic: a root gets other fanins, or two roots become an
// adder. Others find and prove them; here they are priced and made.
#pragma once

#include "map/network/adders.h"
#include "map/size/patch.h"
#include "map/target/supergates.h"

enum { SUBSTITUTION_FREES = 16 }; // More are freed all the same; they are only not counted.

typedef struct {
  Node root;
  Node freed[SUBSTITUTION_FREES]; // the gates that go with it, the nearest first
  uint32_t freed_count;
  const Supergate *supergate; // or NULL for the one input, or for a constant
  Lit inputs[CELL_TABLE_INPUTS];
  uint32_t input_count;
} Substitution;

// The most that any could gain in time at this root.
double substitution_prospect(const LoadedNet *loaded, Node root);
// What it gains in area and time, in the library's unit of area, if that may be above `least`.
// Otherwise, and if it is not allowed, -HUGE_VAL.
double substitution_gain(LoadedNet *loaded, const Substitution *substitution, double least);
// It must have a gain.
void substitution_make(LoadedNet *loaded, const Substitution *substitution);

// Times the node, and gives its gate the times that the choice of divisors goes by. Returns whether
// it is a gate that is worth resubstituting; buffers are left to the sweeps.
bool substitution_visit(LoadedNet *loaded, Node node);

// Places the adder if that pays.
bool substitute_adder(LoadedNet *loaded, const AdderPlan *plan);
