// Copies a region of a mapped network out as a network of its own, and joins such parts again.
#pragma once

#include "certificate/write/proof.h"
#include "region/partition.h"

// One region as a network of its own. Its outputs are its shared gates, in order.
typedef struct {
  Mapping *mapping;
  Timing timing;
  Vec keys;          // per input: its node in the whole, less 1
  Vec through_boxes; // as mapped_resubstitute takes them
} Part;

// `nodes` is spare.
Part part_extract(Scope *scope, const Partition *partition, uint32_t region, NodeSet *nodes);

// Adds the part of the next region to `whole`. `images` has its signal per node of the partition
// that is an input, or shared and merged. Gates may be left dangling.
void part_merge(Mapping *whole, Lit *images, const Partition *partition, uint32_t region,
                const Part *part);
