// What every preset promises of a whole run.
#include "run/report.h"

#include "flow/optimize.h"
#include "support/files.h"
#include "support/graphs.h"
#include "support/runs.h"
#include "support/ticks.h"

static const char *const PRESETS[] = {"paper", "fast", "default", "high"};

static Model optimized(Scope *scope, Run *run, const Model *model) {
  Model result = model_of_circuit(
      scope, optimize_circuit(scope, run, circuit_of_model(scope, model), NULL, NULL));
  assert_true(models_agree(scope, model, &result));
  assert_in_range(model_gates(&result), 0, model_gates(model));
  if (run->settings.preserve_depth)
    assert_in_range(model_depth(scope, &result), 0, model_depth(scope, model));
  return result;
}

static void threads_and_tiers_give_the_same_netlist(Scope *scope) {
  static const char SETTINGS[] = "preset %s passes 2 region-size 100 threads %d simd %s";
  Model model = generate_mixture(scope, &(Random){1}, 14, 800);
  for (size_t i = 0; i < COUNT_OF(PRESETS); i++) {
    Model first =
        optimized(scope, run_for(scope, FOR_OPTIMIZE, SETTINGS, PRESETS[i], 1, "scalar"), &model);
    assert_true(model_gates(&first) < model_gates(&model));
    for (int tier = 0; tier < SIMD_TIER_COUNT; tier++) {
      const Kernels *kernels = simd_kernels((SimdTier)tier);
      if (!kernels)
        continue;
      Run *run = run_for(scope, FOR_OPTIMIZE, SETTINGS, PRESETS[i], 2 + tier, kernels->name);
      Model other = optimized(scope, run, &model);
      assert_true(run->threads > 1 && models_identical(&first, &other));
    }
  }
}

static void a_cancelled_run_gives_a_valid_netlist(Scope *scope) {
  Model model = generate_mixture(scope, &(Random){2}, 12, 500);
  for (size_t i = 0; i < COUNT_OF(PRESETS); i++) {
    uint32_t cancelled = 0;
    for (uint32_t polls = 0; polls < 400; polls += 1 + polls / 2) {
      Run *run = run_for(scope, FOR_OPTIMIZE, "preset %s passes 3 region-size 200 threads %u",
                         PRESETS[i], 1 + polls % 2);
      cancel_after(scope, run, polls);
      optimized(scope, run, &model);
      cancelled += run->control->stop == STOP_CANCELLED;
    }
    assert_true(cancelled > 1);
  }
}

static void the_time_limit_gives_a_valid_netlist(Scope *scope) {
  Model model = generate_mixture(scope, &(Random){3}, 12, 40000);
  ticks_replace_clock(scope, 50000);
  for (size_t i = 0; i < COUNT_OF(PRESETS); i++) {
    Run *run = run_for(scope, FOR_OPTIMIZE, "preset %s threads 2 time-limit 0.002", PRESETS[i]);
    optimized(scope, run, &model);
    assert_int_equal(run->control->stop, STOP_TIME_LIMIT);
  }
}

static void optimize_again_and_again(Scope *scope, Random *random) {
  Model model = generate_mixture(scope, random, 12, 300);
  for (int time = 0; time < 4; time++)
    model = optimized(scope, run_for(scope, FOR_OPTIMIZE, "preserve-depth %d", time / 2), &model);
}

static void default_never_grows_its_own_output(Scope *scope) {
  for_each_seed(scope, 5, optimize_again_and_again);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(threads_and_tiers_give_the_same_netlist),
      SCOPED_TEST(a_cancelled_run_gives_a_valid_netlist),
      SCOPED_TEST(the_time_limit_gives_a_valid_netlist),
      SCOPED_TEST(default_never_grows_its_own_output),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
