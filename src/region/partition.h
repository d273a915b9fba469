// The division of a design into regions.
//
// Gates are in depth-first order from the outputs, and a region is a run of that order. So a region
// uses only earlier ones, whatever happens inside it can close no cycle, and the division depends
// on the netlist and the round alone.
#pragma once

#include "region/design.h"
#include "timing/mapped.h"

typedef struct {
  Design design;   // arranged
  Vec bounds;      // region r has the gates from bounds[r] up to bounds[r + 1]
  uint8_t *shared; // per node: whether it is used outside its region, and so keeps its function
  bool *late;      // per region: whether a path that misses its limit runs through it
  // Per node: the time that its region must meet and the others may count on. Slack is dealt out
  // along each path beforehand, since regions that work at once cannot both use it.
  uint32_t *levels;                     // for AND gates; without limits, just their levels
  Budgets budgets;                      // for a mapping
  const struct WhiteBoxes *white_boxes; // NULL if there are none
} Partition;

// Regions have at most `size` gates. `shifted` moves the borders by half a region. It has no times.
Partition partition_new(Scope *scope, Design design, uint32_t size, bool shifted);

static inline uint32_t partition_regions(const Partition *partition) {
  return partition->bounds.count - 1;
}
