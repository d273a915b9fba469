// Sums of products of up to six variables, as trees of gates in which late inputs pass through few.
#pragma once

#include "aig/aig.h"
#include "simd/simd.h"

// Longer sums are almost never the fastest form of anything.
enum { SUM_VARIABLES = 6, SUM_MOST_CUBES = 14 };

typedef struct {
  uint16_t cubes[SUM_MOST_CUBES]; // as in netlist/cubes.h
  uint8_t count;                  // above SUM_MOST_CUBES if the sum is too long to be of use
  uint8_t gates;
} Sum;

// Remembers the functions that it was last asked for.
typedef struct Sums Sums;

Sums *sums_new(Scope *scope);
// Two sums: of the function and of its complement. Valid until the next call.
const Sum *sums_of(Sums *sums, Word table);
// The level of the shallowest tree, given those of `size` variables; NO_DEADLINE if too long.
uint32_t sum_level(const Sum *sum, const uint32_t *levels, uint32_t size);
// The level of the variables' AND, below which no function of them all can be.
uint32_t product_level(const uint32_t *levels, uint32_t size);
// Drafts the shallowest tree.
Lit sum_draft(const Sum *sum, Aig *aig, const Lit *variables);
