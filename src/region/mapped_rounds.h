// A round over a mapped network: each region is mapped again, or resubstituted, or both, and keeps
// the best state that it passes through. The outcome is the same for any number of threads.
#pragma once

#include "map/studio.h"
#include "region/crew.h"

typedef struct {
  uint32_t region_size;
  uint32_t context; // most context gates of a region
  Time deadline;    // or NEVER
  uint32_t tries;   // independent attempts at each region, of which the best is kept
  bool remaps;
  RemapOptions remap;
  uint32_t passes; // of resubstitution, over which its heat falls to nothing
  MappedResubOptions resub;
} MappedPlan;

typedef struct {
  Crew *crew;
  const Target *target;
  const Catalog *catalog; // NULL for tables
  Mapping *mapping;       // arranged, in the crew's scope; every gate has a table
  uint32_t number;        // of rounds run
  struct Desk *desks[WORKERS_MAX];
} MappedRounds;

// Never makes the network larger or later.
void mapped_rounds_run(MappedRounds *rounds, const char *stage, const MappedPlan *plan);
