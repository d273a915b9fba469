// Compares the boxes of two netlists, but for the functions that drive their pins.
#pragma once

#include "io/stream/warnings.h"
#include "verify/difference.h"
#include "verify/partners.h"

typedef struct {
  uint32_t box;       // of the first netlist
  const Pin *pins[2]; // both connected
  bool is_inverse;    // one is active when high, and the other when low
} PinPair;

typedef struct {
  PinPair *at;
  size_t count;
  uint32_t *nets; // per PORT_FROM_BOX of the first netlist: the second's, or NOT_FOUND
} PinPairs;

// Notes any difference in types, parameters, connections and initial values. If there is none, a
// net without a partner is used by nothing. Warns of a bus whose direction is reversed.
PinPairs pair_pins(Scope *scope, const Partners *partners, Difference *difference,
                   Warnings *warnings);
