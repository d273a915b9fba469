// Equivalence checking against exhaustive simulation.
#include "run/report.h"

#include "flow/optimize.h"
#include "support/files.h"
#include "support/graphs.h"
#include "support/runs.h"
#include "verify/equivalence.h"

static Model miter_of(Scope *scope, const Model *a, const Model *b) {
  Model miter = model_new(scope, a->sources);
  vec_append(&miter.fanins, a->fanins.at, a->fanins.count);
  uint32_t *map = NEW_ARRAY(scope, uint32_t, model_nodes(b));
  for (uint32_t node = 0; node < model_nodes(b); node++)
    map[node] = node <= b->sources ? 2 * node
                                   : model_and(&miter, model_map(map, model_fanins(b, node)[0]),
                                               model_map(map, model_fanins(b, node)[1]));
  for (uint32_t i = 0; i < a->sinks.count; i++) {
    vec_push(&miter.sinks, a->sinks.at[i]);
    vec_push(&miter.sinks, model_map(map, b->sinks.at[i]));
  }
  return miter;
}

static Equivalence check(Scope *scope, Run *run, const Model *miter) {
  return check_equivalence(scope, run, circuit_of_model(scope, miter), NULL, NULL, false);
}

static void assert_replays(Scope *scope, const Model *miter, Equivalence result) {
  assert_int_equal(result.verdict, NOT_EQUIVALENT);
  uint32_t *values = NEW_ZEROED(scope, uint32_t, model_nodes(miter));
  for (uint32_t node = 1; node < model_nodes(miter); node++)
    values[node] = node <= miter->sources ? result.assignment[node - 1]
                                          : model_map(values, model_fanins(miter, node)[0]) &
                                                model_map(values, model_fanins(miter, node)[1]);
  const uint32_t *pair = &miter->sinks.at[2 * (size_t)result.pair];
  assert_int_not_equal(model_map(values, pair[0]), model_map(values, pair[1]));
}

// A third stay as they are, a third are mutated, and a third differ under one assignment alone.
static void judge_a_pair(Scope *scope, Random *random) {
  Model a = generate_mixture(scope, random, 14, 120);
  Run *run = run_for(scope, FOR_OPTIMIZE, "passes 1");
  Model b = model_of_circuit(scope,
                             optimize_circuit(scope, run, circuit_of_model(scope, &a), NULL, NULL));
  uint32_t kind = random_below(random, 3);
  if (kind == 1)
    mutate(random, &b);
  if (kind == 2) {
    uint32_t rare = LIT_TRUE, *sink = &b.sinks.at[random_below(random, b.sinks.count)];
    for (uint32_t source = 1; source <= b.sources; source++)
      rare = model_and(&b, rare, 2 * source + random_below(random, 2));
    *sink = model_and(&b, *sink, rare ^ 1);
  }
  Model miter = miter_of(scope, &a, &b);
  Equivalence result = check(scope, run_for(scope, FOR_VERIFY, ""), &miter);
  if (models_agree(scope, &a, &b))
    assert_int_equal(result.verdict, EQUIVALENT);
  else
    assert_replays(scope, &miter, result);
}

static void verdicts_are_right_and_differences_replay(Scope *scope) {
  for_each_seed(scope, 200, judge_a_pair);
}

static void a_limit_gives_undecided(Scope *scope) {
  Model miter = generate_products(scope, 7);
  static const char *const limits[] = {"conflict-limit 0", "conflict-limit 5"};
  for (size_t i = 0; i < COUNT_OF(limits); i++) {
    Equivalence result = check(scope, run_for(scope, FOR_VERIFY, limits[i]), &miter);
    assert_int_equal(result.verdict, EQUIVALENCE_UNDECIDED);
    assert_true(result.undecided > 0 && result.pair > 0);
  }
  for (uint32_t polls = 0; polls < 100; polls += 9) {
    Run *run = run_for(scope, FOR_VERIFY, "");
    cancel_after(scope, run, polls);
    assert_int_equal(check(scope, run, &miter).verdict, EQUIVALENCE_UNDECIDED);
  }
  assert_int_equal(check(scope, run_for(scope, FOR_VERIFY, ""), &miter).verdict, EQUIVALENT);
}

static void a_later_stop_leaves_no_more_open(Scope *scope) {
  Model miter = generate_products(scope, 6);
  uint32_t open = miter.sinks.count / 2, falls = 0;
  for (uint32_t polls = 0; open; polls += 1 + polls / 4) {
    Run *run = run_for(scope, FOR_VERIFY, "");
    cancel_after(scope, run, polls);
    uint32_t now = check(scope, run, &miter).undecided;
    assert_true(now <= open);
    falls += now < open;
    open = now;
  }
  assert_true(falls > 2);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(verdicts_are_right_and_differences_replay),
      SCOPED_TEST(a_limit_gives_undecided),
      SCOPED_TEST(a_later_stop_leaves_no_more_open),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
