// A round divides the design into regions, works on them in parallel and joins the results in a
// fixed order. What a region gets depends on the design, the seed and the round alone, so the
// outcome is the same for any number of threads.
#pragma once

#include "region/driver.h"
#include "timing/levels.h"

typedef struct {
  DepthLimits limits; // outputs within them stay so, but a late one may take others with it
  bool only_late;     // whether regions without a late path stay as they are
  bool simulated;     // whether the work needs signatures
  void (*work)(Optimizer *optimizer, const void *argument);
  const void *argument;
} GateWork;

// Each region is mapped again, or resubstituted, or both, and keeps the best state that it passes
// through. It never gets larger or later, unless it is under the timer: then it is
// only resubstituted, in one pass.
typedef struct {
  Time deadline; // or NEVER
  bool remaps;
  RemapOptions remap;
  uint32_t passes; // of resubstitution, over which its temperature falls to nothing
  MappedResubOptions resub;
} MappedWork;

typedef struct {
  uint32_t region_size;
  uint32_t context; // most context gates of a region
  uint32_t tries;   // independent attempts at each region, of which the smallest is kept
  bool is_last;     // then nothing is prepared for later rounds
  GateWork gates;   // whichever the design is
  MappedWork mapped;
} RoundPlan;

// Up to this many gates are not worth a second thread.
enum { ONE_THREAD_GATES = 1500 };

// These replace the design by one in the driver's scope. `number` counts the design's rounds, from
// each of which to the next the order and the borders change.
void round_run(Driver *driver, Design *design, uint32_t number, const char *stage,
               const RoundPlan *plan);
// Sweeps AND gates as a whole, on all threads. They get no deeper.
void round_sweep(Driver *driver, Design *design, uint32_t number, const Step *step);
