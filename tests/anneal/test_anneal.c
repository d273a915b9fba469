// The sample that annealing works on, its moves, and contests. With up to eight inputs the sample
// has every minterm, so each move must be right.
#include "anneal/contest.h"
#include "anneal/move.h"
#include "support/files.h"
#include "support/graphs.h"

enum { INPUTS = 8 };

static void walk_at_random(Scope *scope, Random *random) {
  const Circuit *start = random_circuit(scope, random, INPUTS, 60);
  Specification wanted = specification_of(scope, simd_kernels(SIMD_AUTO), start);
  uint32_t depth = circuit_depth(scope, start), most = 2 * circuit_gate_count(start) + 2;
  Vec deadlines = vec_new(scope);
  vec_fill(&deadlines, wanted.outputs, depth);
  wanted.arrivals = NEW_ZEROED(scope, uint32_t, INPUTS);
  wanted.deadlines = deadlines.at;
  Sample *sample = sample_new(scope, &wanted, most, wanted.sets.words, random);
  sample_load(sample, start);
  Mover *mover = mover_new(scope, sample, random);
  Circuit *now = circuit_with_inputs(scope, INPUTS);
  uint32_t changes = 0;
  for (int move = 0; move < 200 && sample_gates(sample); move++) {
    uint32_t before = sample_gates(sample), rise = min_u32(random_below(random, 3), most - before);
    changes += mover_move(mover, rise);
    assert_in_range(sample_gates(sample), 0, before + rise);
    sample_save(sample, now);
    assert_int_equal(circuit_gate_count(now), sample_gates(sample));
    assert_true(circuits_agree(scope, start, now));
    assert_in_range(circuit_depth(scope, now), 0, depth);
  }
  assert_true(changes > 0);
}

static void each_move_keeps_function_and_depth_and_rises_no_more_than_it_may(Scope *scope) {
  for_each_seed(scope, 15, walk_at_random);
}

// In (a & b) & c, the lower gate matters only where c is 1.
static void a_roots_sets_leave_out_its_dont_cares(Scope *scope) {
  Circuit *circuit = circuit_with_inputs(scope, 3);
  vec_push(&circuit->outputs, circuit_and(circuit, circuit_and(circuit, 2, 4), 6));
  Specification wanted = specification_of(scope, simd_kernels(SIMD_AUTO), circuit);
  Sample *sample = sample_new(scope, &wanted, 4, wanted.sets.words, &(Random){1});
  sample_load(sample, circuit);
  sample_focus(sample, 3);
  Word a = *matrix_row(sample->matrix, 1), b = *matrix_row(sample->matrix, 2);
  Word c = *matrix_row(sample->matrix, 3);
  assert_true(a & b & c);
  assert_int_equal(*sample->sets[0], a & b & c);
  assert_int_equal(*sample->sets[1], ~(a & b) & c);
}

static Circuit *sum_of_minterms(Scope *scope, uint32_t inputs, uint32_t table) {
  Circuit *circuit = circuit_with_inputs(scope, inputs);
  Lit sum = LIT_FALSE;
  for (uint32_t minterm = 0; minterm < 1U << inputs; minterm++) {
    Lit product = table >> minterm & 1 ? LIT_TRUE : LIT_FALSE;
    for (uint32_t i = 0; i < inputs; i++)
      product = circuit_and(circuit, product, lit_not_if(lit_of(1 + i), ~minterm >> i & 1));
    sum = circuit_or(circuit, sum, product);
  }
  vec_push(&circuit->outputs, sum);
  return circuit;
}

static Annealing plan_of(Scope *scope, Random *random, uint32_t sweeps) {
  Control *control = NEW(scope, Control);
  control_init(control, 0, NULL, NULL);
  return (Annealing){sweeps, 0, 80, random, control, NEW(scope, PhaseStats)};
}

static void known_minima_are_reached(Scope *scope) {
  // A multiplexer, a majority, and the parities of three and four inputs.
  static const uint32_t cases[][3] = {{3, 0xca, 3}, {3, 0xe8, 4}, {3, 0x96, 6}, {4, 0x6996, 9}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    const Circuit *start = sum_of_minterms(scope, cases[i][0], cases[i][1]);
    Specification wanted = specification_of(scope, simd_kernels(SIMD_AUTO), start);
    Annealing plan = plan_of(scope, &(Random){1}, 300);
    const Circuit *result = anneal(scope, &wanted, start, &plan);
    assert_true(circuits_agree(scope, start, result));
    assert_int_equal(circuit_gate_count(result), cases[i][2]);
  }
}

static void hold_a_contest(Scope *scope, Random *random) {
  const Circuit *holder = random_circuit(scope, random, INPUTS, 60);
  Specification wanted = specification_of(scope, simd_kernels(SIMD_AUTO), holder);
  Annealing plan = plan_of(scope, random, 3);
  Contest contest = contest_new(scope, &wanted, holder);
  contest_add_starts(&contest, 2, random, plan.control);
  assert_true(contest.count > 1);
  for (Node best = holder->count; contest.count > 1; best = contest.entrants[0]->count) {
    uint32_t runs = contest.count;
    Circuit *results[MOST_STARTS + 1];
    for (uint32_t run = 0; run < runs; run++)
      results[run] = contest_run(scope, &contest, run, plan);
    contest_end_round(&contest, results, runs);
    assert_in_range(contest.count, 1, (runs + 1) / 2);
    assert_true(contest.entrants[0]->count <= best);
    for (uint32_t i = 0; i < contest.count; i++) {
      assert_true(circuits_agree(scope, holder, contest.entrants[i]));
      assert_true(!i || contest.entrants[i - 1]->count <= contest.entrants[i]->count);
    }
  }
}

static void each_round_halves_the_entrants_and_keeps_the_best(Scope *scope) {
  for_each_seed(scope, 5, hold_a_contest);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(each_move_keeps_function_and_depth_and_rises_no_more_than_it_may),
      SCOPED_TEST(a_roots_sets_leave_out_its_dont_cares),
      SCOPED_TEST(known_minima_are_reached),
      SCOPED_TEST(each_round_halves_the_entrants_and_keeps_the_best),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
