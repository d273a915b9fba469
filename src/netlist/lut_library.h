// What a look-up table costs on one FPGA family, by its number of inputs. Areas and times are
// millionths of the units of the file that they came from.
#pragma once

#include "netlist/cost.h"

typedef struct {
  uint32_t largest; // tables have 1 to this many inputs, and at most TABLE_MOST_INPUTS
  // Both are indexed by the number of inputs; a constant, with none, is free.
  Area areas[TABLE_MOST_INPUTS + 1];
  Time delays[TABLE_MOST_INPUTS + 1][TABLE_MOST_INPUTS]; // per pin, the fastest first
} LutLibrary;
