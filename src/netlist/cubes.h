// Irredundant sums of products of truth tables, by the method of Minato and Morreale.
#pragma once

#include "netlist/truth.h"

enum { MOST_CUBES = 1 << TRUTH_VARIABLES };

// Bit 2v of a cube is set if variable v must be 1, and bit 2v + 1 if it must be 0.
typedef struct {
  uint16_t cubes[MOST_CUBES];
  uint32_t count, literals;
  Truth truth;
} Cubes;

// Covers all of `on` and none of `off`, which depend on the first `variables` variables alone.
void cubes_cover(Cubes *cubes, Truth on, Truth off, uint32_t variables);
// Covers either `on` or `off`, whichever takes fewer literals. Returns whether that was `off`.
bool cubes_cover_shorter(Cubes *cubes, Truth on, Truth off, uint32_t variables);
