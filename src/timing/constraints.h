// When a netlist or a part of one gets its inputs, and by when its outputs are due.
#pragma once

#include "netlist/port_timing.h"

#define NEVER (INT64_MAX / 4)

// Boxes are in an order that the logic must keep. A signal's rank is the number of boxes up to the
// last one that it depends on, so what feeds box k may have a rank of k at most.
#define ANY_RANK UINT32_MAX

typedef struct {
  const Time *arrivals;  // per input; NULL for all at 0
  const Time *deadlines; // per output; NULL for all at `deadline`
  Time deadline;         // NEVER if there is none, and 0 for as early as can be
  // For a whole netlist, in place of the arrays above; may be NULL.
  const PortTiming *ports;
  // For a part of a netlist with boxes, else NULL: per input its rank, and per output its highest.
  const uint32_t *input_ranks, *output_ranks;
} Timing;

// 0 for a box's pin, whose time follows from the box.
static inline Time timing_arrival(const Timing *timing, uint32_t input) {
  return timing->ports      ? timing->ports->arrivals[input]
         : timing->arrivals ? timing->arrivals[input]
                            : 0;
}
static inline Time timing_deadline(const Timing *timing, uint32_t output) {
  return timing->ports       ? min_i64(timing->deadline, timing->ports->required[output])
         : timing->deadlines ? timing->deadlines[output]
                             : timing->deadline;
}
static inline bool timing_binds(const Timing *timing) {
  bool binds = timing->deadlines || timing->deadline != NEVER;
  for (uint32_t i = 0; timing->ports && !binds && i < timing->ports->outputs; i++)
    binds = timing->ports->required[i] != NOT_REQUIRED;
  return binds;
}
static inline uint32_t timing_box_count(const Timing *timing) {
  return timing->ports ? timing->ports->box_count : 0;
}
