// Cutting the depth of AND gates, and not adding any that saves nothing.
#include "flow/optimize.h"
#include "support/files.h"
#include "support/graphs.h"
#include "support/runs.h"

static Model optimized(Scope *scope, Run *run, const Model *model) {
  Model result = model_of_circuit(
      scope, optimize_circuit(scope, run, circuit_of_model(scope, model), NULL, NULL));
  assert_true(models_agree(scope, model, &result));
  int64_t removed = 0;
  for (Phase phase = 0; phase < PHASE_COUNT; phase++)
    removed += run->stats.phases[phase].removed;
  assert_int_equal(removed, (int64_t)model_gates(model) - model_gates(&result));
  return result;
}

// x1 & (x2 | x3 & (x4 | ...)), as in a comparator: no circuit is smaller, and none deeper.
static Model carry_chain(Scope *scope, uint32_t sources) {
  Model model = model_new(scope, sources);
  uint32_t carry = 2;
  for (uint32_t source = 2; source <= sources; source++)
    carry = model_and(&model, carry, 2 * source) ^ 1;
  vec_push(&model.sinks, carry);
  return model;
}

static void a_chain_becomes_a_tree(Scope *scope) {
  static const struct {
    const char *settings;
    uint32_t depth;
  } cases[] = {
      {"preset fast", 6}, {"preset default", 5}, {"preset high passes 3", 5}, {"region-size 2", 9}};
  Model chain = carry_chain(scope, 16);
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Model tree = optimized(
        scope, run_for(scope, FOR_OPTIMIZE, "objective delay %s", cases[i].settings), &chain);
    assert_in_range(model_depth(scope, &tree), 4, cases[i].depth);
  }
}

static void a_looser_bound_takes_fewer_gates(Scope *scope) {
  Model chain = carry_chain(scope, 16);
  uint32_t last = UINT32_MAX;
  for (uint32_t bound = 6; bound <= 18; bound += 6) {
    Model result = optimized(scope, run_for(scope, FOR_OPTIMIZE, "max-delay %u", bound), &chain);
    assert_in_range(model_depth(scope, &result), 0, bound);
    assert_in_range(model_gates(&result), model_gates(&chain), last - 1);
    last = model_gates(&result);
  }
  assert_int_equal(last, model_gates(&chain));
}

static void cut_at_random(Scope *scope, Random *random) {
  static const char SETTINGS[] = "objective delay preset %s region-size %u threads %d simd %s";
  Model model = generate_mixture(scope, random, 12, 300);
  const char *preset = one_in(random, 2) ? "fast" : "default";
  uint32_t size = random_between(random, 5, 100);
  Model one =
      optimized(scope, run_for(scope, FOR_OPTIMIZE, SETTINGS, preset, size, 1, "scalar"), &model);
  Model many =
      optimized(scope, run_for(scope, FOR_OPTIMIZE, SETTINGS, preset, size, 3, "auto"), &model);
  assert_true(models_identical(&one, &many));
  assert_true(model_depth(scope, &one) < model_depth(scope, &model));

  Run *run = run_for(scope, FOR_OPTIMIZE, SETTINGS, preset, size, 2, "auto");
  cancel_after(scope, run, random_below(random, 300));
  Model stopped = optimized(scope, run, &model);
  assert_in_range(model_depth(scope, &stopped), 0, model_depth(scope, &model));
}

static void regions_threads_and_stops_keep_the_function(Scope *scope) {
  for_each_seed(scope, 4, cut_at_random);
}

// Every minterm of two groups of signals is the AND of one from each.
static Model decoder(Scope *scope) {
  enum { SOURCES = 8 };
  Model model = model_new(scope, SOURCES);
  Vec terms = vec_new(scope);
  for (uint32_t literal = 2; literal < 2 * SOURCES + 2; literal++)
    vec_push(&terms, literal);
  uint32_t first = 0;
  for (uint32_t groups = SOURCES, size = 2; groups > 1; groups /= 2, size *= size)
    for (uint32_t pair = 0; pair < groups / 2; pair++, first += 2 * size)
      for (uint32_t i = 0; i < size * size; i++)
        vec_push(&terms,
                 model_and(&model, terms.at[first + i / size], terms.at[first + size + i % size]));
  vec_append(&model.sinks, terms.at + first, terms.count - first);
  return model;
}

static void no_preset_deepens_a_decoder(Scope *scope) {
  static const char *const settings[] = {"paper", "fast", "default", "high passes 4"};
  Model model = decoder(scope);
  for (size_t i = 0; i < COUNT_OF(settings); i++) {
    Model result = optimized(scope, run_for(scope, FOR_OPTIMIZE, "preset %s", settings[i]), &model);
    assert_int_equal(model_gates(&result), model_gates(&model));
    assert_int_equal(model_depth(scope, &result), 3);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(a_chain_becomes_a_tree),
      SCOPED_TEST(a_looser_bound_takes_fewer_gates),
      SCOPED_TEST(regions_threads_and_stops_keep_the_function),
      SCOPED_TEST(no_preset_deepens_a_decoder),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
