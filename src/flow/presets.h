// The presets' recipes: which steps a region goes through, and with what budgets.
#pragma once

#include "flow/options.h"
#include "flow/steps.h"

enum { MOST_STEPS = 16 };

typedef struct {
  Step steps[MOST_STEPS];
  uint32_t count;
  uint32_t context; // most context gates of a region
} Recipe;

// With `stuck_at`, patterns are generated first.
Recipe recipe_paper(const Settings *settings, bool stuck_at);
Recipe recipe_fast(const Settings *settings);
Recipe recipe_sweep(const Settings *settings);
Recipe recipe_default(const Settings *settings, uint32_t pass);

bool recipe_needs_signatures(const Recipe *recipe);
void recipe_run(Workshop *shop, const void *recipe);
