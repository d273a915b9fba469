// The mapper's prices for cells whose loads are not known yet, but will be sized for.
#pragma once

#include "map/size/sizes.h"
#include "map/target/target.h"

// A pin's delay is what using it adds to a path: the cell's own at a typical load, what its slew
// does to the next cell, and what its capacitance does to the one before.
Target *target_of_sized_cells(Scope *scope, const CellLibrary *library, const Sizes *sizes);
