// The coverings of a whole netlist, with which a mapped run begins. The first is that of `fast`,
// whatever the preset, so that a good result is there early. Later ones have more structures to
// choose from, and take its place only if they are better.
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
// if delay counts, no slower than the start or the bound, and no further past the outputs' required
// times. Only a start that misses one of those or the bound may grow.
bool map_improves(const MapGoal *goal, const Mapping *result);
// Gives the schedule its design, which improves on the start unless that has a cell without a
// table, and the deadline that later rounds must keep. The logic is the certificate's current
// circuit.
void map_first(const MapGoal *goal);
// For `high`: a covering that has the design, and the gates that a longer search finds, as choices.
// The logic is held in that slot of the certificate. Returns whether the design has changed.
bool map_again(const MapGoal *goal, uint32_t logic_slot);
