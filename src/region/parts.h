// The regions of a mapped network. As for AND gates, a region is a run of the depth-first order, a
// gate that another region uses keeps its function, and slack is dealt out beforehand.
#pragma once

#include "aig/aig.h"
#include "map/arrange.h"
#include "netlist/formula.h"

typedef struct {
  const Mapping *mapping; // arranged
  Vec bounds;             // region r has the gates from bounds[r] up to bounds[r + 1]
  bool *shared;           // per node: whether it is an output or used outside its region
  Time *times;            // per shared node: its deadline; NULL if there are none
} Division;

// No output will get later than `deadline`, or than the latest is now.
Division division_new(Scope *scope, const Target *target, const Mapping *mapping, uint32_t size,
                      bool shifted, Time deadline);

// One region as a network of its own. Its outputs are its shared gates, in order.
typedef struct {
  Mapping *mapping;
  Timing timing;
  Vec keys; // per input: its node in the whole, less 1
} Part;

// `nodes` is spare.
Part part_extract(Scope *scope, const Division *division, uint32_t region, NodeSet *nodes);

typedef struct {
  Vec keys;  // per input of the graph, as signatures_start takes them
  Vec lits;  // of the graph, first one per input of the part
  Vec gates; // of the whole that have been loaded, rising
} Context;

// Empties the graph, and gives it up to `most` gates of the part's TFI as context.
Context part_load_context(Scope *scope, Aig *aig, const Division *division, const Part *part,
                          uint32_t most, NodeSet *nodes, Formulas *formulas);

// Joins one part per region. Gates may be left dangling.
Mapping *parts_merge(Scope *parent, const Division *division, const Part *const *parts);
