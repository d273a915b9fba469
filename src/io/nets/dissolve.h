// Turns the instances that are logic into gates.
#pragma once

#include "io/nets/calls.h"

typedef struct {
  bool *stays;       // per instance
  uint32_t *cell_of; // per vertex: the TYPE_CELL instance whose output it is, or NOT_FOUND
  size_t vertices;   // that it has
} Dissolved;

// The library's cells that drive a clock stay as they are. `clocks` has the latches' clock nets,
// and is used up.
Dissolved calls_dissolve(Calls *calls, Vec *clocks, Warnings *warnings);
// Sets `nets` to what the inputs of a cell or a fixed gate are connected to.
void calls_inputs(const Calls *calls, const Instance *instance, Vec *nets);
