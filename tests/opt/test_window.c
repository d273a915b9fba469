// Windows, and the filter that spares some roots theirs.
#include "opt/window.h"
#include "sim/repeats.h"
#include "support/files.h"
#include "support/graphs.h"

static const WindowLimits WIDE = {6, 10000};

// The divisors are all the gates that the cut determines without the root, and no others.
static void check_window(Window *window, Editor *editor, Node root) {
  const Aig *aig = editor->aig;
  const NodeSet *nodes = &window->nodes;
  window_cut(window, aig, root, WIDE);
  uint32_t first_found = nodes->nodes.count;
  mffc_detach(&editor->mffc, root, nodes->nodes.at, window->leaves);
  window_collect_divisors(window, &editor->mffc, WIDE);
  mffc_attach(&editor->mffc);
  for (Node gate = aig->inputs + 1; gate < aig->count; gate++) {
    bool is_member = node_set_has(nodes, gate);
    if (is_member && node_set_position(nodes, gate) < first_found)
      continue;
    bool belongs = !aig_is_dead(aig, gate) && !aig_is_hidden(aig, gate) &&
                   aig->level[gate] <= aig_deadline(aig, root);
    for (int side = 0; side < 2; side++)
      belongs &= node_set_has(nodes, aig_fanin_node(aig, gate, side)) &&
                 aig_fanin_node(aig, gate, side) != root;
    assert_int_equal(is_member, belongs);
  }
}

static void check_while_editing(Scope *scope, Random *random) {
  Editor *editor = random_editor(scope, random);
  Window window = window_new(scope, editor->aig);
  gate_index_build(&window.index);
  for (int step = 0; step < 12 && editor->aig->gates; step++) {
    check_window(&window, editor, random_gate(random, editor->aig));
    replace_at_random(random, editor);
    gate_index_follow(&window.index);
  }
}

static void windows_are_complete_while_the_graph_changes(Scope *scope) {
  for_each_seed(scope, 150, check_while_editing);
}

static void gates_between_hubs_are_found(Scope *scope) {
  enum { SIDE = MOST_FILED + 2 };
  Editor *editor = random_editor(scope, &(Random){1});
  Aig *aig = editor->aig;
  aig_reset(aig, 2 * (size_t)SIDE * SIDE);
  for (int i = 0; i < 2 * SIDE; i++)
    aig_add_input(aig, 0, false);
  for (Node row = 1; row <= SIDE; row++)
    for (Node column = SIDE + 1; column <= 2 * SIDE; column++)
      aig_add_output(aig, aig_and(aig, lit_of(row), lit_of(column)), NO_DEADLINE);
  Lit root = aig_and(aig, aig_and(aig, lit_of(1), lit_of(SIDE + 1)),
                     aig_and(aig, lit_of(2), lit_of(SIDE + 2)));
  aig_add_output(aig, root, NO_DEADLINE);
  aig_finish(aig);
  Window window = window_new(scope, aig);
  gate_index_build(&window.index);
  check_window(&window, editor, lit_node(root));
  assert_true(window.lacks_list);
  assert_int_equal(window.divisors.count, 8);
}

static void equal_signatures_are_repeats_and_few_others(Scope *scope) {
  Random random = {1};
  Model model = generate_mixture(scope, &random, 10, 600);
  const Editor *editor = editor_of_model(scope, &random, &model, 0, false);
  signatures_simulate(editor->signatures);
  Repeats repeats = repeats_new(scope);
  repeats_find(&repeats, editor->signatures);
  uint32_t alone = 0, by_chance = 0, count = editor->aig->count;
  for (Node node = 0; node < count; node++) {
    bool repeated = false;
    for (Lit other = 0; other < lit_of(count); other++)
      repeated |=
          lit_node(other) != node && signatures_equal(editor->signatures, lit_of(node), other);
    assert_true(!repeated || repeats_has(&repeats, node));
    alone += !repeated;
    by_chance += !repeated && repeats_has(&repeats, node);
  }
  assert_in_range(alone, 20, count - 2);
  assert_true(by_chance <= alone / 6);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(windows_are_complete_while_the_graph_changes),
      SCOPED_TEST(gates_between_hubs_are_found),
      SCOPED_TEST(equal_signatures_are_repeats_and_few_others),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
