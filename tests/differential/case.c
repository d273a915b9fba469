// Draws a case. Most are small, so that there can be many.
#include "differential/case.h"

#include "differential/loads.h"

#include "simd/simd.h"

#include <stdio.h>
#include <string.h>

enum { FEW_GATES = 200, DECODER_OUTPUTS = 1400 };

const char *case_setting(const Case *test, const char *name) {
  for (uint32_t i = 0; i < test->setting_count; i++)
    if (!strcmp(test->settings[i].name, name))
      return test->settings[i].value;
  return "";
}

static void set_text(Case *test, const char *name, const char *value) {
  Setting *setting = &test->settings[test->setting_count++];
  setting->name = name;
  snprintf(setting->value, sizeof setting->value, "%s", value);
}

static void set_number(Case *test, const char *name, uint32_t number) {
  char text[VALUE_SIZE];
  snprintf(text, sizeof text, "%u", number);
  set_text(test, name, text);
}

// Small values are as likely as large ones.
static uint32_t skewed(Random *random, uint32_t least, uint32_t most) {
  uint32_t span = most - least, bits = 32 - (uint32_t)__builtin_clz(span);
  return least + random_between(random, 0, span >> random_below(random, bits));
}

static Model draw_model(Scope *scope, Random *random, const Campaign *campaign) {
  if (one_in(random, 1000)) // more than a region of the usual size
    return generate_mixture(scope, random, 12, 16000);
  if (one_in(random, 600))
    return generate_decoder(scope, random, 15, DECODER_OUTPUTS);
  if (one_in(random, 60))
    return generate_products(scope, random_between(random, 4, 6));
  uint32_t sources = one_in(random, 4) ? random_between(random, 1, 10) : skewed(random, 11, 16);
  uint32_t gates = random_between(random, 0, one_in(random, 16) ? 800 : 160);
  if (one_in(random, 300) && campaign->abc) {
    sources = random_between(random, MOST_EXHAUSTIVE_SOURCES + 1, 200);
    gates = random_between(random, 200, 1500);
  }
  if (one_in(random, 4) && campaign->sample_count)
    return generate_excerpt(scope, random,
                            &campaign->samples[random_below(random, campaign->sample_count)],
                            sources, gates);
  return generate_mixture(scope, random, sources, gates);
}

static void draw_limits(Case *test, Random *random) {
  static const struct {
    const char *name;
    uint32_t rarity, least, most;
  } limits[] = {{"cut-size", 2, 2, 24},       {"new-gates", 2, 0, 48},
                {"max-divisors", 3, 2, 400},  {"odc-levels", 2, 0, 40},
                {"conflict-limit", 3, 0, 50}, {"signature-bits", 12, 1024, 4096},
                {"seed", 1, 0, 1000000}};
  for (size_t i = 0; i < sizeof limits / sizeof *limits; i++)
    if (one_in(random, limits[i].rarity))
      set_number(test, limits[i].name, skewed(random, limits[i].least, limits[i].most));
  if (one_in(random, 3) && !case_is_mapped(test))
    set_text(test, "preserve-depth", "true");
  if (one_in(random, 12))
    set_text(test, "refine", "false");
}

// Its counter-examples overflow the signatures if they all meet in one region.
static bool is_decoder(const Case *test) {
  return test->model.sinks.count == DECODER_OUTPUTS;
}

// A pass of the high preset's search costs as much as fifty others, and follows at least two.
static void draw_preset(Case *test, Random *random, const Campaign *campaign) {
  static const char *const presets[] = {"paper", "fast", "default", "default"};
  bool small = model_gates(&test->model) <= FEW_GATES;
  const char *preset = presets[random_below(random, sizeof presets / sizeof *presets)];
  if (one_in(random, 40))
    preset = "high";
  if (is_decoder(test))
    preset = "paper";
  set_text(test, "preset", campaign->preset ? campaign->preset : preset);
  if (strcmp(case_setting(test, "preset"), "high") != 0) {
    if (!small || !one_in(random, 4))
      set_number(test, "passes", random_between(random, 1, small ? 4 : 2));
    if (one_in(random, 40))
      set_text(test, "time-limit", "0.001");
  } else if (one_in(random, 4)) {
    set_text(test, "time-limit", "0.01");
  } else {
    set_number(test, "passes", small ? random_between(random, 3, 4) : 2);
  }
}

