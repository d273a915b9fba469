#include "map/size/sweep.h"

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

uint32_t size_sweep(LoadedNet *loaded, const Vec *order, Adders *adders, Control *control) {
  const MappedNetwork *net = loaded->net;
  uint32_t moves = 0;
  for (uint32_t i = 0; i < order->count; i++) {
    Node node = order->at[i];
    if (i % NODES_PER_POLL == 0 && control_stopped(control))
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
      moves += fanouts_share(loaded, node);
    }
    if (!net->gates[node].is_dead)
      moves += fanouts_split(loaded, node);
  }
  return moves;
}
