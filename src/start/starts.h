// Structures of a small function that are made from its truth tables alone, and so owe nothing to
// the circuit that it came as. Each is proved by those tables.
#pragma once

#include "base/control.h"
#include "start/pool.h"

typedef struct {
  Circuit *circuits[MOST_STARTS]; // the smallest first
  uint32_t count;
} Starts;

// Decision diagrams and factored covers under `orders` orders of the inputs; and adders, sorters or
// arithmetic where the function has the properties for them. Those that are late or have more
// than `most_gates` are left out.
Starts starts_of(Scope *scope, const Specification *wanted, uint32_t orders, uint32_t most_gates,
                 Random *random, Control *control);
