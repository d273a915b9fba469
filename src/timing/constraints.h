// When a part of a netlist gets its inputs, and by when its outputs are due.
#pragma once

#include "netlist/cost.h"

#define NEVER (INT64_MAX / 4)

typedef struct {
  const Time *arrivals;  // per input; NULL for all at 0
  const Time *deadlines; // per output; NULL for all at `deadline`
  Time deadline;         // NEVER if there is none, and 0 for as early as can be
} Timing;

static inline Time timing_arrival(const Timing *timing, uint32_t input) {
  return timing->arrivals ? timing->arrivals[input] : 0;
}
static inline Time timing_deadline(const Timing *timing, uint32_t output) {
  return timing->deadlines ? timing->deadlines[output] : timing->deadline;
}
static inline bool timing_binds(const Timing *timing) {
  return timing->deadlines || timing->deadline != NEVER;
}
