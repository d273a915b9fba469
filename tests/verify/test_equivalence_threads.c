// The sweep decides the same pairs in the same way on any number of threads.
#include "support/files.h"
#include "support/graphs.h"
#include "support/runs.h"
#include "verify/equivalence.h"

static void threads_give_the_same_classes_and_counts(Scope *scope) {
  Model model = generate_mixture(scope, &(Random){1}, 24, 4000);
  Circuit *miter = circuit_of_model(scope, &model);
  vec_clear(&miter->outputs); // With no pair to differ, the sweep runs to its end.
  Run *alone = run_for(scope, FOR_VERIFY, "threads 1");
  const Lit *first = check_equivalence(scope, alone, miter, NULL, NULL, true).classes;
  assert_true(alone->stats.counterexamples > 0 && alone->stats.rungs[RUNG_JUSTIFY].proved > 0);
  for (int threads = 2; threads <= 5; threads += 3) {
    Run *run = run_for(scope, FOR_VERIFY, "threads %d", threads);
    const Lit *classes = check_equivalence(scope, run, miter, NULL, NULL, true).classes;
    assert_int_equal(run->threads, threads);
    assert_memory_equal(classes, first, miter->count * sizeof *first);
    assert_int_equal(run->stats.counterexamples, alone->stats.counterexamples);
    for (Rung rung = 0; rung < RUNG_COUNT; rung++)
      assert_int_equal(run->stats.rungs[rung].calls, alone->stats.rungs[rung].calls);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(threads_give_the_same_classes_and_counts),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
