// The sum of products by which the writers give a table.
#pragma once

#include "netlist/cubes.h"
#include "netlist/function.h"

// Gives few cubes, but at least one, as ABC wants. Returns whether they cover the function's
// complement.
static inline bool rows_of_table(Cubes *cubes, LocalFunction function) {
  cubes_cover(cubes, function.truth, truth_not(function.truth), function.count);
  if (cubes->count == 1)
    return false;
  Cubes zeros;
  cubes_cover(&zeros, truth_not(function.truth), function.truth, function.count);
  if (cubes->count && cubes->count <= zeros.count)
    return false;
  *cubes = zeros;
  return true;
}
