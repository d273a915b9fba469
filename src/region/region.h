// Copies a region of the netlist into a graph of its own, small enough to stay in the caches, and
// the result back out.
//
// The region's TFI comes along as context, so that signatures and proofs are global. Where the
// context has to stop short of the inputs, its border counts as free inputs: proofs stay sound, and
// only lose the don't-cares from beyond. Context is valid whatever other threads do, since every
// node that one region uses from another keeps its function.
#pragma once

#include "opt/snapshot.h"
#include "region/partition.h"

typedef struct {
  Scope *scope;
  Vec outside; // the netlist's node for each input and context gate of the graph
  Vec keys;    // for each input of the graph, as signatures_start takes them
  Vec gates;   // the graph's literal for each gate of the region
  Vec found, context, fanins, crossings;
  Vec table; // open addressing: places in `found`
} RegionLoader;

RegionLoader region_loader_new(Scope *scope);
void region_load(RegionLoader *loader, Aig *aig, const Partition *partition, uint32_t region,
                 uint32_t most_context, bool timed);

// The region's new gates, numbered from its first bound on, over the netlist's older nodes. The
// outputs stand for its shared gates, in order.
void region_save(const RegionLoader *loader, Aig *aig, const Partition *partition, uint32_t region,
                 Snapshot *result);
// What region_save would make of a region that is left as it is, without loading it.
void region_copy(const Partition *partition, uint32_t region, Snapshot *result);
