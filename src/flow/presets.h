// The presets, as rows of data. The defaults that they give the options are in run/options.h.
#pragma once

#include "flow/recipes.h"

typedef Recipe RecipeFunction(const Settings *settings);

// A sweep of the whole netlist brings back the equal divisors that borders hide.
typedef enum { SWEEP_NEVER, SWEEP_IF_SEVERAL_REGIONS, SWEEP_ALWAYS } SweepWhen;

// How depth is cut; see shallow.h.
typedef struct {
  RecipeFunction *speed_up, *shrink;
  // A step asks for one level in this many. Small steps end shallower, and large ones sooner.
  uint32_t step;
  // Steps that gain no level may open the way for one, and go on for this many gates in a row.
  uint32_t patience;
  bool is_thorough; // whether steps are many enough for holding outputs, halves and a second look
} DescentPreset;

// How depth that the preset has added is won back.
typedef struct {
  RecipeFunction *speed_up, *shrink;
  uint32_t free_gates; // late ones that its budget has room for, beyond a share of the netlist
} RecoveryPreset;

typedef struct {
  bool has_choices; // whether the covering of `fast` is followed by one with more structures

  MapEffort tables, large_tables, cells; // of its coverings

  uint32_t passes;      // that this counts as
  uint32_t most_rounds; // after it
} MappingPreset;

typedef struct {
  PresetId id;
  SweepWhen sweeps;
  RecipeFunction *sweep, *first_pass, *later_pass;
  bool generates_patterns; // by StuckAtCheck, unless some are given
  // Whether even a small netlist is cut in two, and regions that yield little are left alone.
  bool is_iterative;
  uint32_t depth_growth; // by one level in this many; 0 for any
  bool searches;         // after all that `default` does

  DescentPreset descent;
  RecoveryPreset recovery;
  MappingPreset mapping;
} Preset;

const Preset *preset_row(int64_t id);
// The settings with this preset's defaults in place of those of their own.
Settings preset_settings(const Preset *preset, const Settings *settings);
