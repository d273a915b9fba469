// The plans of the rounds over tables or cells, and their budgets.
#pragma once

#include "flow/schedule.h"

// The recipe must outlive the plan.
RoundPlan map_plan(const Schedule *schedule, Recipe *recipe);
// The same for the search of `high`, at random.
RoundPlan map_search_plan(const Schedule *schedule, Recipe *recipe, Random *random);

// Tables of five inputs or more take the longest to search, and their number depends the least on
// the AND gates within them.
static inline bool map_has_large_tables(const Target *target) {
  return !target->library && target->usual_size > 4;
}

static inline MapEffort map_effort(const Preset *preset, const Target *target) {
  return target->library                ? preset->mapping.cells
         : map_has_large_tables(target) ? preset->mapping.large_tables
                                        : preset->mapping.tables;
}

// A very large network repeats a few structures many times. Its rounds keep fewer cuts, and pass
// over the shapes that yield nothing.
static inline bool map_is_light(const Schedule *schedule) {
  enum { LEAST_GATES = 50000 };
  return schedule_gates(schedule) >= LEAST_GATES;
}
