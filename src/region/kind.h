// What a round leaves to the kind of its design: times, the work on a region, and joining.
#pragma once

#include "region/parts.h"
#include "region/round.h"

// One try at a region.
typedef struct {
  Scope *scope; // a child of the worker's
  uint32_t region;
  ProofLog *proof;
  bool is_simulated; // whether the thread's signatures are of this try
  int64_t size;
  Snapshot gates; // the result, of one kind or the other
  Part part;
} RegionTry;

typedef struct {
  Driver *driver;
  const RoundPlan *plan;
  Partition partition;
} Round;

typedef struct {
  void (*deal_out_slack)(Scope *scope, Round *round);
  // Returns the time at which it began to save the result.
  uint64_t (*work)(const Round *round, DriverThread *thread, RegionTry *result);
  // The merger has a scope of its own, and takes the regions in order.
  void *(*new_merger)(Scope *scope, const Round *round);
  void (*merge)(void *merger, const Round *round, const RegionTry *result);
  // Returns the design in the driver's scope, arranged in that variant.
  Design (*finish)(void *merger, const Round *round, unsigned variant);
} RoundKind;

const RoundKind *gate_round(void);
const RoundKind *mapped_round(void);
