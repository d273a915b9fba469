// Merges a table with the tables that only it uses, and splits the result into two tables another
// way (Ashenhurst-Curtis decomposition). It is proved by the merged function's exhaustive table.
#pragma once

#include "base/random.h"
#include "map/network/net.h"

typedef struct {
  // How many inputs more than a table a merged function may have: one of three tables or more,
  // and one of two, whose splitting saves none.
  uint32_t inputs_for_gain, inputs_for_play;
  uint32_t splits;  // tried per merged function
  Area temperature; // as in MoveOptions
} RepackOptions;

// Returns whether the root has new fanins. No function of a gate changes.
bool repack(MappedNetwork *net, Node root, const RepackOptions *options, Random *random);
