// Copies of a mapped network in a regular form, and what one costs by the target's prices.
#pragma once

#include "map/target.h"
#include "map/timing.h"

// What the outputs need, in depth-first order; each `variant` from 0 to 3 gives another. Tables are
// simplified, and each output of a cell becomes an instance of its own.
Mapping *mapping_arrange(Scope *parent, const Mapping *mapping, unsigned variant);
// Makes one instance of the outputs of one cell on the same fanins.
Mapping *mapping_join_instances(Scope *parent, const Mapping *mapping);

// In these, every gate has a table.
// The arrival of each node, in an array that belongs to `scope`.
Time *mapping_arrivals(Scope *scope, const Target *target, const Mapping *mapping,
                       const Timing *timing);
// The area, and as its delay how far the latest output is past its deadline, or 0.
Cost mapping_price(Scope *scope, const Target *target, const Mapping *mapping,
                   const Timing *timing);
// `buffered` is the mapping with a buffer before some outputs. An output that its buffer makes late
// gets a copy of its cell instead, and then needs none.
void mapping_spare_buffers(Mapping *mapping, const Target *target, const Mapping *buffered,
                           Time deadline);
