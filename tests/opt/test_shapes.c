// The choice of roots by how others of their shape have fared.
#include "opt/shapes.h"
#include "support/files.h"

enum { COPIES = 1000, PATIENCE = 4 };

// Copies of a multiplexer and of an AND of four, by turns, on separate inputs.
static Shapes *two_shapes(Scope *scope) {
  Aig *aig = aig_new(scope);
  aig_reset(aig, (size_t)10 * COPIES);
  for (int i = 0; i < 4 * COPIES; i++)
    aig_add_input(aig, 0, false);
  for (Node i = 0; i < COPIES; i++) {
    Lit a = lit_of(4 * i + 1), b = lit_of(4 * i + 2), c = lit_of(4 * i + 3), d = lit_of(4 * i + 4);
    Lit low = aig_and(aig, a, b), high = aig_and(aig, i % 2 ? d : lit_not(a), c);
    Lit top = aig_and(aig, lit_not_if(low, i % 2 == 0), lit_not_if(high, i % 2 == 0));
    aig_add_output(aig, top, NO_DEADLINE);
  }
  aig_finish(aig);
  Shapes *shapes = NEW(scope, Shapes);
  shapes->aig = aig;
  shapes->hashes = vec_new(scope);
  shapes_reset(shapes);
  for (Node gate = aig->first_gate; gate < aig->count; gate++)
    shapes_describe(shapes, gate);
  return shapes;
}

static void only_the_barren_shape_is_skipped_and_never_for_good(Scope *scope) {
  Shapes *shapes = two_shapes(scope);
  uint32_t tried[2] = {0}, last_barren = 0;
  for (uint32_t i = 0; i < COPIES; i++) {
    if (!shapes_worth_trying(shapes, lit_node(shapes->aig->outputs.at[i]), PATIENCE))
      continue;
    tried[i % 2]++;
    if (i % 2)
      shapes_reward(shapes);
    else
      last_barren = i;
  }
  assert_int_equal(tried[1], COPIES / 2);
  assert_in_range(tried[0], PATIENCE + 1, COPIES / 20);
  assert_in_range(last_barren, COPIES * 3 / 4, COPIES);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(only_the_barren_shape_is_skipped_and_never_for_good),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
