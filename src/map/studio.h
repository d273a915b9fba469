// Where a thread keeps the working state for mapped networks, and the steps that it takes on one.
// Each step returns an equivalent network with the same inputs and outputs.
#pragma once

#include "map/mapper.h"
#include "map/resub.h"
#include "opt/steps.h"

typedef struct {
  Workshop *shop;
  const Target *target;
  Formulas *formulas;
  Net net;
  MappedResub *resub;
  Witness *witness; // of the region at hand; NULL unless a certificate is being written
} Studio;

// `catalog` is NULL for tables.
Studio *studio_new(Scope *scope, Workshop *shop, const Target *target, const Catalog *catalog);

// Signatures for a network whose inputs are taken to be free, as signatures_start takes them.
typedef struct {
  const PatternSources *sources;
  const uint32_t *keys;
} Stimuli;

typedef struct {
  const Step *steps; // on the AND gates; the structure that they leave becomes a choice
  uint32_t step_count;
  Step sweep;
  MapEffort effort;
} RemapOptions;

// Maps the network again, from its own structure and another. The result may be worse.
Mapping *studio_remap(Studio *studio, Scope *scope, const Mapping *mapping, const Timing *timing,
                      Stimuli stimuli, const RemapOptions *options);
// As for mapped_resub_pass, the workshop has its inputs and context. No output that is in time
// gets late, and no other gets later.
Mapping *studio_resubstitute(Studio *studio, Scope *scope, const Mapping *mapping,
                             const Timing *timing, const Lit *inputs,
                             const MappedResubOptions *options);
