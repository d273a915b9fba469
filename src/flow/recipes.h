// Recipes: which steps a region goes through, and with what budgets.
#pragma once

#include "region/round.h"

enum { MOST_STEPS = 6, YIELD_SCALE = 300 };

typedef struct {
  Step steps[MOST_STEPS];
  uint32_t count;
  uint32_t context; // most context gates of a region
  // A region that saves fewer gates than this for YIELD_SCALE of work is left alone from then on.
  uint32_t least_yield;
} Recipe;

Recipe recipe_nothing(const Settings *settings);
Recipe recipe_paper(const Settings *settings);
Recipe recipe_fast(const Settings *settings);
// Takes the plain gains, and stirs the result for the next pass.
Recipe recipe_shrink(const Settings *settings);
// Also restructures at no cost, which opens the way to more gains.
Recipe recipe_restructure(const Settings *settings);
Recipe recipe_quick_restructure(const Settings *settings);
// For a region that is to be mapped again, where the result is only one more choice. Their
// steps leave a record of which nodes are equal. The quick one only rewrites.
Recipe recipe_remap(const Settings *settings);
Recipe recipe_quick_remap(const Settings *settings);
// As recipe_restructure between steps that cut the depth. It uses up no slack at random, and looks
// harder.
Recipe recipe_tighten(const Settings *settings);
// The same with a narrower search, for gates that are only choices for a mapper.
Recipe recipe_tighten_choices(const Settings *settings);
// For deadlines that are not met: resubstitution of the late gates, then balancing.
Recipe recipe_speed_up(const Settings *settings);
Recipe recipe_quick_speed_up(const Settings *settings);
// The same at no cost in gates, for winning back the depth that a preset has added.
Recipe recipe_recover(const Settings *settings);
Recipe recipe_quick_recover(const Settings *settings);
Recipe recipe_paper_recover(const Settings *settings);
// Looks all the way to the outputs, which have these don't-cares.
Recipe recipe_dont_cares(const Settings *settings, const Lit *dont_cares);
// A random step uphill, then steps that wander down again.
Recipe recipe_rewire(const Settings *settings, Random *random);
// For the whole netlist as one region.
Recipe recipe_sweep(const Settings *settings);
Recipe recipe_quick_sweep(const Settings *settings);

// Shares the starting credit among so many regions.
void recipe_share_credit(Recipe *recipe, uint32_t regions);
// The same with fewer trials for each root. Further trials save AND gates, but were seen to cost
// up to a tenth of the area in cells.
Recipe recipe_for_mapper(Recipe recipe);
// Puts StuckAtCheck before the first step.
void recipe_generate_patterns(Recipe *recipe);

bool recipe_needs_signatures(const Recipe *recipe);
// The work of a pass over so many gates, in roots of resubstitution.
uint64_t recipe_work(const Stats *stats, uint64_t roots_before, uint32_t gates);
void recipe_run(Optimizer *optimizer, const Recipe *recipe);
// A round in which every region follows the recipe, which must outlive the plan.
RoundPlan recipe_plan(const Recipe *recipe, uint64_t region_size, uint32_t depth_limit);
