// Finds where a full or a half adder of the library could take the place of other cells: two gates
// that are the parity and the carry of the same two or three signals, up to inverters. The truth
// tables of their cuts prove that.
#pragma once

#include "map/network/net.h"

enum { ADDER_INPUTS = 3, ADDER_OUTPUTS = 2, MOST_FREED = 12 };

typedef struct {
  uint32_t function; // of the adder's first output
  uint32_t input_count, freed_count;
  Node inputs[ADDER_INPUTS], roots[ADDER_OUTPUTS];
  bool inverts_input[ADDER_INPUTS], inverts_output[ADDER_OUTPUTS];
  Node freed[MOST_FREED]; // the gates that go, the roots first
  Area gain;
  Area hope; // the part of the gain that is inverters which the next adders may take back
} AdderPlan;

typedef struct Adders Adders;

// NULL if the library has no adder that may be used. The network has just been loaded.
Adders *adders_find(Scope *scope, MappedNetwork *net);
// The plan that saves the most area, of those whose later root is this gate. Returns false if none
// saves any. The network may have been edited, as long as its gates have kept their functions.
bool adders_plan(Adders *adders, Node gate, AdderPlan *plan);

// A copy with adders wherever they save area within the time, by the target's prices. Each output
// of a cell is a gate of its own, in both. NULL if there is no such place.
Mapping *mapping_with_adders(Scope *parent, const Target *target, const Mapping *mapping,
                             const Timing *timing);
