// Pattern generation and ranking, judged by simulating every minterm.
#include "patgen/distinct.h"
#include "patgen/generate.h"
#include "patgen/rank.h"
#include "patgen/stuck_at.h"
#include "support/files.h"
#include "support/mappings.h"
#include "support/runs.h"

enum { INPUTS = TRUTH_VARIABLES };

static uint32_t minterm_of(const Patterns *patterns, uint32_t column) {
  uint32_t minterm = 0;
  for (uint32_t input = 0; input < patterns->inputs; input++) {
    Word values;
    patterns_values(patterns, input, column / WORD_BITS, 1, &values);
    minterm |= (uint32_t)(values >> column % WORD_BITS & 1) << input;
  }
  return minterm;
}

static Truth with_minterm(Truth set, uint32_t minterm) {
  set.words[minterm / WORD_BITS] |= (Word)1 << minterm % WORD_BITS;
  return set;
}

static Truth set_of(const Patterns *patterns) {
  Truth set = truth_constant(false);
  for (uint32_t column = 0; column < patterns->count; column++)
    set = with_minterm(set, minterm_of(patterns, column));
  return set;
}

static uint32_t size_of(Truth set) {
  uint32_t size = 0;
  for (size_t word = 0; word < TRUTH_WORDS; word++)
    size += (uint32_t)__builtin_popcountll(set.words[word]);
  return size;
}

static bool has(const Vec *list, Lit lit) {
  for (uint32_t i = 0; i < list->count; i++)
    if (list->at[i] == lit)
      return true;
  return false;
}

static void generate_stuck_at(Scope *scope, Random *random) {
  const Circuit *circuit = random_circuit(scope, random, INPUTS, 100);
  uint32_t wanted = random_between(random, 1, 6);
  Run *run = run_for(scope, FOR_PATTERNS, "random 0 stuck-at %u observability 0 region-size %u",
                     wanted, random_between(random, 10, 100));
  Generation generation = generate_patterns(scope, run, circuit, NULL);
  assert_int_equal(generation.undecided, 0);
  Truth set = set_of(generation.patterns);
  const Truth *values = circuit_truths(scope, circuit, 0);
  for (Lit lit = lit_of(INPUTS + 1); lit < lit_of(circuit->count); lit++) {
    Truth occurs = truth_of_signal(values, lit);
    assert_true(size_of(truth_and(set, occurs)) >= min_u32(wanted, size_of(occurs)));
    assert_int_equal(has(&generation.constants, lit), truth_is_false(occurs));
  }
}

static void each_value_gets_its_patterns_or_is_proved_absent(Scope *scope) {
  for_each_seed(scope, 20, generate_stuck_at);
}

static void generate_observable(Scope *scope, Random *random) {
  const Circuit *circuit = random_circuit(scope, random, INPUTS, 100);
  Run *run = run_for(scope, FOR_PATTERNS, "random 4 observability max");
  Generation generation = generate_patterns(scope, run, circuit, NULL);
  Truth set = set_of(generation.patterns);
  const Truth *values = circuit_truths(scope, circuit, 0);
  for (Lit lit = lit_of(INPUTS + 1); lit < lit_of(circuit->count); lit++) {
    const Truth *flipped = circuit_truths(scope, circuit, lit_node(lit));
    Truth occurs = truth_of_signal(values, lit), observed = truth_constant(false);
    for (uint32_t i = 0; i < circuit->outputs.count; i++) {
      Node output = lit_node(circuit->outputs.at[i]);
      observed = truth_or(observed, truth_and(occurs, truth_xor(values[output], flipped[output])));
    }
    assert_int_equal(truth_is_false(truth_and(set, observed)), truth_is_false(observed));
    assert_int_equal(has(&generation.unobservable, lit),
                     !truth_is_false(occurs) && truth_is_false(observed));
  }
}

static void each_value_is_observed_or_proved_unobservable(Scope *scope) {
  for_each_seed(scope, 15, generate_observable);
}

