// An order of a graph's nodes in which threads can visit them, each after its fanins. The nodes
// are cut into blocks, and a node's stage counts the borders that its TFI has to cross. A run is
// the nodes of one block in one stage, so the runs of a stage do not depend on each other.
#pragma once

#include "map/cover/choices.h"

typedef struct {
  Node *nodes;
  Vec runs;   // where each begins in `nodes`, and one more
  Vec stages; // where each begins in `runs`, and one more
} Stages;

Stages stages_new(Scope *scope, const Choices *choices, uint32_t block_size);
