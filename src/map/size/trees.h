// First buffer trees, for nets with far too many sinks. They only have to be near enough for the
// moves under the timer to take over.
#pragma once

#include "map/size/sizes.h"
#include "timing/mapped.h"

// A copy with such trees. The sinks that have the most time, by `delays`, go deepest.
Mapping *mapping_with_trees(Scope *parent, const Sizes *sizes, const DelayModel *delays,
                            const Mapping *mapping);
