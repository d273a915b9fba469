// Sums of products of up to six variables, as trees of gates in which late inputs pass through few.
#pragma once

#include "aig/aig.h"
#include "simd/simd.h"

// Longer sums are almost never the fastest form of anything.
enum { SUM_VARIABLES = 6, SUM_MOST_CUBES = 14 };

// What a sum's level and size depend on.
typedef struct {
  uint8_t supports[SUM_MOST_CUBES]; // a bit for each variable of the cube
  uint8_t count;                    // above SUM_MOST_CUBES if the sum is too long to be of use
  uint8_t gates;
} Sum;

// Remembers the functions that it was last asked for.
typedef struct Sums Sums;

Sums *sums_new(Scope *scope);
// Two sums: of the function and of its complement.
void sums_of(Sums *sums, Word table, Sum found[2]);

// By Kraft's inequality, inputs of levels l fit a tree of level L if the 2^l add up to at most 2^L.
// These are those sums over 2^base, for each set of the lower and of the upper three variables.
typedef struct {
  uint32_t base;
  uint32_t halves[2][8];
} Weights;

// Of all six variables; one that is not used has level 0.
void weights_of(const uint32_t levels[SUM_VARIABLES], Weights *weights);
// The level of the shallowest tree; NO_DEADLINE if the sum is too long.
uint32_t sum_level(const Sum *sum, const Weights *weights);
// The level of the AND of the first variables, below which no function of them all can be.
uint32_t product_level(uint32_t variables, const Weights *weights);
// Drafts the shallowest tree for a function whose sum is not too long.
Lit sum_draft(Word table, Aig *aig, const Lit *variables);
