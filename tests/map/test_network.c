// The mapped network under edits, its shadow of AND gates, and its regular forms.
#include "map/network/arrange.h"
#include "map/network/shadow.h"
#include "support/files.h"
#include "support/mappings.h"

static MappedNetwork loaded(Scope *scope, const Target *target, const Mapping *mapping,
                            Time deadline) {
  MappedNetwork net = net_new(scope, target);
  net_load(&net, mapping, &(Timing){.deadline = deadline});
  assert_consistent(scope, &net);
  return net;
}

static void copy_at_random(Scope *scope, Random *random) {
  const Target *target = random_target(scope, random);
  const Mapping *mapping = random_mapping(scope, random, target);
  MappedNetwork net = loaded(scope, target, mapping, one_in(random, 2) ? NEVER : 0);
  const Mapping *copies[] = {net_save(scope, &net),
                             mapping_arrange(scope, mapping, random_below(random, 4))};
  for (size_t i = 0; i < COUNT_OF(copies); i++) {
    assert_same_outputs(scope, mapping, copies[i]);
    assert_int_equal(mapping_cost(scope, copies[i]).area, mapping_cost(scope, mapping).area);
    assert_int_equal(mapping_cost(scope, copies[i]).delay, mapping_cost(scope, mapping).delay);
  }
}

static void saving_and_arranging_keep_function_and_cost(Scope *scope) {
  for_each_seed(scope, 20, copy_at_random);
}

static void an_edit_moves_times_and_deletes_what_dangles(Scope *scope) {
  enum { A = 1, B, C, LOW, MIDDLE, TOP, SIDE };
  Mapping *mapping = mapping_new(scope, NULL, 3);
  add_and_table(mapping, (Lit[]){lit_of(A), lit_of(B)}, 2);
  add_and_table(mapping, (Lit[]){lit_of(LOW), lit_of(C)}, 2);
  vec_push(&mapping->outputs, add_and_table(mapping, (Lit[]){lit_of(MIDDLE), lit_of(A)}, 2));
  vec_push(&mapping->outputs, add_and_table(mapping, (Lit[]){lit_of(B), lit_of(C)}, 2));
  MappedNetwork net = loaded(scope, target_of_tables(scope, 3), mapping, 4 * (Time)COST_UNIT);
  assert_int_equal(net.gates[TOP].arrival, 3 * COST_UNIT);
  assert_int_equal(net.gates[LOW].required, 2 * COST_UNIT);
  assert_int_equal(net.gates[SIDE].required, 4 * COST_UNIT);

  LocalFunction function = net.gates[LOW].local;
  function.inputs[1] = lit_of(SIDE);
  net_rewire(&net, LOW, &function, 0);
  assert_int_equal(net.gates[TOP].arrival, 4 * COST_UNIT);
  assert_int_equal(net.gates[SIDE].required, COST_UNIT);

  net_replace(&net, TOP, lit_of(SIDE));
  assert_true(net.gates[TOP].is_dead && net.gates[MIDDLE].is_dead && net.gates[LOW].is_dead);
  const Mapping *saved = net_save(scope, &net);
  assert_int_equal(saved->count, 5);
  assert_int_equal(saved->outputs.at[0], saved->outputs.at[1]);
}

// A live node that cannot be in the gate's TFO.
static Lit signal_below(Random *random, const MappedNetwork *net, Node gate) {
  for (;;) {
    Node node = random_between(random, 1, net->count - 1);
    if (!net->gates[node].is_dead && net->gates[node].level < net->gates[gate].level)
      return lit_of(node);
  }
}

// Returns what the gate's function has become.
static LocalFunction edit(Random *random, MappedNetwork *net, Node gate) {
  LocalFunction function = net->gates[gate].local;
  if (one_in(random, 2)) {
    for (uint32_t i = 0; i < function.count; i++)
      function.inputs[i] = signal_below(random, net, gate);
    net_rewire(net, gate, &function, net->gates[gate].function);
    return function;
  }
  bool negates = !net->target->library && !net->gates[gate].is_output && one_in(random, 2);
  Lit lit = lit_not_if(signal_below(random, net, gate), negates);
  net_replace(net, gate, lit);
  return (LocalFunction){truth_variable(0), {lit}, 1};
}

