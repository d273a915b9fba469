// Copies a region of a mapped network out as a network of its own, and joins such parts again.
#pragma once

#include "certificate/write/proof.h"
#include "region/partition.h"

// One region as a network of its own. Its outputs are its shared gates, in order.
typedef struct {
  Mapping *mapping;
  Timing timing;
  Vec keys; // per input: its node in the whole, less 1
} Part;

// `nodes` is spare.
Part part_extract(Scope *scope, const Partition *partition, uint32_t region, NodeSet *nodes);

typedef struct {
  Vec keys; // per input of the graph, as signatures_start takes them
  Vec lits; // of the graph, first one per input of the part

} Context;

// Empties the graph, and gives it up to `most` gates of the part's TFI as context.
Context part_load_context(Scope *scope, Aig *aig, const Partition *partition, const Part *part,
                          uint32_t most, NodeSet *nodes, Formulas *formulas, ProofLog *proof);

// Adds the part of the next region to `whole`. `images` has its signal per node of the partition
// that is an input, or shared and merged. Gates may be left dangling.
void part_merge(Mapping *whole, Lit *images, const Partition *partition, uint32_t region,
                const Part *part);
