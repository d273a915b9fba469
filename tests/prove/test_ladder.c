// Each rung of the proof ladder against exhaustive simulation.
#include "support/files.h"
#include "support/graphs.h"

#include <stdlib.h>

enum { AMPLE = 1000000 };
static const SatLimits AMPLE_SAT = {AMPLE, AMPLE};

static void assert_right(Scope *scope, const Aig *aig, Lit goal, Verdict verdict, const Vec *cube) {
  Exhaustive truth = exhaustive_of(scope, aig, 0);
  if (verdict == PROVED)
    assert_true(exhaustive_equal(truth, goal, truth, LIT_FALSE));
  if (verdict != REFUTED)
    return;
  uint64_t fillings = 0, failures = 0;
  for (size_t word = 0; word < truth.words; word++) {
    uint64_t within = UINT64_MAX;
    for (uint32_t i = 0; i < cube->count; i++)
      within &= exhaustive_word(truth, cube->at[i], word);
    fillings |= within;
    failures |= within & ~exhaustive_word(truth, goal, word);
  }
  assert_true(fillings && !failures);
  for (uint32_t i = 0; i < cube->count; i++)
    assert_in_range(lit_node(cube->at[i]), 1, aig->inputs);
}

// Mostly the miter of two nodes that look equal, which may or may not be so.
static Lit draw_goal(Random *random, Editor *editor) {
  Aig *aig = editor->aig;
  aig_draft_clear(aig);
  Lit a = random_literal(random, aig), b = a;
  for (int tries = 0; tries < 100; tries++) {
    b = random_literal(random, aig);
    if (a != b && signatures_equal(editor->signatures, a, b))
      break;
  }
  Lit goal = one_in(random, 4) ? aig_draft_and(aig, a, lit_not(b)) : aig_draft_xor(aig, a, b);
  signatures_extend(editor->signatures, aig->count);
  return goal;
}

static void prove_by_tables(Scope *scope, Random *random) {
  Editor *editor = random_editor(scope, random);
  const Aig *aig = editor->aig;
  NodeSet *inside = &editor->aig->visited;
  for (int trial = 0; trial < 12; trial++) {
    Lit goal = draw_goal(random, editor);
    bool whole = trial % 2;
    node_set_reset(inside, aig->capacity);
    for (Node node = aig->inputs + 1; node < aig->count; node++)
      if (whole || !one_in(random, 8))
        node_set_add(inside, node);
    Verdict verdict = tables_prove(editor->ladder->tables, aig, goal, (Cut){inside, 0});
    Exhaustive truth = exhaustive_of(scope, aig, 0);
    bool never = exhaustive_equal(truth, goal, truth, LIT_FALSE);
    assert_true(verdict == (never ? PROVED : UNDECIDED) || (verdict == UNDECIDED && !whole));
  }
}

static void tables_prove_all_that_their_cut_shows(Scope *scope) {
  for_each_seed(scope, 200, prove_by_tables);
}

static void prove_by_searching(Scope *scope, Random *random) {
  Editor *editor = random_editor(scope, random);
  Ladder *ladder = editor->ladder;
  for (int trial = 0; trial < 16; trial++) {
    Lit goal = draw_goal(random, editor);
    bool ample = trial % 2;
    JustifyLimits limits = {ample ? AMPLE : random_below(random, 4), AMPLE};
    Verdict verdict =
        justify(ladder->justifier, goal, limits, random_below(random, WORD_BITS), &ladder->cube);
    assert_true(verdict != UNDECIDED || !ample);
    assert_right(scope, editor->aig, goal, verdict, &ladder->cube);

    uint64_t work = 0;
    SatLimits tight = {1, one_in(random, 2) ? AMPLE : random_between(random, 1, 20)};
    verdict = cnf_prove(ladder->cnf, goal, ample ? AMPLE_SAT : tight, &ladder->cube, &work);
    assert_true(verdict != UNDECIDED || !ample);
    assert_right(scope, editor->aig, goal, verdict, &ladder->cube);
  }
}

static void searches_prove_or_give_cubes_that_refute(Scope *scope) {
  for_each_seed(scope, 200, prove_by_searching);
}

static void a_recycled_solver_stays_right(Scope *scope) {
  Random random = {1};
  Model model = generate_mixture(scope, &random, 8, 3000);
  Editor *editor = editor_of_model(scope, &random, &model, 0, false);
  Effort sat_alone = {.sat = AMPLE_SAT, .sat_income = UNLIMITED_INCOME};
  ladder_start(editor->ladder, &sat_alone, 1);
  for (int trial = 0; trial < 150; trial++) {
    Lit goal = draw_goal(&random, editor);
    Verdict verdict = ladder_prove(editor->ladder, goal, NULL);
    assert_int_not_equal(verdict, UNDECIDED);
    assert_right(scope, editor->aig, goal, verdict, &editor->ladder->cube);
  }
}

// Returns the work that the proof took, after a call that ran into its limit.
static uint64_t prove_products_equal(Scope *scope) {
  Model model = generate_products(scope, 5);
  Editor *editor = editor_of_model(scope, &(Random){1}, &model, 0, false);
  Aig *aig = editor->aig;
  Ladder *ladder = editor->ladder;
  Lit goal = aig_draft_xor(aig, aig->outputs.at[8], aig->outputs.at[9]);
  signatures_extend(editor->signatures, aig->count);
  assert_int_equal(justify(ladder->justifier, goal, (JustifyLimits){2, AMPLE}, 0, &ladder->cube),
                   UNDECIDED);
  assert_int_equal(justify(ladder->justifier, goal, (JustifyLimits){AMPLE, 9}, 0, &ladder->cube),
                   UNDECIDED);
  assert_int_equal(
      justify(ladder->justifier, goal, (JustifyLimits){AMPLE, AMPLE}, 0, &ladder->cube), PROVED);
  uint64_t work = 0;
  assert_int_equal(cnf_prove(ladder->cnf, goal, (SatLimits){2, AMPLE}, &ladder->cube, &work),
                   UNDECIDED);
  assert_int_equal(cnf_prove(ladder->cnf, lit_not(goal), AMPLE_SAT, &ladder->cube, &work), REFUTED);
  assert_int_equal(cnf_prove(ladder->cnf, goal, AMPLE_SAT, &ladder->cube, &work), PROVED);
  return work;
}

static void limits_hold_for_one_call_whatever_the_environment(Scope *scope) {
  uint64_t work = prove_products_equal(scope);
  setenv("CADICAL_PHASE", "0", true);
  setenv("CADICAL_REVERSE", "1", true);
  assert_int_equal(prove_products_equal(scope), work);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(tables_prove_all_that_their_cut_shows),
      SCOPED_TEST(searches_prove_or_give_cubes_that_refute),
      SCOPED_TEST(a_recycled_solver_stays_right),
      SCOPED_TEST(limits_hold_for_one_call_whatever_the_environment),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
