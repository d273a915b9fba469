// The whole netlist between rounds, and its division into regions.
//
// Gates are put in depth-first order from the outputs, and a region is a run of that order. So a
// region uses only earlier ones, whatever happens inside it can close no cycle, and the division
// depends on the netlist and the round alone.
#pragma once

#include "aig/circuit.h"

typedef struct {
  Circuit *circuit;
  uint8_t *todo; // per node, in the circuit's scope: as in an Aig; NULL for everything
} Design;

// Copies what the outputs need, inputs first. Each `variant` from 0 to 3 gives another order.
Design design_arrange(Scope *scope, const Circuit *circuit, const uint8_t *todo, unsigned variant);

// The same in variant 0, unless the circuit has its inputs first and its gates in about such an
// order already. Then it keeps that order, which is several times as quick.
Design design_adopt(Scope *scope, const Circuit *circuit);
// Drops the gates that the outputs do not need, in place. The inputs must come first.
void design_prune(Design design);
// Has the passes visit every gate again.
void design_mark_all(Design design);

typedef struct {
  Design design;   // arranged
  Vec bounds;      // region r has the gates from bounds[r] up to bounds[r + 1]
  uint8_t *shared; // per node: whether it is used outside its region, and so keeps its function
  // Per node: the level that its region must meet and the others may count on. Slack is dealt out
  // along each path beforehand, since regions that work at once cannot both use it.
  uint32_t *times;
  bool *late; // per region: whether a path that misses its limit runs through it
  bool timed; // if not, `times` are just the levels
} Partition;

typedef struct {
  uint32_t most; // NO_DEADLINE for none
  // If not 0, an output that is within this level has it as its limit, and no other gets later.
  uint32_t held;
} DepthLimits;

// Regions have at most `size` gates. `shifted` moves the borders by half a region. If all
// outputs are within their limits, they will stay so. A late one may take others with it.
Partition partition_new(Scope *scope, Design design, uint32_t size, bool shifted,
                        DepthLimits limits);

static inline uint32_t partition_regions(const Partition *partition) {
  return partition->bounds.count - 1;
}
