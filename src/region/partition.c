#include "region/partition.h"

#include <string.h>

// Regions are equal, and their number is even, so that two threads finish together.
static Vec find_bounds(Scope *scope, Node first, Node end, uint32_t size, bool shifted) {
  uint64_t gates = end - first, regions = (gates + size - 1) / size;
  regions += regions > 1 && regions % 2;
  Vec bounds = vec_new(scope);
  vec_push(&bounds, first);
  for (uint64_t half = shifted ? 1 : 2; regions > 1 && half < 2 * regions; half += 2)
    vec_push(&bounds, first + (Node)(gates * half / (2 * regions)));
  vec_push(&bounds, end);
  return bounds;
}

static uint8_t *find_shared(Scope *scope, Network network, const Vec *bounds) {
  uint8_t *shared = NEW_ZEROED(scope, uint8_t, network_count(network));
  memset(shared, true, bounds->at[0]);
  for (uint32_t region = 1; region + 1 < bounds->count; region++) {
    Node begin = bounds->at[region];
    const Lit *end = network_fanins(network, bounds->at[region + 1]);
    for (const Lit *fanin = network_fanins(network, begin); fanin < end; fanin++)
      shared[lit_node(*fanin) < begin ? lit_node(*fanin) : 0] = true;
  }
  for (uint32_t i = 0; i < network_outputs(network)->count; i++)
    shared[lit_node(network_outputs(network)->at[i])] = true;
  return shared;
}

Partition partition_new(Scope *scope, Design design, uint32_t size, bool shifted) {
  Node end = network_count(design_network(design));
  Vec bounds = find_bounds(scope, end - design_gates(design), end, size, shifted);
  return (Partition){design, bounds, find_shared(scope, design_network(design), &bounds),
                     .late = NEW_ZEROED(scope, bool, bounds.count)};
}
