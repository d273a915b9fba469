// The presets' recipes: which steps a region goes through, and with what budgets.
#pragma once

#include "region/rounds.h"

enum { MOST_STEPS = 6, YIELD_SCALE = 300 };

typedef struct {
  Step steps[MOST_STEPS];
  uint32_t count;
  uint32_t context; // most context gates of a region
  // A region that saves fewer gates than this for YIELD_SCALE of work is left alone from then on.
  uint32_t least_yield;
} Recipe;

// With `stuck_at`, patterns are generated first.
Recipe recipe_paper(const Settings *settings, uint32_t gates, bool stuck_at);
Recipe recipe_fast(const Settings *settings);
// Takes the plain gains, and stirs the result for the next pass.
Recipe recipe_shrink(const Settings *settings);
// Also restructures at no cost, which opens the way to more gains.
Recipe recipe_restructure(const Settings *settings);
// The same between steps that cut the depth. It uses up no slack at random, and looks harder.
Recipe recipe_tighten(const Settings *settings);
// For deadlines that are not met: resubstitution of the late gates, then balancing.
Recipe recipe_hasten(const Settings *settings, int least_gain);
// The same at no cost in gates, for winning back the depth that a preset has added.
Recipe recipe_recover(const Settings *settings);
// Saves the gates that balancing has added. Empty for `paper`, which does no rewriting.
Recipe recipe_win_back(const Settings *settings);
// Looks all the way to the outputs, which have these don't-cares.
Recipe recipe_dont_cares(const Settings *settings, const Lit *dont_cares);
// A random step uphill, then steps that wander down again.
Recipe recipe_rewire(const Settings *settings, Random *random);
// For the whole netlist as one region.
Recipe recipe_sweep(const Settings *settings);

bool recipe_needs_signatures(const Recipe *recipe);
// The work of a pass over so many gates, in roots of resubstitution.
uint64_t recipe_work(const Stats *stats, uint64_t roots_before, uint32_t gates);
void recipe_run(Workshop *shop, const Recipe *recipe);
// A round in which every region follows the recipe, which must outlive the plan.
RoundPlan recipe_plan(const Recipe *recipe, uint64_t region_size, uint32_t depth_limit);
