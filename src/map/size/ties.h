// Tie cells, which stand for the constants in a netlist that is to be placed.
#pragma once

#include "timing/loaded/model.h"

// A copy in which tie cells drive what constants did, each within its limits. A constant stays if
// the mapping's library may use no such cell.
Mapping *mapping_with_ties(Scope *parent, const LoadedModel *model, const Mapping *mapping);
// A copy with constants in place of its tie cells.
Mapping *mapping_without_ties(Scope *parent, const Mapping *mapping);
