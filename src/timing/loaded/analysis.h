// Static timing analysis of a network of cells, under its real loads and slews.
#pragma once

#include "netlist/cost.h"
#include "timing/loaded/model.h"

typedef struct {
  Scope *scope; // its own, a child of the one given to analysis_new
  const LoadedModel *model;
  const Mapping *mapping;
  Vec order;           // each node follows those that paths reach it from; loops are cut somewhere
  Vec places;          // per node: where it is in that order
  Signal *signals;     // per node
  Sinks *sinks;        // per node: all of them
  float *ends;         // per output: when its paths end, set-up included, or NO_ARRIVAL
  float period;        // the latest of those, and at least 0
  uint32_t violations; // nets that are beyond a limit

  // After analysis_price: the sink of each fanin of the mapping, and of each output. The pins of a
  // cell with several outputs are those of its first.
  Sinks *pins, *outputs;
  // The arrays have room for a larger network, such as the next one or this one as it is edited.
  size_t node_room, pin_room;
} Analysis;

// The mapping must outlive it.
Analysis *analysis_new(Scope *parent, const LoadedModel *model, const Mapping *mapping);
// Analyses another mapping in the same memory.
void analysis_renew(Analysis *analysis, const Mapping *mapping);
// Paths are due at `period`, and an output whose paths end just then pays its entry
// of `prices` per unit of time. See signal.h for the sharpness.
void analysis_price(Analysis *analysis, const float *prices, float period, float sharpness);

// A time of the timer in millionths, rounded to a float's six good digits.
Time loaded_time(float time);
// For a model without margins.
bool analysis_misses_required_time(const Analysis *analysis);

typedef struct {
  Node node;
  Transition edge;
} PathStep;

typedef struct {
  PathStep *steps; // from the input where it starts
  uint32_t count;  // 0 if the network has no path
  uint32_t output; // where it ends
} CriticalPath;

// It belongs to the analysis.
CriticalPath analysis_critical_path(const Analysis *analysis);
