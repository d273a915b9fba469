// The contests of the `high` preset, for whole functions and for cones.
#include "flow/optimize.h"
#include "support/files.h"
#include "support/graphs.h"
#include "support/runs.h"

static Model optimized(Scope *scope, Run *run, const Model *model) {
  Model result = model_of_circuit(
      scope, optimize_circuit(scope, run, circuit_of_model(scope, model), NULL, NULL));
  assert_true(models_agree(scope, model, &result));
  assert_in_range(model_gates(&result), 0, model_gates(model));
  return result;
}

// The majority of the first nine sources as a decision diagram, and the AND of all the others.
static Model majority(Scope *scope, uint32_t sources) {
  enum { VOTERS = 9, ENOUGH = 5 };
  Model model = model_new(scope, sources);
  uint32_t at_least[ENOUGH + 1] = {1}, all = 1;
  for (uint32_t source = 1; source <= VOTERS; source++)
    for (uint32_t count = ENOUGH; count; count--) {
      uint32_t more = model_and(&model, at_least[count - 1], 2 * source);
      at_least[count] = model_and(&model, more ^ 1, at_least[count] ^ 1) ^ 1;
    }
  for (uint32_t source = VOTERS + 1; source <= sources; source++)
    all = model_and(&model, all, 2 * source);
  vec_push(&model.sinks, at_least[ENOUGH]);
  vec_push(&model.sinks, all);
  return model;
}

// The diagram takes 40 gates, and no local change saves one.
static void a_hidden_structure_is_found(Scope *scope) {
  for (uint32_t sources = 10; sources <= 18; sources += 8) {
    Model model = majority(scope, sources);
    // A cone, unlike the whole function, gets more depth only after a stall.
    Run *run = run_for(scope, FOR_OPTIMIZE, "preset high passes %d", sources > 16 ? 28 : 8);
    Model result = optimized(scope, run, &model);
    assert_in_range(model_gates(&result) - (sources - 10), 0, 35);
  }
}

static void search_at_random(Scope *scope, Random *random, uint32_t sources) {
  static const char SETTINGS[] = "preset high passes 12 preserve-depth 1 threads %d simd %s";
  Model model = generate_mixture(scope, random, sources, 60);
  Run *run = run_for(scope, FOR_OPTIMIZE, SETTINGS, 1, "scalar");
  Model one = optimized(scope, run, &model);
  assert_true(run->stats.phases[PHASE_ANNEAL].replacements > 0);
  assert_in_range(model_depth(scope, &one), 0, model_depth(scope, &model));
  Model many = optimized(scope, run_for(scope, FOR_OPTIMIZE, SETTINGS, 3, "auto"), &model);
  assert_true(models_identical(&one, &many));
  run = run_for(scope, FOR_OPTIMIZE, SETTINGS, 2, "auto");
  cancel_after(scope, run, random_below(random, 1000));
  optimized(scope, run, &model);
}

static void threads_and_tiers_give_the_same_winner(Scope *scope) {
  search_at_random(scope, &(Random){1}, 12);
  search_at_random(scope, &(Random){2}, 18);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(a_hidden_structure_is_found),
      SCOPED_TEST(threads_and_tiers_give_the_same_winner),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
