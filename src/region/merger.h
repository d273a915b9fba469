// Joins the regions' results, one by one and in order, with structural hashing.
#pragma once

#include "aig/strash.h"
#include "opt/snapshot.h"
#include "region/partition.h"

typedef struct {
  Scope *scope; // its own, which holds the design too
  const Partition *partition;
  Design design;
  uint32_t regions; // joined so far
  Lit *map;         // per shared node of the partition
  size_t capacity;  // of the to-do bits
  Vec gates;        // of the last region: what stands for each
  Strash strash;
} Merger;

Merger *merger_new(Scope *parent, const Partition *partition);
// Takes what region_save made of the next region.
void merger_add(Merger *merger, const Snapshot *result);
// After the last region. Gates may be left dangling.
Design merger_finish(Merger *merger);
