// Arrival and required times of a mapped network, under a model in which each pin of a table or
// cell has a fixed delay. Every gate of the mappings here has a table.
#pragma once

#include "timing/constraints.h"

// Each fanin adds a little to the area, so that of two equal networks the simpler one wins, and so
// that a cell of no area is still not used for nothing.
typedef struct {
  Area area;
  Time delays[TABLE_MOST_INPUTS]; // per input
} Price;

typedef struct {
  Price *prices; // per function of the library, or per size of table
  Time grain;    // of which every delay is a multiple
} DelayModel;

static inline const Price *gate_price(const DelayModel *model, const Mapping *mapping, Node gate) {
  return &model->prices[mapping->library ? mapping_function(mapping, gate)
                                         : mapping_fanin_count(mapping, gate)];
}

// The arrival of each node, in an array that belongs to `scope`.
Time *mapping_arrivals(Scope *scope, const DelayModel *model, const Mapping *mapping,
                       const Timing *timing);
// The area, and as its delay how far the latest output is past its deadline, or 0.
Cost mapping_price(Scope *scope, const DelayModel *model, const Mapping *mapping,
                   const Timing *timing);
// Deals out the slack: the longest path through each node is stretched to `limit`, or to the latest
// arrival. So a node's time exceeds its fanins' times by its delays, and is no less than its
// arrival.
Time *mapping_budgets(Scope *scope, const DelayModel *model, const Mapping *mapping, Time limit);
