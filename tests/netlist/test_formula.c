// Truth tables, their covers and their formulas, against evaluation one minterm at a time.
#include "base/random.h"
#include "netlist/cubes.h"
#include "netlist/formula.h"
#include "netlist/function.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static Truth random_truth(Random *random, uint32_t variables) {
  Truth truth;
  uint32_t sparseness = random_below(random, 4);
  for (size_t word = 0; word < TRUTH_WORDS; word++) {
    truth.words[word] = random_next(random);
    for (uint32_t i = 0; i < sparseness; i++)
      truth.words[word] &= random_next(random);
  }
  for (uint32_t variable = variables; variable < TRUTH_VARIABLES; variable++)
    truth = truth_cofactor(truth, variable, false);
  return truth;
}

static Truth evaluate(Formula formula) {
  static Truth values[FORMULA_FIRST_GATE + FORMULA_MOST_GATES];
  for (uint32_t i = 0; i < TRUTH_VARIABLES; i++)
    values[1 + i] = truth_variable(i);
  for (size_t i = 0; i < formula.gates; i++) {
    Lit a = formula.fanins[2 * i], b = formula.fanins[2 * i + 1];
    values[FORMULA_FIRST_GATE + i] = truth_and(truth_not_if(values[lit_node(a)], lit_negated(a)),
                                               truth_not_if(values[lit_node(b)], lit_negated(b)));
  }
  return truth_not_if(values[lit_node(formula.output)], lit_negated(formula.output));
}

static void swaps_move_every_bit(void **state) {
  (void)state;
  enum { VARIABLES = 10, WORDS = 16 };
  Random random = {1};
  Word table[WORDS], swapped[WORDS];
  for (uint32_t high = 0; high < VARIABLES; high++)
    for (uint32_t low = 0; low <= high; low++) {
      for (size_t word = 0; word < WORDS; word++)
        table[word] = swapped[word] = random_next(&random);
      table_swap(swapped, WORDS, low, high);
      for (uint32_t m = 0; m < 1 << VARIABLES; m++) {
        uint32_t differ = (m >> low ^ m >> high) & 1;
        assert_int_equal(table_bit(swapped, m),
                         table_bit(table, m ^ differ << low ^ differ << high));
      }
    }
}

static void covers_lie_between_their_sets(void **state) {
  (void)state;
  Random random = {2};
  for (uint32_t trial = 0; trial < 500; trial++) {
    uint32_t variables = trial % (TRUTH_VARIABLES + 1);
    Truth on = random_truth(&random, variables);
    Truth off = truth_minus(random_truth(&random, variables), on);
    Cubes cubes;
    bool negated = cubes_cover_shorter(&cubes, on, off, variables);
    Truth sum = truth_constant(false);
    for (uint32_t i = 0; i < cubes.count; i++) {
      Truth product = truth_constant(true);
      for (uint32_t literal = 0; literal < 2 * TRUTH_VARIABLES; literal++)
        if (cubes.cubes[i] >> literal & 1)
          product = truth_and(product, truth_not_if(truth_variable(literal / 2), literal % 2));
      sum = truth_or(sum, product);
    }
    assert_true(truth_equal(sum, cubes.truth));
    assert_true(truth_is_false(truth_minus(negated ? off : on, sum)));
    assert_true(truth_is_false(truth_and(negated ? on : off, sum)));
  }
}

static void formulas_have_their_tables(void **state) {
  (void)state;
  Scope *scope = scope_new();
  Formulas *formulas = formulas_new(scope);
  Random random = {3};
  for (uint32_t trial = 0; trial < 3000; trial++) {
    Truth truth = random_truth(&random, trial % (TRUTH_VARIABLES + 1));
    assert_true(truth_equal(evaluate(formula_of(formulas, truth)), truth));
  }
  Truth x[TRUTH_VARIABLES];
  for (uint32_t i = 0; i < TRUTH_VARIABLES; i++)
    x[i] = truth_variable(i);
  Truth read_once = truth_and(truth_or(x[0], x[7]), truth_or(truth_xor(x[1], x[3]), x[5]));
  assert_int_equal(formula_of(formulas, read_once).gates, 6);
  Truth tree = truth_mux(x[2], truth_mux(x[4], x[0], x[1]), truth_mux(x[4], x[3], x[5]));
  assert_int_equal(formula_of(formulas, tree).gates, 9);
  assert_int_equal(
      formula_of(formulas, truth_mux(x[0], truth_or(x[1], x[2]), truth_and(x[1], x[2]))).gates, 4);
  scope_release(scope);
}

static bool value_at(const LocalFunction *function, uint32_t nodes) {
  uint32_t minterm = 0;
  for (uint32_t i = 0; i < function->count; i++)
    minterm |= ((nodes >> lit_node(function->inputs[i]) ^ function->inputs[i]) & 1) << i;
  return table_bit(function->truth.words, minterm);
}

static void simplifying_keeps_the_function(void **state) {
  (void)state;
  enum { NODES = 7 };
  Random random = {4};
  for (uint32_t trial = 0; trial < 1000; trial++) {
    LocalFunction function = {.count = trial % (TRUTH_VARIABLES + 1)};
    function.truth = random_truth(&random, function.count);
    for (uint32_t i = 0; i < function.count; i++)
      function.inputs[i] = random_below(&random, 2 * NODES);
    LocalFunction simple = function;
    function_simplify(&simple);
    for (uint32_t nodes = 0; nodes < 1 << NODES; nodes += 2)
      assert_int_equal(value_at(&simple, nodes), value_at(&function, nodes));
    for (uint32_t i = 0; i < TRUTH_VARIABLES; i++)
      assert_int_equal(truth_depends(simple.truth, i), i < simple.count);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(swaps_move_every_bit),
                                     cmocka_unit_test(covers_lie_between_their_sets),
                                     cmocka_unit_test(formulas_have_their_tables),
                                     cmocka_unit_test(simplifying_keeps_the_function)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
