// Libraries whose cells have loads, for the option "buffer", and a timer of the tester's own. All
// numbers are small and whole, so the two timers must agree exactly.
#pragma once

#include "differential/mapped.h"

// Whether the library of this seed is one of those.
static inline bool library_has_loads(uint64_t seed) {
  return seed % 3 == 1;
}

// Gives the cells loads, adds sizes, buffers, tie cells and adders, and writes the text as Liberty.
void loads_add(Scope *scope, TestLibrary *library, Random *random);
// Sets the delay and the violations.
void loads_time(Scope *scope, const simresub_netlist *netlist, const TestLibrary *library,
                const Vec *sinks, Mapped *mapped);
