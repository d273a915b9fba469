#include "map/size/sweep.h"

#include "base/random.h"
#include "map/size/fanouts.h"
#include "map/size/substitute.h"

enum { NODES_PER_POLL = 256 };
// A cell of the smallest size is left as it is unless it pays this share of a small cell for time.
static const double LEAST_TIME_COST = 0.02;

static uint32_t resize(LoadedNet *loaded, Node gate) {
  bool is_urgent = node_time_cost(loaded, gate) > LEAST_TIME_COST * loaded->sizes->unit_area;
  if (!is_urgent && loaded_net_is_smallest(loaded, gate))
    return 0;
  Window window;
  window_open(&window, loaded);
  window_remove(&window, gate);
  window_close(&window);
  Patch patch = {.cost = window_bound(&window)};
  patch_add_copy(&patch, &window, gate, &window.sinks[0]);
  if (is_urgent)
    patch_try_swaps(&patch, &window, 0);
  patch_try_sizes(&patch, &window, 0);
  if (patch.cost >= window_bound(&window))
    return 0;
  patch_build(&patch, &window);
  patch_settle(&patch, &window);
  return 1;
}

// Gates with the same fanins, in any order, share a slot. Few others do.
typedef struct {
  uint8_t *counts; // up to 2
  size_t size;
} TwinFilter;

static uint8_t *twin_count(TwinFilter filter, const Gate *gate) {
  uint64_t sum = 0;
  for (uint32_t i = 0; i < gate->local.count; i++)
    sum += random_mix(gate->local.inputs[i]);
  return &filter.counts[sum % filter.size];
}

static TwinFilter twin_filter_new(const LoadedNet *loaded) {
  enum { SLOTS_PER_GATE = 8 };
  const MappedNetwork *net = loaded->net;
  size_t size = (size_t)net->count * SLOTS_PER_GATE;
  TwinFilter filter = {NEW_ZEROED(loaded->scope, uint8_t, size), size};
  for (Node gate = net->inputs + 1; gate < net->count; gate++) {
    uint8_t *count = twin_count(filter, &net->gates[gate]);
    *count = *count ? 2 : 1;
  }
  return filter;
}

uint32_t size_sweep(LoadedNet *loaded, const Vec *order, Adders *adders, Control *control) {
  const MappedNetwork *net = loaded->net;
  TwinFilter filter = twin_filter_new(loaded);
  uint32_t moves = 0;
  for (uint32_t i = 0; i < order->count; i++) {
    Node node = order->at[i];
    if (i % NODES_PER_POLL == 0 && control && control_stopped(control))
      break;
    if (!node || net->gates[node].is_dead)
      continue;
    loaded_net_time(loaded, node);
    AdderPlan plan;
    if (adders && adders_plan(adders, node, &plan) && substitute_adder(loaded, &plan)) {
      moves++;
      continue;
    }
    if (loaded_net_is_sizable(loaded, node)) {
      moves += resize(loaded, node);
      moves += fanouts_share(loaded, node, *twin_count(filter, &net->gates[node]) != 1);
    }
    if (!net->gates[node].is_dead)
      moves += fanouts_split(loaded, node);
  }
  return moves;
}
