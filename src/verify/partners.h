// A pairing of two netlists' ports and boxes, which may be incomplete.
#pragma once

#include "netlist/netlist.h"

// Things of one kind, of which both netlists have `count`.
typedef struct {
  uint32_t count;
  uint32_t *of[2]; // per netlist and thing: its partner in the other, or NOT_FOUND
} Matching;

typedef struct {
  const Netlist *sides[2];
  Matching ports[PORT_CLOCK], boxes;
} Partners;

// Does nothing unless both exist and are free.
static inline bool matching_join(Matching *matching, uint32_t a, uint32_t b) {
  if (a == NOT_FOUND || b == NOT_FOUND || matching->of[0][a] != NOT_FOUND ||
      matching->of[1][b] != NOT_FOUND)
    return false;
  matching->of[0][a] = b;
  matching->of[1][b] = a;
  return true;
}
