// The plans of the rounds over tables or cells, and their budgets.
#pragma once

#include "flow/schedule.h"

// The recipe must outlive the plan.
RoundPlan map_plan(const Schedule *schedule, Recipe *recipe);
// The same for the search of `high`, at random.
RoundPlan map_search_plan(const Schedule *schedule, Recipe *recipe, Random *random);

static inline MapEffort map_effort(const Preset *preset, const Target *target) {
  return target->library ? preset->mapping.cells : preset->mapping.tables;
}
