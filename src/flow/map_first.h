// The first mapping of a run: the AND gates are optimised, the structures that this and the input
// give become choices, and the mapper covers the whole netlist.
#pragma once

#include "flow/map_plans.h"

typedef struct {
  Schedule *schedule;
  const Circuit *logic;
  const Mapping *start; // NULL, or the same logic mapped
  Time bound;           // as a Timing's deadline
  uint32_t start_slot;  // of the certificate
} MapGoal;

// Whether the result is at least as good as the start in all that the goal promises: no larger and,
// if delay counts, no slower than the start or the bound. Only a start that misses the bound may
// grow.
bool map_improves(Scope *scope, const MapGoal *goal, const Mapping *result);
// Gives the schedule its design, which improves on the start unless that has a cell without a
// table, and the deadline that later rounds must keep.
void map_first(const MapGoal *goal);
