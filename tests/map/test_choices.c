// The choices that an edited graph offers without a sweep.
#include "aig/load.h"
#include "flow/recipes.h"
#include "map/cover/structures.h"
#include "support/files.h"
#include "support/mappings.h"

static uint32_t replaced_nodes;

static void edit(Scope *scope, Random *random, Structures *structures) {
  Settings settings = options_settle(scope, &(Options){0}, FOR_OPTIMIZE);
  Control *control = NEW(scope, Control);
  control_init(control, 0, NULL, NULL);
  Optimizer *optimizer = optimizer_new(scope, 0, settings.kernels, control, false);
  Aig *aig = optimizer->editor->aig;
  const Circuit *circuit = structures->circuit;
  Lit *loaded = NEW_ARRAY(scope, Lit, circuit->count);
  aig_load(aig, circuit, loaded);
  const Patterns *given = patterns_new(scope, aig->inputs, WORD_BITS, random_next(random));
  signatures_start(optimizer->editor->signatures,
                   &(PatternSources){.given = given, .random_room = true}, given->keys);
  Recipe recipe = (random_below(random, 2) ? recipe_remap : recipe_quick_remap)(&settings);
  recipe_run(optimizer, &recipe);
  structures_add_graph(structures, aig, circuit->outputs.count, loaded);
}

static void edit_at_random(Scope *scope, Random *random) {
  const Mapping *mapping = random_mapping(scope, random, random_target(scope, random));
  Structures structures = structures_new(scope, mapping->inputs);
  structures_add_mapping(scope, &structures, mapping, formulas_new(scope));
  edit(scope, random, &structures);
  const Truth *truths = circuit_truths(scope, structures.circuit, 0);
  for (const Lit *pair = structures.equal.at; pair < structures.equal.at + structures.equal.count;
       pair += 2) {
    assert_true(truth_equal(truth_of_signal(truths, pair[0]), truth_of_signal(truths, pair[1])));
    replaced_nodes += pair[0] != pair[1];
  }
}

static void replacements_tell_which_nodes_are_equal(Scope *scope) {
  enum { SEEDS = 100 };
  for_each_seed(scope, SEEDS, edit_at_random);
  assert_true(replaced_nodes > SEEDS);
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(replacements_tell_which_nodes_are_equal)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
