// Turns the instances that are logic into gates.
#pragma once

#include "io/nets/calls.h"

typedef struct {
  bool *stays;       // per instance
  uint32_t *cell_of; // per vertex: the TYPE_CELL or kept gate whose output it is, or NOT_FOUND
  size_t vertices;   // that it has
} Dissolved;

// Kept instances, and the library's cells that drive a clock, stay as they are. `clocks` has the
// latches' clock nets, and is used up.
Dissolved calls_dissolve(Calls *calls, Vec *clocks, Warnings *warnings);
// Sets `nets` to what the inputs of a cell or a fixed gate are connected to, with 0 for those that
// are open. Returns the first such pin, or NOT_FOUND.
uint32_t calls_inputs(const Calls *calls, const Instance *instance, Vec *nets);
