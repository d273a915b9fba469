// The state of one optimisation, of AND gates or of a mapped network: the design, the passes over
// it, and the earlier designs that it may go back to.
#pragma once

#include "flow/presets.h"

// A design to go back to, if the rounds after it turn out not to pay.
typedef struct {
  Design copy;          // empty while there is none, and if it is the input
  const Circuit *input; // which needs no copy
  uint32_t gates, depth;
  uint32_t slot; // of the certificate
} Checkpoint;

typedef struct {
  Driver *driver;
  Run *run;
  const Settings *settings;
  const Preset *preset;
  Design design;           // in the driver's scope
  uint32_t rounds, passes; // Rounds that sweep or cut the depth are no passes.
  bool is_tentative;       // whether the design may be dropped, and so is not the best so far

  // For AND gates.
  uint32_t first_gates, first_depth, depth_limit;
  PortLevels ports;
  bool feeds_mapper;
  Checkpoint quick; // the best result so far, until the design gets better

  // For a mapping, whose design is always the best result so far.
  Time deadline;
  uint64_t finishing_time; // that must be left of the time limit

} Schedule;

// Under the run's delay model.
Cost schedule_mapping_cost(const Schedule *schedule, const Mapping *mapping);
static inline uint32_t schedule_gates(const Schedule *schedule) {
  return design_gates(schedule->design);
}
static inline uint32_t schedule_depth(const Schedule *schedule) {
  if (schedule->design.depth && !schedule->ports.arrivals)
    return schedule->design.depth;
  return circuit_timed_depth(schedule->driver->scope, schedule->design.circuit, schedule->ports);
}

bool schedule_may_go_on(const Schedule *schedule);
// Whether nothing but the clock ends the search.
bool schedule_follows_clock(const Schedule *schedule);
// Has the work stop one part in `one_in` of the time limit early, or for 0 just in time.
void schedule_reserve_time(const Schedule *schedule, uint32_t one_in);
// How many tries each of so many regions gets in a search.
uint32_t schedule_tries(const Schedule *schedule, uint32_t regions);
// A region size up to `most` that cuts even a small netlist in two, so that a second thread has
// work.
uint32_t schedule_halving_size(const Schedule *schedule, uint32_t most);
// The depth limit, raised to the input's depth and one level in `one_in` if the options allow that.
uint32_t schedule_grown_limit(const Schedule *schedule, uint32_t one_in);
// Tells the progress report the size of the design, and returns it.
int64_t schedule_show_size(const Schedule *schedule);

RoundPlan schedule_plan(const Schedule *schedule, const Recipe *recipe);
// `share` is a guess, for the progress report, at the part of the remaining time that it takes.
void schedule_round(Schedule *schedule, const char *stage, RoundPlan plan, double share);
// A round that counts as a pass. Returns the size afterwards.
int64_t schedule_pass(Schedule *schedule, const char *stage, RoundPlan plan, double share);
void schedule_sweep(Schedule *schedule);
void schedule_replace(Schedule *schedule, Design design);
// The same for a mapping that differs from the design only locally, by steps that were not logged.
void schedule_bridge(Schedule *schedule, Mapping *mapping);
// Makes the mapping the design. Later rounds must keep its delay, or the bound if that is later.
void schedule_adopt(Schedule *schedule, Mapping *mapping, Time bound);

// Replaces what the checkpoint held by the design.
void checkpoint_take(Schedule *schedule, Checkpoint *checkpoint);
// Whether the design has got deeper, and saved nothing by it.
bool checkpoint_is_only_shallower(const Schedule *schedule, const Checkpoint *checkpoint);
// These two use it up. The change in size is booked to balancing.
void checkpoint_return(Schedule *schedule, Checkpoint *checkpoint);

void checkpoint_drop(Schedule *schedule, Checkpoint *checkpoint);
