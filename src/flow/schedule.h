// The state of one optimisation of AND gates, and the passes that every preset makes.
#pragma once

#include "flow/presets.h"

typedef struct {
  Rounds *rounds;
  Crew *crew;
  Run *run;
  const Settings *settings;
  uint32_t first_gates, first_depth, depth_limit;
  uint32_t passes;
  bool more_to_come; // whether the crew has other rounds to run afterwards
  bool tentative;    // whether the netlist at hand may be dropped, and so is not the best so far
} Schedule;

static inline uint32_t schedule_gates(const Schedule *schedule) {
  return circuit_gate_count(schedule->rounds->design.circuit);
}
static inline uint32_t schedule_depth(const Schedule *schedule) {
  return circuit_depth(schedule->rounds->scope, schedule->rounds->design.circuit);
}

bool schedule_may_go_on(const Schedule *schedule);
// The depth limit, raised to the input's depth and one level in `one_in` if the options allow that.
uint32_t schedule_grown_limit(const Schedule *schedule, uint32_t one_in);
// Tells the progress report the size of the netlist.
void schedule_show_size(const Schedule *schedule);

RoundPlan schedule_plan(const Schedule *schedule, const Recipe *recipe);
// Returns the number of gates saved.
uint32_t schedule_pass(Schedule *schedule, const char *stage, const RoundPlan *plan);
void schedule_sweep(Schedule *schedule);
