// Finds the models of a BLIF file.
#pragma once

#include "io/nets/hierarchy.h"
#include "io/stream/warnings.h"

// A body ends before ".end", ".exdc" or the next model. A file that starts without ".model" has a
// model without a name.
Hierarchy blif_find_models(const Source *source, const ReadOptions *options, Warnings *warnings);
// Timing, and what Yosys and ABC note about cells.
bool blif_is_annotation(Span word);
