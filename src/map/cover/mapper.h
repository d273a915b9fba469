// The mapper, for tables and cells alike: a pass for delay, then passes that recover area within
// the required times, by area flow and by exact area. It is right by construction, since each gate
// has the truth table of the cut that it covers.
#pragma once

#include "base/workers.h"
#include "map/cover/choices.h"
#include "map/target/target.h"
#include "timing/constraints.h"

typedef struct {
  uint32_t cuts;          // kept per node, from 4 to 24
  uint32_t late_cuts;     // of those, how many the first pass does without
  uint32_t rounds;        // in each, cuts are found afresh for the covering so far
  uint32_t random_passes; // passes that choose among nearly equal matches at random
} MapEffort;

typedef struct {
  const Target *target;
  const Choices *choices;
  Timing timing; // outputs that cannot be in time are as early as can be
  MapEffort effort;
  // A mapping whose gates are all considered, or NULL; and the literal of `choices`, or LIT_NONE,
  // that each of its nodes equals.
  const Mapping *start;
  const Lit *start_images;
  uint32_t tolerance; // per cent by which a common deadline is put off
  Time latest;        // beyond which the tolerance does not go
  uint64_t seed;
  const Kernels *kernels;
  Control *control; // may be NULL

  Workers *workers; // NULL for the calling thread alone
} MapJob;

// NULL if the control stops it.
Mapping *map_choices(Scope *parent, const MapJob *job);
