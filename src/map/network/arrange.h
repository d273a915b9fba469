// Copies of a mapped network in a regular form.
#pragma once

#include "map/target/target.h"

// What the outputs need, in depth-first order; each `variant` from 0 to 3 gives another. Tables are
// simplified, and each output of a cell becomes an instance of its own.
Mapping *mapping_arrange(Scope *parent, const Mapping *mapping, unsigned variant);
// Makes one instance of the outputs of one cell on the same fanins.
Mapping *mapping_join_instances(Scope *parent, const Mapping *mapping);

// `buffered` is the mapping with a buffer before some outputs. An output that its buffer makes late
// gets a copy of its cell instead, and then needs none.
void mapping_spare_buffers(Mapping *mapping, const Target *target, const Mapping *buffered,
                           const Timing *timing);
