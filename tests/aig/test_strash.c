// Hashing in batches, against circuit_and, and the hashing of a design with many repeats.
#include "aig/strash.h"
#include "region/design.h"
#include "support/files.h"
#include "support/graphs.h"

// Few inputs and near fanins make many gates trivial or repeated. The table has to grow.
static void compare_with_single_gates(Scope *scope, Random *random) {
  enum { INPUTS = 3, BATCHES = 6, MOST_BATCH = 60, NEAR = 12 };
  Circuit *batched = circuit_new(scope), *single = circuit_new(scope);
  Vec standing = vec_new(scope), expected = vec_new(scope); // per node of `batched`
  for (Node node = 0; node <= INPUTS; node++) {
    vec_push(&standing, node ? circuit_add_input(batched) : LIT_FALSE);
    vec_push(&expected, node ? circuit_add_input(single) : LIT_FALSE);
  }
  Strash strash = strash_new(scope, batched, batched->count);
  for (int batch = 0; batch < BATCHES; batch++) {
    Node first = batched->count;
    for (uint32_t gates = random_below(random, MOST_BATCH); gates; gates--) {
      Lit lits[2], end = lit_of(batched->count);
      for (int side = 0; side < 2; side++)
        lits[side] =
            lit_map(standing.at, one_in(random, 2) ? random_below(random, min_u32(end, NEAR))
                                                   : random_below(random, end));
      vec_push(&standing, circuit_append(batched, lits[0], lits[1]));
      vec_push(&expected,
               circuit_and(single, lit_map(expected.at, lits[0]), lit_map(expected.at, lits[1])));
    }
    strash_add(&strash, first, standing.at + first);
  }
  uint32_t kept = 0;
  for (Node node = 0; node < batched->count; node++) {
    assert_int_equal(lit_map(expected.at, standing.at[node]), expected.at[node]);
    kept += standing.at[node] == lit_of(node);
  }
  assert_int_equal(kept, single->count);
}

static void batches_find_what_single_gates_do(Scope *scope) {
  for_each_seed(scope, 100, compare_with_single_gates);
}

static void a_design_starts_without_repeated_logic(Scope *scope) {
  enum { CHAINS = 6000 };
  Circuit *circuit = circuit_new(scope);
  for (int i = 0; i < CHAINS + 2; i++)
    circuit_add_input(circuit);
  for (int copy = 0; copy < 2; copy++)
    for (Node input = 1; input <= CHAINS; input++) {
      Lit lit = circuit_append(circuit, lit_of(input), lit_of(input + 1));
      lit = circuit_append(circuit, lit_not(lit), lit_of(input + 2));
      vec_push(&circuit->outputs, circuit_append(circuit, lit_not(lit), lit_of(input)));
    }
  const Circuit *adopted = design_adopt(scope, circuit).circuit;
  assert_int_equal(circuit_gate_count(adopted), 3 * CHAINS);
  for (uint32_t i = 0; i < CHAINS; i++) {
    assert_int_equal(adopted->outputs.at[i], circuit->outputs.at[i]);
    assert_int_equal(adopted->outputs.at[CHAINS + i], circuit->outputs.at[i]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(batches_find_what_single_gates_do),
      SCOPED_TEST(a_design_starts_without_repeated_logic),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
