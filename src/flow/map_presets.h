// What each preset does for tables and cells, and with what budgets.
#pragma once

#include "flow/presets.h"
#include "region/mapped_rounds.h"

typedef struct {
  bool has_choices;         // whether the structure as read joins the optimised one
  bool has_shallow_choices; // and, where delay counts, one whose depth has been cut
  MapEffort effort;         // of the first mapping
  uint32_t rounds;          // after it, at most
} MapSchedule;

MapSchedule map_schedule(const Settings *settings, const Target *target);
// The plan of a round, which the recipe must outlive.
MappedPlan map_plan(const Settings *settings, const MappedRounds *rounds, Recipe *recipe);
// The same for the search of `high`, at random.
MappedPlan map_search_plan(const Settings *settings, const MappedRounds *rounds, Recipe *recipe,
                           Random *random);
