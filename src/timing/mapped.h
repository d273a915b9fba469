// Arrival and required times of a mapped network under a delay model, through its boxes.
#pragma once

#include "timing/boxes.h"
#include "timing/model.h"

// The arrival of each node, in an array that belongs to `scope`.
Time *mapping_arrivals(Scope *scope, const DelayModel *model, const Mapping *mapping,
                       const Timing *timing);
// The area, and the arrival of the latest output. `ports` may be NULL.
Cost mapping_timed_cost(Scope *scope, const DelayModel *model, const Mapping *mapping,
                        const PortTiming *ports);
// For comparing mappings: the area, in which fanins only break ties, and as the delay how far the
// latest output is past its deadline, or 0. It is NEVER for an output of too high a rank.
Cost mapping_price(Scope *scope, const DelayModel *model, const Mapping *mapping,
                   const Timing *timing);
// Puts the fanins of each table in the order of the pins that they are timed on.
void mapping_sort_pins(const DelayModel *model, Mapping *mapping, const PortTiming *ports);

// What regions that work at once may count on. Each array has an entry per node, which holds for
// an input or for a gate that is used outside its region.
typedef struct {
  Time *times;     // by which it arrives, and no earlier than now; NULL if nothing binds
  uint32_t *ranks; // its highest; NULL if there are no boxes
} Budgets;

// Deals out the slack of each path among the regions, which begin at `bounds`, by the delay of the
// gates that each has on it. A path that leaves a region and enters it again through a box counts
// twice.
Budgets mapping_budgets(Scope *scope, const DelayModel *model, const Mapping *mapping,
                        const Timing *timing, const Vec *bounds);
