// Where a thread keeps the working state for mapped networks, and the steps that it takes on one.
// Each step returns an equivalent network with the same inputs and outputs.
#pragma once

#include "map/cover/mapper.h"
#include "map/resub/resub.h"
#include "map/size/loaded_net.h"
#include "opt/optimizer.h"

typedef struct {
  Optimizer *base;
  const Target *target;
  Formulas *formulas;
  MappedNetwork net;
  MappedResub *resub;
  NodeSet nodes;   // spare
  ProofLog *proof; // of the region at hand; NULL unless a certificate is being written
} MappedOptimizer;

// `supergates` is NULL for tables.
MappedOptimizer *mapped_optimizer_new(Scope *scope, Optimizer *optimizer, const Target *target,
                                      const Supergates *supergates);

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
  // Whether the sweep finds the equal nodes of the two structures. Otherwise the steps tell which
  // they are, and so must neither renumber the graph nor use don't-cares.
  bool sweeps;
} RemapOptions;

// Maps the network again, from its own structure and another. The result may be worse, and
// is NULL if the run is stopped.
Mapping *mapped_remap(MappedOptimizer *mapped, Scope *scope, const Mapping *mapping,
                      const Timing *timing, Stimuli stimuli, const RemapOptions *options);
// As for mapped_resub_pass, the optimizer has its inputs and context. No output that is in time
// gets late, and no other gets later. `through_boxes` has pairs of a port, counted through the
// inputs and then the outputs, and the node of an input that a white box computes from it.
Mapping *mapped_resubstitute(MappedOptimizer *mapped, Scope *scope, const Mapping *mapping,
                             const Timing *timing, const Lit *inputs, const Vec *through_boxes,
                             const MappedResubOptions *options);
