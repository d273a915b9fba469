// Each pass on one graph, with efforts that no preset has, so that every rung does the deciding.
#include "aig/check.h"
#include "opt/reassociate.h"
#include "opt/resub.h"
#include "opt/rewrite.h"
#include "opt/sweep/edit.h"
#include "patgen/stuck_at.h"
#include "sim/check.h"
#include "support/files.h"
#include "support/graphs.h"

static const Effort AMPLE = {.justify = {10, 1000},
                             .sat = {1000000, 1000000},
                             .justify_income = UNLIMITED_INCOME,
                             .sat_income = UNLIMITED_INCOME};

static void begin(Editor *editor, Random *random, Walk walk) {
  Effort effort = AMPLE;
  if (one_in(random, 2))
    effort.justify = (JustifyLimits){0, 0};
  if (one_in(random, 4))
    effort.sat.conflicts = (int)random_below(random, 3);
  if (one_in(random, 4))
    effort.sat.variables = random_between(random, 1, 30);
  editor_begin_pass(editor, editor->stats, walk, &effort);
}

static void resubstitute(Scope *scope, Random *random, Editor *editor, int least_gain) {
  ResubOptions options = {.breadth = 4, .odc_nodes = 30, .trials = 20, .refine = true};
  options.window.leaves = random_between(random, 2, 10);
  options.window.divisors = random_between(random, 2, 80);
  options.new_gates = random_below(random, 8);
  options.odc_levels = random_below(random, 6);
  options.least_gain = least_gain;
  options.wander = one_in(random, 2);
  options.broad_one_in = one_in(random, 2) ? 0 : 10;
  options.add_wires = least_gain < 0 && one_in(random, 2);
  options.reuse_mffc = one_in(random, 2);
  resub_pass(resub_new(scope, editor), &options);
  assert_true(signatures_check(editor->signatures));
}

static void run_a_pass(Scope *scope, Random *random, Editor *editor, int least_gain) {
  uint32_t kind = random_below(random, 8);
  if (kind == 7) { // on the graph as the last pass left it
    editor_begin_pass(editor, editor->stats, (Walk){.any_order = true}, NULL);
    reassociate_pass(reassociator_new(scope, editor));
    return;
  }
  begin(editor, random, (Walk){.is_final = kind >= 2 && one_in(random, 3)});
  switch (kind) {
  case 0:
    stuck_at_check(editor->ladder, editor->control, editor->stats);
    break;
  case 1:
    sweep_pass(editor, &editor->ladder->effort, random_between(random, 1, 3));
    break;
  case 2:
    rewrite_pass(rewriter_new(scope, editor),
                 &(RewriteOptions){.least_gain = least_gain, .wander = one_in(random, 2)});
    break;
  case 3:
    reassociate_pass(reassociator_new(scope, editor));
    break;
  default:
    resubstitute(scope, random, editor, least_gain);
  }
}

static void run_passes(Scope *scope, Random *random) {
  Editor *editor = random_editor(scope, random);
  Aig *aig = editor->aig;
  Exhaustive wanted = exhaustive_of(scope, aig, 0);
  Vec outputs = vec_new(scope);
  vec_append(&outputs, aig->outputs.at, aig->outputs.count);
  for (int pass = 0; pass < 3; pass++) {
    uint32_t gates = aig->gates;
    int least_gain = (int)random_below(random, 3) - 1;
    run_a_pass(scope, random, editor, least_gain);
    assert_null(aig_check(aig));
    assert_true(aig->gates <= gates || least_gain < 0);
    aig_compact(aig, &editor->spare);
    Exhaustive truth = exhaustive_of(scope, aig, 0);
    for (uint32_t i = 0; i < outputs.count; i++) {
      assert_true(exhaustive_equal(truth, aig->outputs.at[i], wanted, outputs.at[i]));
      assert_in_range(aig_lit_level(aig, aig->outputs.at[i]), 0, aig->deadlines.at[i]);
    }
  }
}

static void passes_keep_functions_deadlines_and_size(Scope *scope) {
  for_each_seed(scope, 1500, run_passes);
}

static void sweep_fully(Scope *scope, Random *random) {
  Model model = generate_mixture(scope, random, 12, 150);
  Editor *editor = editor_of_model(scope, random, &model, 0, false);
  Aig *aig = editor->aig;
  editor_begin_pass(editor, editor->stats, (Walk){0}, &AMPLE);
  sweep_pass(editor, &AMPLE, UINT32_MAX);
  aig_compact(aig, &editor->spare);
  Exhaustive truth = exhaustive_of(scope, aig, 0);
  for (Node gate = aig->first_gate; gate < aig->count; gate++)
    for (Lit other = 0; other < lit_of(gate); other++)
      assert_false(exhaustive_equal(truth, lit_of(gate), truth, other));
}

static void a_full_sweep_leaves_no_two_nodes_equal(Scope *scope) {
  for_each_seed(scope, 100, sweep_fully);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(passes_keep_functions_deadlines_and_size),
      SCOPED_TEST(a_full_sweep_leaves_no_two_nodes_equal),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
