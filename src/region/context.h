// The context of a mapped region: as much of its TFI as is asked for, through white boxes too, as
// AND gates on which signatures and proofs can work.
#pragma once

#include "region/parts.h"

typedef struct {
  Vec keys; // per input of the graph, as signatures_start takes them
  Vec lits; // of the graph, first one per input of the part

} Context;

// Empties the graph, and gives it up to `most` gates of the part's TFI as context.
Context part_load_context(Scope *scope, Aig *aig, const Partition *partition, const Part *part,
                          uint32_t most, NodeSet *nodes, Formulas *formulas, ProofLog *proof);
