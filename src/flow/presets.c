#include "flow/presets.h"

// All figures here were chosen by measuring size against time on the IWLS 2005 and EPFL circuits.
// Fewer cuts do for cells, most of which have few inputs.
// clang-format off
#define THOROUGH_PASSES \
  .sweeps = SWEEP_ALWAYS, .sweep = recipe_sweep, \
  .first_pass = recipe_shrink, .later_pass = recipe_restructure, \
  .is_iterative = true, .depth_growth = 10
#define THOROUGH_MAPPING \
  .has_choices = true, .most_rounds = 8, \
  .tables = {.cuts = 10, .rounds = 1, .random_passes = 3}, \
  .large_tables = {.cuts = 10, .late_cuts = 5, .rounds = 1, .random_passes = 3}, \
  .cells = {.cuts = 7, .late_cuts = 3, .rounds = 1, .random_passes = 3}

const Preset *preset_row(int64_t id) {
  static const Preset rows[PRESET_COUNT] = {
    [PRESET_PAPER] = {
      .id = PRESET_PAPER,
      .sweeps = SWEEP_IF_SEVERAL_REGIONS, .sweep = recipe_quick_sweep,
      .first_pass = recipe_paper, .later_pass = recipe_paper, .generates_patterns = true,
      .recovery = {recipe_paper_recover, recipe_nothing, 4000}},
    [PRESET_FAST] = {
      .id = PRESET_FAST,
      .sweeps = SWEEP_NEVER, .sweep = recipe_quick_sweep,
      .first_pass = recipe_fast, .later_pass = recipe_fast,
      .descent = {recipe_quick_speed_up, recipe_fast, .step = 3},
      .recovery = {recipe_quick_recover, recipe_quick_restructure, 4000},
      .mapping = {.passes = 1, .most_rounds = UINT32_MAX,
                  .tables = {.cuts = 4, .late_cuts = 1, .rounds = 1},
                  .large_tables = {.cuts = 4, .late_cuts = 1, .rounds = 1},
                  .cells = {.cuts = 6, .rounds = 1}}},
    [PRESET_DEFAULT] = {
      .id = PRESET_DEFAULT,
      THOROUGH_PASSES,
      .descent = {recipe_speed_up, recipe_tighten, 6, 75000, true},
      .recovery = {recipe_recover, recipe_restructure, 20000},
      .mapping = {THOROUGH_MAPPING}},
    [PRESET_HIGH] = {
      .id = PRESET_HIGH,
      THOROUGH_PASSES, .searches = true,
      .descent = {recipe_speed_up, recipe_tighten, 6, 500000, true},
      .recovery = {recipe_recover, recipe_restructure, NODE_LIMIT},
      .mapping = {THOROUGH_MAPPING}},
  };
  return &rows[id];
}
// clang-format on

Settings preset_settings(const Preset *preset, const Settings *settings) {
  Settings result = *settings;
#define X(field, ...)                                                                              \
  if (settings->field == option_row(OPTION_##field)->presets[settings->preset])                    \
    result.field = option_row(OPTION_##field)->presets[preset->id];
  OPTIONS(X)
#undef X
  result.preset = preset->id;
  return result;
}
