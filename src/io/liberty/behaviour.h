// What flip-flops, latches and three-state cells do, so that a model of one can be checked.
#pragma once

#include "io/liberty/syntax.h"

// As netlist/behaviour.h describes it, in the library's scope. NULL if the cell's group says too
// little, or more than that can hold.
const Circuit *liberty_behaviour(const Source *source, const Statement *group, CellLibrary *library,
                                 const Cell *cell);
