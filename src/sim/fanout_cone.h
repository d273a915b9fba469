// The part of a gate's TFO within which its observability is judged, and the miter over it.
//
// Every fanout of an inner node is in the cone. All other nodes of the cone are exits, and the
// miter observes them all: whatever leaves the exits alone leaves the rest of the graph alone.
#pragma once

#include "aig/aig.h"

typedef struct {
  NodeSet nodes;         // the root, then the others, each after its fanins
  Vec distances;         // per node of the cone: gates on the shortest way from the root
  Vec exits;             // per node of the cone: whether it is one
  const Lit *dont_cares; // NULL, or per output of the graph: where it is not observed
  Vec copies;
  LevelQueue queue;
} FanoutCone;

FanoutCone fanout_cone_new(Scope *scope);
// The cone reaches `levels` gates beyond the root, and stops growing at about `most_nodes`.
void fanout_cone_collect(FanoutCone *cone, const Aig *aig, Node root, uint32_t levels,
                         uint32_t most_nodes);
// Drafts the root's care set: true where complementing the root changes an exit. An exit
// that is observed only in part ceases to be one.
Lit fanout_cone_draft_miter(FanoutCone *cone, Aig *aig);