static void repeated_patterns_are_told_from_new_ones(Scope *scope) {
  const Patterns *patterns = patterns_new(scope, INPUTS, 300, 1);
  const Word *distinct = distinct_columns(scope, patterns);
  Truth seen = truth_constant(false);
  for (uint32_t column = 0; column < patterns->count; column++) {
    uint32_t minterm = minterm_of(patterns, column);
    assert_int_equal(table_bit(distinct, column), !table_bit(seen.words, minterm));
    seen = with_minterm(seen, minterm);
  }
}

static uint64_t distinctions_in(Scope *scope, const Circuit *circuit, Truth set) {
  const Truth *values = circuit_truths(scope, circuit, 0);
  uint64_t count = 0;
  for (Node gate = INPUTS + 1; gate < circuit->count; gate++) {
    Truth a = truth_and(set, truth_of_signal(values, circuit_fanin(circuit, gate, 0)));
    Truth b = truth_and(set, truth_of_signal(values, circuit_fanin(circuit, gate, 1)));
    count += (uint64_t)!truth_is_false(truth_and(a, b)) + !truth_is_false(truth_minus(a, b)) +
             !truth_is_false(truth_minus(b, a));
  }
  return count;
}

static void rank_at_random(Scope *scope, Random *random) {
  enum { KEPT = 8 };
  const Circuit *circuit = random_circuit(scope, random, INPUTS, 100);
  const Patterns *all = patterns_new(scope, INPUTS, 200, random_next(random));
  Ranking ranking = rank_patterns(scope, circuit, all, KEPT, simd_kernels(SIMD_AUTO));
  assert_int_equal(ranking.columns.count, KEPT);
  const Patterns *best = patterns_select(scope, all, ranking.columns.at, KEPT);
  assert_int_equal(ranking.distinctions, distinctions_in(scope, circuit, set_of(all)));
  assert_int_equal(ranking.kept, distinctions_in(scope, circuit, set_of(best)));
  const Patterns *first = patterns_new(scope, INPUTS, KEPT, all->seed);
  assert_true(ranking.kept > distinctions_in(scope, circuit, set_of(first)));
}

static void ranked_patterns_distinguish_more_than_the_first(Scope *scope) {
  for_each_seed(scope, 15, rank_at_random);
}

// Random patterns take both for constants: the AND of all inputs, and that with one complemented.
static void stuck_at_check_tells_a_rare_gate_from_a_constant(Scope *scope) {
  enum { WIDTH = 24 };
  Model model = model_new(scope, WIDTH);
  Lit rare = lit_of(1);
  for (Node input = 2; input <= WIDTH; input++)
    rare = model_and(&model, rare, lit_of(input));
  vec_append(&model.sinks, (Lit[]){rare, model_and(&model, rare, lit_not(lit_of(1)))}, 2);
  Editor *editor = editor_of_model(scope, &(Random){1}, &model, 0, false);
  Effort effort = {.justify = {100, 1000}, .justify_income = {100000, 0}};
  PhaseStats stats = {0};
  editor_begin_pass(editor, &stats, (Walk){0}, &effort);
  const Lit *outputs = editor->aig->outputs.at;
  assert_int_equal(signature_constant(editor->signatures, lit_node(outputs[0])), LIT_FALSE);
  stuck_at_check(editor->ladder, editor->control, &stats);
  assert_int_equal(signature_constant(editor->signatures, lit_node(outputs[0])), LIT_NONE);
  assert_int_equal(editor->aig->gates, WIDTH - 1);
  assert_int_equal(stats.replacements, 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(each_value_gets_its_patterns_or_is_proved_absent),
      SCOPED_TEST(each_value_is_observed_or_proved_unobservable),
      SCOPED_TEST(repeated_patterns_are_told_from_new_ones),
      SCOPED_TEST(ranked_patterns_distinguish_more_than_the_first),
      SCOPED_TEST(stuck_at_check_tells_a_rare_gate_from_a_constant),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
