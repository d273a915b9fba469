// The paper's SimResub in a mapped network: signatures propose a root's new fanins and function,
// the ladder proves them, and each counter-example sharpens the signatures.
#pragma once

#include "map/resub/moves.h"
#include "map/resub/repack.h"

#include "netlist/formula.h"
#include "opt/editor.h"

typedef struct {
  DivisorLimits divisors;
  MoveOptions moves;
  RepackOptions repack;
  uint32_t odc_levels, odc_nodes;
  uint32_t trials; // refuted moves after which a root is left alone

  uint8_t patience; // as in a Walk
  bool refine;      // whether counter-examples join the signatures
  Effort effort;
  const struct LoadedRegion *region; // NULL unless it is to be resubstituted under the timer
  const MovePricing *pricing;        // which that gives
} MappedResubOptions;

typedef struct MappedResub MappedResub;

// `supergates` is NULL for tables.
MappedResub *mapped_resub_new(Scope *scope, Editor *editor, MappedNetwork *net,
                              const Supergates *supergates, Formulas *formulas);
// The editor's graph and signatures have their inputs and context, of which `inputs` has a literal
// per input of the net. Its gates are replaced. `proof` may be NULL.
void mapped_resub_pass(MappedResub *resub, const Lit *inputs, const MappedResubOptions *options,
                       ProofLog *proof, PhaseStats *stats);
