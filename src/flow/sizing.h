// Sweeps over a network of cells under the timer, and the prices of time that steer them. The
// prices rise at the outputs that stay late and fall at the others, and their sum follows the goal.
#pragma once

#include "flow/schedule.h"
#include "map/size/loaded_net.h"

// What a result is judged by.
typedef struct {
  Area area;
  Time period;
  uint32_t violations;
  double leakage;
} Quality;

typedef struct {
  Time period;         // that must be met, or NEVER
  Area area;           // that a result may have unless it is nearer the limits, or NEVER
  bool wants_speed;    // whether a shorter period than that is worth area
  bool ports_own_nets; // as in a Tradeoff
} SizingGoal;

bool quality_is_better(const SizingGoal *goal, Quality a, Quality b);
Quality quality_of(const Analysis *analysis);

typedef struct {
  Schedule *schedule;
  const Sizes *sizes;
  SizingGoal goal;
  MappedNetwork net;
  float *shares; // per output: its part in the price
  float *prices; // spare, likewise
  double price;  // of the period, as the share of the area that a share of it is worth
} Sizing;

Sizing sizing_new(Schedule *schedule, const Sizes *sizes, SizingGoal goal);

// Over a series of sweeps the doubling time, as a share of the period, falls from one to the other.
typedef struct {
  uint32_t sweeps;
  float first_doubling, last_doubling;
  uint32_t adder_sweep; // the one, counted from 1, that places adders; or 0
} Cooling;

// Gives the nets with many sinks their first buffers.
void sizing_plant_trees(Sizing *sizing);
// Leaves the schedule with the best design that it passes through, and returns its quality. A run
// that is stopped still gets a few sweeps if nets are beyond their limits.
Quality sizing_sweep(Sizing *sizing, Cooling cooling);
// A round of resubstitution under the timer, by regions. The design may get worse. The temperature
// is a multiple of the usual one.
void sizing_resubstitute(Sizing *sizing, float doubling, uint32_t temperature);
// Whether the period is met with so much to spare that time has hardly a price.
bool sizing_has_slack(const Sizing *sizing);
