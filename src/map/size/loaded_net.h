// The mapped network under the timer while it is edited: each node's signal, and what each of its
// sinks asks of it. It starts from an analysis. After that only the nodes around an edit are
// brought up to date, and each gate as it is visited, so gates are to be visited from the inputs
// on.
#pragma once

#include "map/network/net.h"
#include "map/size/sizes.h"
#include "timing/loaded/analysis.h"

// A gate's pin, or OUTSIDE plus the number of a sink outside the network: first the outputs, and
// then per input the sinks that other regions have on it.
typedef uint32_t SinkId;
#define OUTSIDE ((SinkId)1 << 31)

// The outputs of one cell are a gate each, which follow one another. The first has the pins.
typedef enum { SOLE_OUTPUT, FIRST_OUTPUT, FURTHER_OUTPUT } OutputRank;

typedef struct {
  uint32_t first_pin;     // in `pins`
  SinkId first_outside;   // or 0
  uint8_t pin_room, rank; // the latter is an OutputRank
} LoadedNode;

// How a sweep trades area for time.
typedef struct {
  float sharpness;     // as in signal.h
  float tolerance;     // how much later than it is due, or than it was, a move may leave a sink
  bool ports_own_nets; // whether an output of the design must not share a port's net
} Tradeoff;

typedef struct {
  Scope *scope; // its own
  MappedNetwork *net;
  const Sizes *sizes;
  Tradeoff tradeoff;
  LoadedNode *nodes;
  Signal *signals;
  Sinks *sinks;          // per node: the sum of its sinks
  Sinks *pins, *outside; // the single ones
  SinkId *next_outside;
  size_t capacity, pin_count, pin_capacity;
  ArcUse *uses; // spare
} LoadedNet;

// `net` has just been loaded with the mapping of the analysis, which has been priced. This edits
// the arrays of the analysis.
LoadedNet *loaded_net_of_whole(MappedNetwork *net, const Sizes *sizes, Analysis *analysis,
                               Tradeoff tradeoff);

// What the regions of a round under the timer start from.
typedef struct LoadedRegion {
  const Sizes *sizes;
  const Analysis *analysis; // of the whole, priced
  Tradeoff tradeoff;
  // For one region: where its gates begin in the whole, and per input its node there less 1.
  Node first;
  const Vec *keys;
} LoadedRegion;

// `net` has just been loaded with the region.
LoadedNet *loaded_net_of_region(MappedNetwork *net, const LoadedRegion *region);

// These two bring a node up to date: the sum of its sinks, and its signal.
void loaded_net_gather(LoadedNet *loaded, Node node);
void loaded_net_time(LoadedNet *loaded, Node node);
// For a gate that is new, or has another cell. Its pins have no prices until they are passed back.
void loaded_net_adopt(LoadedNet *loaded, Node gate, OutputRank rank);
// Once per gate that has been adopted.
void loaded_net_pass_back(LoadedNet *loaded, Node gate);

// Whether the sink could be given to another node.
bool loaded_net_may_move(const LoadedNet *loaded, Node from, SinkId sink);
bool loaded_net_may_take(const LoadedNet *loaded, Node node, const Sinks *sinks);
// `to` has the function of `from`, and is not behind the sink. Some sink must stay with `from`.
void loaded_net_move(LoadedNet *loaded, SinkId sink, Node from, Node to);
// As net_replace.
void loaded_net_replace(LoadedNet *loaded, Node node, Lit lit);

static inline SinkId loaded_net_first_sink(const LoadedNet *loaded, Node node) {
  GatePin pin = loaded->net->gates[node].first_out;
  return pin ? pin : loaded->nodes[node].first_outside;
}
// 0 after the last.
static inline SinkId loaded_net_next_sink(const LoadedNet *loaded, Node node, SinkId sink) {
  if (sink >= OUTSIDE)
    return loaded->next_outside[sink - OUTSIDE];
  GatePin pin = net_next_pin(loaded->net, sink);
  return pin ? pin : loaded->nodes[node].first_outside;
}
#define FOR_SINKS(sink, loaded, node)                                                              \
  for (SinkId sink = loaded_net_first_sink(loaded, node); (sink);                                  \
       (sink) = loaded_net_next_sink(loaded, node, sink))

static inline Sinks *loaded_net_pins(const LoadedNet *loaded, Node gate) {
  return &loaded->pins[loaded->nodes[gate].first_pin];
}
static inline const Sinks *loaded_net_sink(const LoadedNet *loaded, SinkId sink) {
  return sink >= OUTSIDE ? &loaded->outside[sink - OUTSIDE]
                         : &loaded_net_pins(loaded, pin_gate(sink))[sink % TABLE_MOST_INPUTS];
}
static inline const Variants *loaded_net_variants(const LoadedNet *loaded, Node gate) {
  return &loaded->sizes->variants[loaded->net->gates[gate].function];
}
// Whether the node is a cell that others may replace.
static inline bool loaded_net_is_sizable(const LoadedNet *loaded, Node node) {
  return net_is_gate(loaded->net, node) && loaded_net_variants(loaded, node)->size_count;
}
static inline bool loaded_net_is_smallest(const LoadedNet *loaded, Node gate) {
  const Variants *variants = loaded_net_variants(loaded, gate);
  return !variants->size_count || variants->sizes->function == loaded->net->gates[gate].function;
}
