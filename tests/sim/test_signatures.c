// Incremental re-simulation against full simulation, and the TFO miter against truth tables.
#include "sim/check.h"
#include "sim/fanout_cone.h"
#include "support/files.h"
#include "support/graphs.h"

static bool holds_cube(const Signatures *signatures, const Vec *cube) {
  for (size_t word = 0; word < signatures->matrix.words; word++) {
    Word columns = ~(Word)0;
    for (uint32_t i = 0; i < cube->count; i++)
      columns &= signature_word(signatures, cube->at[i], word);
    if (columns)
      return true;
  }
  return false;
}

static void draw_cube(Random *random, const Aig *aig, bool full, Vec *cube) {
  vec_clear(cube);
  for (Node input = 1; input <= aig->inputs; input++)
    if (full || one_in(random, 2))
      vec_push(cube, lit_not_if(lit_of(input), one_in(random, 2)));
}

static void insert_and_replace(Scope *scope, Random *random) {
  Editor *editor = random_editor(scope, random);
  Vec cube = vec_new(scope);
  for (int step = 0; step < 60; step++) {
    if (one_in(random, 5)) {
      replace_at_random(random, editor);
    } else {
      draw_cube(random, editor->aig, false, &cube);
      signatures_insert(editor->signatures, &cube);
      assert_true(holds_cube(editor->signatures, &cube));
    }
    assert_true(signatures_check(editor->signatures));
  }
}

static void signatures_follow_insertions_and_replacements(Scope *scope) {
  for_each_seed(scope, 300, insert_and_replace);
}

static void old_words_give_way_and_stored_ones_stay(Scope *scope) {
  enum { INPUTS = 20, RECENT = 40 };
  Random random = {1};
  Model model = generate_mixture(scope, &random, INPUTS, 100);
  Editor *editor = editor_of_model(scope, &random, &model, 20, false);
  Signatures *signatures = editor->signatures;
  Word stored = signature_of(signatures, 1)[0];
  Vec recent[RECENT];
  for (int i = 0; i < RECENT; i++)
    recent[i] = vec_new(scope);
  for (int step = 0; step < 3000; step++) {
    draw_cube(&random, editor->aig, true, &recent[step % RECENT]);
    signatures_insert(signatures, &recent[step % RECENT]);
    assert_true(signatures_check(signatures));
    if (signatures->opened > signatures->room_words + 1)
      assert_true(holds_cube(signatures, &recent[(step + 1) % RECENT]));
  }
  assert_true(signatures->opened > 2 * signatures->room_words);
  assert_int_equal(signature_of(signatures, 1)[0], stored);
  signature_of(signatures, editor->aig->count - 1)[1] ^= 1;
  assert_false(signatures_check(signatures));
}

static void unused_columns_tell_nothing_apart(Scope *scope) {
  Model model = model_new(scope, 3);
  Signatures *signatures = editor_of_model(scope, &(Random){1}, &model, 0, false)->signatures;
  PatternSources sources = {.given = patterns_new(scope, model.sources, 1, 1)};
  signatures_start(signatures, &sources, (uint32_t[]){0, 1, 2});
  for (Node input = 1; input <= model.sources; input++)
    assert_int_not_equal(signature_constant(signatures, input), LIT_NONE);
}

// Outside the care set a flip may change the cone's inner nodes and nothing else. With no limits
// the exits are the outputs, so the care set is exact.
static void compare_care_sets(Scope *scope, Random *random) {
  Editor *editor = random_editor(scope, random);
  Aig *aig = editor->aig;
  replace_at_random(random, editor);
  FanoutCone cone = fanout_cone_new(scope);
  for (int trial = 0; trial < 8 && aig->gates; trial++) {
    Node root = random_gate(random, aig);
    uint32_t levels = trial ? random_between(random, 1, 6) : UINT32_MAX;
    aig_draft_clear(aig);
    fanout_cone_collect(&cone, aig, root, levels, trial ? random_between(random, 2, 30) : 1000);
    Lit care = fanout_cone_draft_miter(&cone, aig);
    Exhaustive truth = exhaustive_of(scope, aig, 0), flipped = exhaustive_of(scope, aig, root);
    for (size_t word = 0; word < truth.words; word++) {
      uint64_t seen = 0;
      for (Node node = aig->first_gate; node < aig->count; node++)
        if (trial ? aig_is_output(aig, node) || !node_set_has(&cone.nodes, node) ||
                        cone.exits.at[node_set_position(&cone.nodes, node)]
                  : aig_is_output(aig, node))
          seen |= exhaustive_word(truth, lit_of(node), word) ^
                  exhaustive_word(flipped, lit_of(node), word);
      assert_int_equal(exhaustive_word(truth, care, word), seen);
    }
  }
}

static void the_miter_observes_every_way_out(Scope *scope) {
  for_each_seed(scope, 400, compare_care_sets);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(signatures_follow_insertions_and_replacements),
      SCOPED_TEST(old_words_give_way_and_stored_ones_stay),
      SCOPED_TEST(unused_columns_tell_nothing_apart),
      SCOPED_TEST(the_miter_observes_every_way_out),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
