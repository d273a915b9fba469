// Nets that may float: those of three-state drivers and of inout pins and ports. Logic knows only
// 0 and 1, so a result may pass such a net on where the input did not, or the other way round.
#pragma once

#include "io/nets/builder.h"

// Warns if logic leads from such a net to an output or a black box. Call it when the instances
// that do not stay have been dissolved, and before the others are connected.
void floating_warn(const Builder *builder, const bool *stays, Warnings *warnings);
