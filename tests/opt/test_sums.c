// The price of a sum of products, which is shared among similar functions, against its gates.
#include "aig/draft.h"
#include "base/random.h"
#include "netlist/truth.h"
#include "opt/sums.h"
#include "support/files.h"

enum { FUNCTIONS = 2000, LEVELS = 8 };

// An OR of a few random cubes.
static Word random_function(Random *random) {
  Word table = 0;
  for (uint32_t cubes = 1 + random_below(random, 6); cubes--;) {
    Word cube = ~(Word)0;
    for (uint32_t literals = 1 + random_below(random, SUM_VARIABLES); literals--;)
      cube &=
          table_variable(random_below(random, SUM_VARIABLES), 0) ^ -(Word)random_below(random, 2);
    table |= cube;
  }
  return table;
}

static Word table_of(const Word *tables, Lit lit) {
  return tables[lit_node(lit)] ^ -(Word)lit_negated(lit);
}

static void check_sum(Aig *aig, Word table, const Sum *sum, const Weights *weights) {
  Word tables[1 + SUM_VARIABLES + SUM_MOST_CUBES * SUM_VARIABLES] = {0};
  Lit variables[SUM_VARIABLES];
  for (uint32_t i = 0; i < SUM_VARIABLES; i++) {
    variables[i] = lit_of(1 + i);
    tables[1 + i] = table_variable(i, 0);
  }
  aig_draft_clear(aig);
  Lit top = sum_draft(table, aig, variables);
  for (Node gate = aig->count; gate < aig->draft_end; gate++)
    tables[gate] =
        table_of(tables, aig_fanin(aig, gate, 0)) & table_of(tables, aig_fanin(aig, gate, 1));
  assert_int_equal(table_of(tables, top), table);
  assert_int_equal(aig->draft_end - aig->count, sum->gates);
  assert_int_equal(aig_lit_level(aig, top), sum_level(sum, weights));
}

static void a_sum_is_built_at_its_price(Scope *scope) {
  Random random = {1};
  Sums *sums = sums_new(scope);
  Aig *aig = aig_new(scope);
  for (int i = 0; i < FUNCTIONS; i++) {
    uint32_t levels[SUM_VARIABLES];
    aig_reset(aig, SUM_VARIABLES);
    for (uint32_t j = 0; j < SUM_VARIABLES; j++)
      aig_add_input(aig, levels[j] = random_below(&random, LEVELS), false);
    aig_finish(aig);
    Weights weights;
    weights_of(levels, &weights);
    Word table = random_function(&random);
    Sum found[2];
    sums_of(sums, table, found);
    for (int negated = 0; negated < 2; negated++)
      if (found[negated].count <= SUM_MOST_CUBES)
        check_sum(aig, negated ? ~table : table, &found[negated], &weights);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(a_sum_is_built_at_its_price)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
