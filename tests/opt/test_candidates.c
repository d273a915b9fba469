// Where candidates come from: cuts with their tables, and the dependency search.
#include "opt/cuts.h"
#include "opt/dependency.h"
#include "support/files.h"
#include "support/graphs.h"

static uint64_t cut_word(Exhaustive truth, const SmallCut *cut, size_t word) {
  uint64_t value = 0;
  for (unsigned row = 0; row < 1U << CUT_LEAVES; row++) {
    uint64_t term = cut->table >> row & 1 ? UINT64_MAX : 0;
    for (unsigned i = 0; i < cut->size; i++)
      term &= exhaustive_word(truth, lit_not_if(lit_of(cut->leaves[i]), !(row >> i & 1)), word);
    value |= term;
  }
  return value;
}

static void compare_cuts(Scope *scope, Random *random) {
  const Editor *editor = random_editor(scope, random);
  const Aig *aig = editor->aig;
  Exhaustive truth = exhaustive_of(scope, aig, 0);
  Cuts cuts = cuts_new(scope, aig, editor->signatures->kernels);
  cuts_reset(&cuts);
  for (Node gate = aig->count; gate-- > aig->first_gate;) {
    CutList list = cuts_of(&cuts, gate);
    assert_in_range(list.count, 2, SIMD_MAX_CUTS);
    for (uint32_t i = 0; i < list.count; i++) {
      SmallCut cut = cut_at(list, i);
      for (size_t word = 0; word < truth.words; word++)
        assert_true(cut_word(truth, &cut, word) == exhaustive_word(truth, lit_of(gate), word));
    }
  }
}

static void cuts_have_their_gates_tables(Scope *scope) {
  for_each_seed(scope, 60, compare_cuts);
}

// Searches over exhaustive tables with the inputs as divisors, and judges every candidate. Returns
// the cheapest one's cost, or UINT32_MAX. The care set may rely on any node.
static uint32_t search(Scope *scope, Editor *editor, Lit target, Lit care, uint32_t most_gates) {
  Aig *aig = editor->aig;
  Exhaustive before = exhaustive_of(scope, aig, 0);
  Matrix matrix = {.words = max_u32((uint32_t)before.words, SIMD_BLOCK_WORDS)};
  matrix.rows = NEW_ARRAY(scope, Word, matrix.words * aig->count);
  for (Node node = 0; node < aig->count; node++)
    for (size_t word = 0; word < matrix.words; word++)
      matrix_row(matrix, node)[word] = exhaustive_word(before, lit_of(node), word % before.words);
  Vec divisors = vec_new(scope);
  for (Node input = 1; input <= aig->inputs; input++)
    vec_push(&divisors, lit_of(input));
  Problem problem = {.matrix = matrix,
                     .divisors = divisors.at,
                     .count = divisors.count,
                     .free_count = divisors.count,
                     .target = target,
                     .care = care,
                     .most_gates = most_gates,
                     .most_cost = most_gates,
                     .deadline = aig_deadline(aig, lit_node(target)),
                     .breadth = 8};
  Candidate found[MOST_CANDIDATES];
  mffc_detach(&editor->mffc, lit_node(target), NULL, 0);
  Dependency *dependency = dependency_new(scope, editor->signatures->kernels, &editor->mffc);
  uint32_t count = dependency_search(dependency, &problem, found);
  mffc_attach(&editor->mffc);
  Exhaustive truth = exhaustive_of(scope, aig, 0);
  for (uint32_t i = 0; i < count; i++) {
    assert_in_range(found[i].cost, found[0].cost, most_gates);
    assert_in_range(aig_lit_level(aig, found[i].lit), 0, aig_deadline(aig, lit_node(target)));
    for (size_t word = 0; word < truth.words; word++)
      assert_false(
          (exhaustive_word(truth, found[i].lit, word) ^ exhaustive_word(truth, target, word)) &
          exhaustive_word(truth, care, word));
  }
  aig_draft_clear(aig);
  return count ? found[0].cost : UINT32_MAX;
}

static void search_at_random(Scope *scope, Random *random) {
  Editor *editor = random_editor(scope, random);
  for (int trial = 0; trial < 10 && editor->aig->gates; trial++) {
    Lit target = lit_of(random_gate(random, editor->aig));
    Lit care = trial % 2 ? random_literal(random, editor->aig) : LIT_TRUE;
    search(scope, editor, target, care, random_between(random, 0, MOST_NEW_GATES));
  }
}

static void candidates_match_within_the_care_set(Scope *scope) {
  for_each_seed(scope, 150, search_at_random);
}

// A formula in postfix: letters are inputs, and the operators are ! & | ^ and ? for a multiplexer.
// It goes under a redundant root, so that the search need not build the root itself.
static Model model_of_formula(Scope *scope, const char *formula) {
  Circuit *circuit = circuit_new(scope);
  Vec stack = vec_new(scope);
  for (int letter = 'a'; letter <= 'l'; letter++)
    circuit_add_input(circuit);
  for (; *formula; formula++) {
    Lit b =
        *formula >= 'a' && *formula <= 'l' ? lit_of((Node)(*formula - 'a' + 1)) : vec_pop(&stack);
    if (*formula == '?') {
      Lit a = vec_pop(&stack);
      b = circuit_mux(circuit, vec_pop(&stack), a, b);
    } else if (*formula == '&' || *formula == '|') {
      b = (*formula == '&' ? circuit_and : circuit_or)(circuit, vec_pop(&stack), b);
    } else if (*formula == '^') {
      b = circuit_xor(circuit, vec_pop(&stack), b);
    }
    vec_push(&stack, lit_not_if(b, *formula == '!'));
  }
  Lit top = vec_pop(&stack);
  vec_push(&circuit->outputs, circuit_and(circuit, top, circuit_or(circuit, top, lit_of(1))));
  return model_of_circuit(scope, circuit);
}

static void known_shapes_are_found_at_their_size(Scope *scope) {
  static const struct {
    const char *formula;
    uint32_t gates;
  } shapes[] = {{"ab!|", 1},
                {"ab&c|", 2},
                {"ab^", 3},
                {"abc?", 3},
                {"ab&cd&|", 3},
                {"ab^c&", 4},
                {"ab^c^", 6},
                {"ab&c^", 4},
                {"abc&de|?", 5},
                {"abcd?bef??", 9},
                {"ab&c|d&e|f&g|h&i|j&k|l&", 11},
                {"ab^cd^|ef^|gh^|ij^|k|", 20}};
  for (size_t i = 0; i < COUNT_OF(shapes); i++) {
    Model model = model_of_formula(scope, shapes[i].formula);
    Editor *editor = editor_of_model(scope, &(Random){1}, &model, 0, false);
    Lit target = editor->aig->outputs.at[0];
    uint32_t cost = search(scope, editor, target, LIT_TRUE, shapes[i].gates + 3);
    if (cost > shapes[i].gates)
      fail_msg("%s takes %u gates", shapes[i].formula, cost);
    assert_int_equal(search(scope, editor, target, LIT_TRUE, shapes[i].gates / 2), UINT32_MAX);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(cuts_have_their_gates_tables),
      SCOPED_TEST(candidates_match_within_the_care_set),
      SCOPED_TEST(known_shapes_are_found_at_their_size),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