static void edit_at_random(Scope *scope, Random *random) {
  const Target *target = random_target(scope, random);
  const Mapping *mapping = random_mapping(scope, random, target);
  MappedNetwork net = loaded(scope, target, mapping, one_in(random, 3) ? NEVER : 0);
  LocalFunction *functions = NEW_ZEROED(scope, LocalFunction, net.count);
  for (Node gate = net.inputs + 1; gate < net.count; gate++)
    functions[gate] = net.gates[gate].local;
  for (Node gate = net.inputs + 1; gate < net.count; gate++) {
    if (!net.gates[gate].is_dead && one_in(random, 4))
      functions[gate] = edit(random, &net, gate);
    assert_consistent(scope, &net);
  }

  // The edits have upset the order, so values are passed on until they settle.
  Truth *values = mapping_truths(scope, mapping, 0);
  for (bool changed = true; changed;) {
    changed = false;
    for (Node gate = net.inputs + 1; gate < net.count; gate++) {
      Truth value = function_value(&functions[gate], values);
      changed |= !truth_equal(value, values[gate]);
      values[gate] = value;
    }
  }
  const Mapping *saved = net_save(scope, &net);
  const Truth *found = mapping_truths(scope, saved, 0);
  for (uint32_t i = 0; i < saved->outputs.count; i++)
    assert_true(truth_equal(truth_of_signal(found, saved->outputs.at[i]),
                            truth_of_signal(values, mapping->outputs.at[i])));
}

static void edits_keep_the_invariants(Scope *scope) {
  for_each_seed(scope, 60, edit_at_random);
}

static Truth truth_in_graph(Scope *scope, const Aig *aig, Lit lit) {
  Exhaustive exhaustive = exhaustive_of(scope, aig, 0);
  Truth truth;
  for (size_t word = 0; word < TRUTH_WORDS; word++)
    truth.words[word] = exhaustive_word(exhaustive, lit, word);
  return truth;
}

static Truth where_observed(Scope *scope, const Mapping *mapping, Node gate) {
  const Truth *values = mapping_truths(scope, mapping, 0);
  const Truth *flipped = mapping_truths(scope, mapping, gate);
  Truth observed = truth_constant(false);
  for (uint32_t i = 0; i < mapping->outputs.count; i++) {
    Node output = lit_node(mapping->outputs.at[i]);
    observed = truth_or(observed, truth_xor(values[output], flipped[output]));
  }
  return observed;
}

static void shadow_at_random(Scope *scope, Random *random) {
  const Target *target = random_target(scope, random);
  const Mapping *mapping = random_mapping(scope, random, target);
  MappedNetwork net = loaded(scope, target, mapping, NEVER);
  Model inputs = model_new(scope, mapping->inputs);
  Aig *aig = editor_of_model(scope, random, &inputs, 0, false)->aig;
  Shadow shadow = shadow_new(scope, aig, &net, formulas_new(scope));
  shadow_load(&shadow, (Lit[]){2, 4, 6, 8, 10, 12, 14, 16});
  const Truth *values = mapping_truths(scope, mapping, 0);
  for (Node gate = net.inputs + 1; gate < net.count; gate += random_between(random, 1, 8)) {
    aig_draft_clear(aig);
    assert_true(truth_equal(truth_in_graph(scope, aig, shadow.lits.at[gate]), values[gate]));
    Truth observed = where_observed(scope, mapping, gate);
    Lit whole = shadow_draft_care(&shadow, gate, net.count, net.count * TABLE_MOST_INPUTS);
    assert_true(truth_equal(truth_in_graph(scope, aig, whole), observed));
    Lit near = shadow_draft_care(&shadow, gate, 1, random_between(random, 2, 6));
    assert_true(truth_is_false(truth_minus(observed, truth_in_graph(scope, aig, near))));
  }
}

static void the_shadow_has_the_functions_and_care_sets(Scope *scope) {
  for_each_seed(scope, 12, shadow_at_random);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(saving_and_arranging_keep_function_and_cost),
      SCOPED_TEST(an_edit_moves_times_and_deletes_what_dangles),
      SCOPED_TEST(edits_keep_the_invariants),
      SCOPED_TEST(the_shadow_has_the_functions_and_care_sets),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
