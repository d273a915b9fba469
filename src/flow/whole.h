// The search for a netlist of few inputs: a contest of starting structures for the whole function,
// on all threads.
#pragma once

#include "flow/schedule.h"

typedef struct {
  uint32_t depth_limit;      // or NO_DEADLINE
  const Circuit *dont_cares; // or NULL
  uint32_t most_rounds;
  uint32_t sweeps; // of each round, in all; 0 to share out the time until the limit instead
} WholePlan;

// Whether the design is small enough.
bool whole_is_possible(const Circuit *circuit);
// Replaces the design by the winner, which its truth tables prove. Returns the number of rounds.
uint32_t search_whole(Schedule *schedule, const WholePlan *plan);
