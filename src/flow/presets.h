// The presets, as rows of data. The defaults that they give the options are in run/options.h.
#pragma once

#include "flow/recipes.h"

typedef Recipe RecipeFunction(const Settings *settings);

// A sweep of the whole netlist brings back the equal divisors that borders hide.
typedef enum { SWEEP_NEVER, SWEEP_IF_SEVERAL_REGIONS, SWEEP_ALWAYS } SweepWhen;

// How depth is cut; see shallow.h.
typedef struct {
  RecipeFunction *speed_up, *shrink;
  uint32_t
      step; // A step asks for one level in this many. Small steps end shallower, large ones sooner.
  // Steps that gain no level may open the way for one, and go on for this many gates in a row.
  uint32_t patience;
  bool is_thorough; // whether steps are many enough for holding outputs, halves and a second look
} DescentPreset;

// How depth that the preset has added is won back.
typedef struct {
  RecipeFunction *speed_up, *shrink;
  uint32_t
      most_levels; // More come from a chain of savings, where trying doubles a quick run's time.
} RecoveryPreset;

typedef struct {
  PresetId gates;           // whose passes the AND gates get first
  bool has_choices;         // whether the structure as read joins the optimised one
  bool has_shallow_choices; // and, where delay counts, one whose depth has been cut
  MapEffort tables, cells;  // of the first mapping
  uint32_t passes;          // that this counts as
  uint32_t most_rounds;     // after it
} MappingPreset;

typedef struct {
  SweepWhen sweeps;
  RecipeFunction *sweep, *first_pass, *later_pass;
  bool generates_patterns; // by StuckAtCheck, unless some are given
  // Whether even a small netlist is cut in two, and regions that yield little are left alone.
  bool is_iterative;
  uint32_t depth_growth; // by one level in this many; 0 for any
  bool searches;
  DescentPreset descent;
  RecoveryPreset recovery;
  MappingPreset mapping;
} Preset;

const Preset *preset_row(int64_t id);