bool case_is_mapped(const Case *test) {
  return test->library || *case_setting(test, "lut");
}

static void draw_goal(Case *test, Random *random) {
  if (!strcmp(case_setting(test, "preset"), "paper") || model_gates(&test->model) > LARGE_GATES)
    return;
  if (one_in(random, 4))
    set_number(test, "lut", random_between(random, 2, 8));
  else if (one_in(random, 8))
    test->library = random_next(random);
  else if (!one_in(random, 6))
    return;
  test->again = case_is_mapped(test) && one_in(random, 3);
  if (one_in(random, 3))
    set_number(test, "max-delay", skewed(random, 1, 40));
  else
    set_text(test, "objective", case_is_mapped(test) && one_in(random, 2) ? "area" : "delay");
}

static void describe_loads(Scope *scope, Case *test) {
  TestLibrary library = library_make(scope, test->library);
  set_number(test, "output-load", library.output_load);
  set_number(test, "max-fanout", library.max_fanout);
  if (library.has_driver)
    set_text(test, "driving-cell", "c0");
}

static void draw_settings(Case *test, Random *random, const Campaign *campaign) {
  enum { MOST_REGIONS = 24 };
  uint32_t gates = model_gates(&test->model);
  draw_preset(test, random, campaign);
  draw_goal(test, random);
  if (one_in(random, 8) && test->model.sources <= MOST_EXHAUSTIVE_SOURCES)
    set_text(test, "verify", "true");
  if ((!one_in(random, 3) && !is_decoder(test)) || campaign->threaded)
    set_number(test, "region-size",
               1 + gates / skewed(random, 2, gates > FEW_GATES ? MOST_REGIONS / 3 : MOST_REGIONS));
  bool threaded = one_in(random, 10) || campaign->threaded;
  set_number(test, "threads", threaded ? random_between(random, 2, 5) : 1);
  const Kernels *kernels = simd_kernels((SimdTier)random_below(random, SIMD_TIER_COUNT));
  if (kernels)
    set_text(test, "simd", kernels->name);
  draw_limits(test, random);
}

static void draw_times(Case *test, Random *random) {
  if (*case_setting(test, "lut") && one_in(random, 2)) {
    test->times.tables = random_next(random);
    set_number(test, "wire-delay", tables_make(test->times.tables).wire);
  }
  if (!test->model.latches && !library_has_loads(test->library) &&
      one_in(random, case_is_mapped(test) ? 2 : 8))
    test->times.ports = random_next(random);
}

Case case_make(Scope *scope, const Campaign *campaign, uint64_t number) {
  Random random = {random_at(campaign->seed, number)};
  Case test = {.model = draw_model(scope, &random, campaign)};
  for (uint32_t i = random_below(&random, 4); i > 0; i--)
    mutate(&random, &test.model);
  if (one_in(&random, 4))
    test.model.latches =
        random_between(&random, 0, min_u32(test.model.sources, test.model.sinks.count));
  draw_settings(&test, &random, campaign);
  if (library_has_loads(test.library))
    describe_loads(scope, &test);
  test.repeat = one_in(&random, campaign->threaded ? 2 : 10) && !*case_setting(&test, "time-limit");
  // Large random logic can keep a SAT solver busy for minutes.
  if (one_in(&random, 8) && test.model.sources <= MOST_EXHAUSTIVE_SOURCES &&
      model_gates(&test.model) < LARGE_GATES)
    test.mutation = random_next(&random);
  draw_times(&test, &random);
  return test;
}
