// Every move under the timer is a patch: a few cells that take the place of a few others. A window
// holds the nodes that it touches, and says what they cost in area and in the price of time. A
// patch that costs less is a gain for the whole network.
#pragma once

#include "map/size/loaded_net.h"

enum { WINDOW_NODES = 16, PATCH_CELLS = 8, PATCH_NODES = WINDOW_NODES + PATCH_CELLS };
enum { PATCH_FALSE = PATCH_NODES, PATCH_TRUE };

// Its leaves are the nodes that are not removed. They keep their cells, and may get other loads.
typedef struct {
  LoadedNet *loaded;
  uint32_t count;
  uint32_t removed; // a bit per node
  Node nodes[WINDOW_NODES];
  Sinks sinks[WINDOW_NODES]; // all but the pins of the removed gates
  // After window_close: the cost of things as they are, the part of it that is not area, the part
  // of that which is for limits, and how late a patch may leave a sink.
  double cost, time_cost, penalties;
  float most_lateness;
} Window;

typedef struct {
  uint32_t function;
  // A node of the window, or WINDOW_NODES plus an earlier cell, or a constant.
  uint8_t inputs[CELL_TABLE_INPUTS];
  uint8_t rank; // an OutputRank
  Node node;    // the removed gate that it is to be, or 0
} PatchCell;

typedef struct {
  double cost;
  uint32_t count;
  PatchCell cells[PATCH_CELLS];
  // Numbered like the inputs of its cells: the sinks outside the patch. NULL for a leaf that has
  // those of the window, and for a cell that has none.
  const Sinks *sinks[PATCH_NODES];
} Patch;

void window_open(Window *window, LoadedNet *loaded);
// Adds a node unless it is there, and returns its number. NOT_FOUND if the window is full.
uint32_t window_add(Window *window, Node node);
// Adds the gate and its fanins, and removes the gate. Returns false if they might not fit.
bool window_remove(Window *window, Node gate);
// Gives a node of the window the required times that removing some of its sinks has cost it.
void window_gather(Window *window, uint32_t index);
void window_close(Window *window);

// What these sinks pay for the time of this signal.
double sinks_cost(const Sinks *sinks, const Signal *signal, float sharpness);
// The same for all sinks of a node, with the penalty for limits that it is beyond.
double node_time_cost(const LoadedNet *loaded, Node node);

// Adds a cell, and returns its number as an input.
uint32_t patch_add(Patch *patch, PatchCell cell, const Sinks *sinks);
// The same for a cell like a removed gate, over the same nodes.
uint32_t patch_add_copy(Patch *patch, Window *window, Node gate, const Sinks *sinks);
// Sets the cost, or HUGE_VAL if a sink would be too late or the cost is not below `bound`.
void patch_price(Patch *patch, const Window *window, double bound);
// Both want a patch with its cost. They change it wherever that costs less.
void patch_try_sizes(Patch *patch, const Window *window, uint32_t cell);
void patch_try_swaps(Patch *patch, const Window *window, uint32_t cell);
// What a patch must cost less than to be worth making.
double window_bound(const Window *window);

// Puts the cells into the network, and sets their nodes. Then sinks may be moved among the nodes,
// and the patch must be settled.
void patch_build(Patch *patch, const Window *window);
void patch_settle(const Patch *patch, const Window *window);
