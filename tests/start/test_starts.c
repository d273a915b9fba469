// Starting structures and annealing, judged by the tests' own simulator.
#include "anneal/anneal.h"
#include "start/starts.h"
#include "support/files.h"
#include "support/graphs.h"

typedef uint32_t (*Function)(uint32_t inputs);

// A sum of minterms for the output bits in `mask`, with the inputs shuffled.
static Circuit *tabulated(Scope *scope, Function function, uint32_t inputs, uint32_t mask) {
  uint32_t places[MOST_SPECIFIED_INPUTS];
  for (uint32_t i = 0; i < inputs; i++)
    places[i] = i;
  random_shuffle(&(Random){mask}, places, inputs);
  Circuit *circuit = circuit_with_inputs(scope, inputs);
  for (; mask; mask &= mask - 1) {
    Lit sum = LIT_FALSE;
    for (uint32_t minterm = 0; minterm < 1U << inputs; minterm++) {
      Lit product = function(minterm) & mask & -mask ? LIT_TRUE : LIT_FALSE;
      for (uint32_t i = 0; i < inputs; i++)
        product =
            circuit_and(circuit, product, lit_not_if(lit_of(1 + places[i]), ~minterm >> i & 1));
      sum = circuit_or(circuit, sum, product);
    }
    vec_push(&circuit->outputs, sum);
  }
  return circuit;
}

static Control *no_limit(Scope *scope) {
  Control *control = NEW(scope, Control);
  control_init(control, 0, NULL, NULL);
  return control;
}

static Starts checked_starts(Scope *scope, const Circuit *circuit, uint32_t orders) {
  Specification wanted = specification_of(scope, simd_kernels(SIMD_AUTO), circuit);
  Starts starts = starts_of(scope, &wanted, orders, UINT32_MAX, &(Random){1}, no_limit(scope));
  for (uint32_t i = 0; i < starts.count; i++)
    assert_true(circuits_agree(scope, circuit, starts.circuits[i]));
  return starts;
}

static uint32_t ones(uint32_t x) {
  return (uint32_t)__builtin_popcount(x ^ 5);
}
static uint32_t sorted(uint32_t x) {
  return (1U << ones(x)) - 1;
}
static uint32_t product(uint32_t x) {
  return ~(x % 16 * (x / 16));
}
static uint32_t square(uint32_t x) {
  return x * x;
}
static uint32_t difference(uint32_t x) {
  return x % 64 - x / 64;
}
static uint32_t division(uint32_t x) {
  return x / 32 ? x % 32 / (x / 32) | x % 32 % (x / 32) << 5 : 0;
}
static uint32_t root(uint32_t x) {
  uint32_t r = 0;
  while ((r + 1) * (r + 1) <= x)
    r++;
  return r | (x - r * r) << 5;
}
static uint32_t neuron(uint32_t x) {
  int sum = 9 + 5 * (int)(x % 8) - 3 * (int)(x / 8 % 8) + 4 * (int)(x / 64);
  return sum < 0 ? 0 : min_u32((uint32_t)sum / 8, 7);
}
static uint32_t pairs(uint32_t x) {
  return (x % 32 & x / 32) != 0;
}

// Without orders there are only the diagrams of single outputs, which are far larger.
static void each_property_gives_a_small_start(Scope *scope) {
  static const struct {
    Function function;
    uint32_t inputs, mask, orders, most_gates;
  } cases[] = {
      {ones, 7, 7, 0, 28},         {sorted, 8, 0xff, 0, 38},    {product, 10, 0x2aa, 0, 160},
      {square, 8, 0xfff0, 0, 200}, {difference, 10, 63, 0, 36}, {division, 10, 1023, 0, 160},
      {root, 10, 2047, 0, 180},    {neuron, 10, 7, 0, 110},     {pairs, 10, 1, 1, 19}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Circuit *circuit = tabulated(scope, cases[i].function, cases[i].inputs, cases[i].mask);
    Starts starts = checked_starts(scope, circuit, cases[i].orders);
    assert_in_range(circuit_gate_count(starts.circuits[0]), 1, cases[i].most_gates);
  }
}

static void start_at_random(Scope *scope, Random *random) {
  assert_true(
      checked_starts(scope, random_circuit(scope, random, random_between(random, 1, 9), 60), 3)
          .count > 0);
}

static void any_function_has_starts(Scope *scope) {
  for_each_seed(scope, 30, start_at_random);
}

static Circuit *annealed(Scope *scope, Random *random, const Specification *wanted,
                         const Circuit *start) {
  return anneal(scope, wanted, start,
                &(Annealing){100, 0, 80, random, no_limit(scope), &(PhaseStats){0}});
}

// With more than ten inputs the sample misses minterms, and only the proofs keep the function.
static void anneal_at_random(Scope *scope, Random *random) {
  Circuit *start = random_circuit(scope, random, random_between(random, 8, 16), 60);
  Specification wanted = specification_of(scope, simd_kernels(SIMD_AUTO), start);
  Vec deadlines = vec_new(scope);
  vec_fill(&deadlines, wanted.outputs, circuit_depth(scope, start));
  wanted.arrivals = NEW_ZEROED(scope, uint32_t, wanted.inputs);
  wanted.deadlines = deadlines.at;
  Circuit *result = annealed(scope, random, &wanted, start);
  assert_true(circuits_agree(scope, start, result));
  assert_true(result->count < start->count);
  assert_in_range(circuit_depth(scope, result), 0, circuit_depth(scope, start));
}

static void annealing_keeps_function_and_depth(Scope *scope) {
  for_each_seed(scope, 20, anneal_at_random);
}

static void one_minterm_refutes(Scope *scope) {
  enum { INPUTS = 16, MINTERM = 0xbeef };
  Circuit *circuit = circuit_with_inputs(scope, INPUTS);
  vec_push(&circuit->outputs, LIT_FALSE);
  Specification wanted = specification_of(scope, simd_kernels(SIMD_AUTO), circuit);
  Lit *output = circuit->outputs.at;
  *output = LIT_TRUE;
  for (uint32_t i = 0; i < INPUTS; i++)
    *output = circuit_and(circuit, *output, lit_not_if(lit_of(1 + i), ~MINTERM >> i & 1));
  SimulationRows scratch = {.scope = scope};
  assert_int_equal(specification_refute(&wanted, circuit, &scratch, 50), MINTERM);
  Specification free = specification_of(scope, wanted.kernels, circuit);
  assert_int_equal(circuit_gate_count(annealed(scope, &(Random){1}, &free, circuit)), INPUTS - 1);
  specification_relax(&wanted, &free);
  assert_int_equal(specification_refute(&wanted, circuit, &scratch, 50), NO_MINTERM);
  assert_int_equal(circuit_gate_count(annealed(scope, &(Random){1}, &wanted, circuit)), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(each_property_gives_a_small_start),
      SCOPED_TEST(any_function_has_starts),
      SCOPED_TEST(annealing_keeps_function_and_depth),
      SCOPED_TEST(one_minterm_refutes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
