// Inout ports that only repeat another net, as in `assign pad = w`. Where boxes may leave that net
// floating, the outside can drive the pad too, and whatever reads the pad must see that.
#pragma once

#include "io/nets/builder.h"

// Makes each such net one with its pad, which then has no driver, unless nothing reads the pad and
// a box drives the net. `inputs` has the other nets that the outside drives. Call it once all logic
// is there.
void pads_open(Builder *builder, const Vec *pads, const Vec *inputs, Warnings *warnings);
