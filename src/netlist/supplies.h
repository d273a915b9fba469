// The names of power, ground and wells. Netlists from layout connect more than Liberty files list.
#pragma once

#include "netlist/library.h"

// Whether the library calls a power pin so, or the name starts as such names usually do, in any
// letter case. `library` may be NULL.
bool name_is_supply(const CellLibrary *library, Span name);
