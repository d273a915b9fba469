// Times and areas in files, which are held in millionths of the file's unit.
#pragma once

#include "io/stream/source.h"
#include "netlist/cost.h"

#include <math.h>

// Either way. It keeps sums over a million such figures within 62 bits.
enum { MOST_UNITS = 1000000 };

static inline int64_t millionths_of(double units) {
  return llround(units * COST_UNIT);
}
// As decimal_read. Fails beyond MOST_UNITS.
int64_t millionths_read(const Source *source, Span word);
