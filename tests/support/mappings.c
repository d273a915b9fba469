#include "support/mappings.h"

#include "map/cover/mapper.h"
#include "map/network/arrange.h"
#include "support/cells.h"

const Target *small_cells(Scope *scope) {
  static const char cells[] = "GATE inv 2 y=!a; PIN * INV 1 999 1 0 1 0\n"
                              "GATE buf 2 y=a; PIN * NONINV 1 999 2 0 2 0\n"
                              "GATE nand 3 y=!(a*b); PIN * INV 1 999 2 0 2 0\n"
                              "GATE nor 4 y=!(a+b); PIN * INV 1 999 2 0 2 0\n"
                              "GATE aoi21 5 y=!(a*b+c); PIN * INV 1 999 3 0 3 0\n"
                              "GATE xor 8 y=a*!b+!a*b; PIN * UNKNOWN 1 999 4 0 4 0\n";
  return target_of_cells(scope, parsed_library(scope, cells, NULL));
}

const Target *random_target(Scope *scope, Random *random) {
  return one_in(random, 3) ? small_cells(scope)
                           : target_of_tables(scope, random_between(random, 3, 6));
}

Mapping *random_mapping(Scope *scope, Random *random, const Target *target) {
  Circuit *circuit =
      random_circuit(scope, random, TRUTH_VARIABLES, random_between(random, 40, 120));
  Choices choices = choices_new(scope, circuit, 1, NULL, NULL);
  MapJob job = {.target = target,
                .kernels = simd_kernels(SIMD_AUTO),
                .choices = &choices,
                .effort = {.cuts = 4}};
  return mapping_arrange(scope, map_choices(scope, &job), 0);
}

Lit add_and_table(Mapping *mapping, const Lit *fanins, uint32_t count) {
  Truth all = truth_constant(true);
  for (uint32_t i = 0; i < count; i++)
    all = truth_and(all, truth_variable(i));
  return mapping_add_table(mapping, fanins, count, all.words);
}

Truth function_value(const LocalFunction *function, const Truth *values) {
  Truth sum = truth_constant(false);
  for (uint32_t minterm = 0; minterm < 1U << function->count; minterm++) {
    Truth product = truth_constant(table_bit(function->truth.words, minterm));
    for (uint32_t i = 0; i < function->count; i++)
      product = truth_and(
          product, truth_of_signal(values, lit_not_if(function->inputs[i], ~minterm >> i & 1)));
    sum = truth_or(sum, product);
  }
  return sum;
}

Truth *mapping_truths(Scope *scope, const Mapping *mapping, Node flipped) {
  Truth *values = NEW_ZEROED(scope, Truth, mapping->count);
  for (uint32_t i = 0; i < mapping->inputs; i++)
    values[1 + i] = truth_variable(i);
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    LocalFunction function = mapping_local_function(mapping, gate);
    values[gate] = truth_not_if(function_value(&function, values), gate == flipped);
  }
  return values;
}

Truth *circuit_truths(Scope *scope, const Circuit *circuit, Node flipped) {
  Truth *values = NEW_ZEROED(scope, Truth, circuit->count);
  for (uint32_t i = 0; i < circuit->inputs.count; i++)
    values[1 + i] = truth_variable(i);
  for (Node gate = circuit->inputs.count + 1; gate < circuit->count; gate++)
    values[gate] = truth_not_if(truth_and(truth_of_signal(values, circuit_fanin(circuit, gate, 0)),
                                          truth_of_signal(values, circuit_fanin(circuit, gate, 1))),
                                gate == flipped);
  return values;
}

void assert_same_outputs(Scope *scope, const Mapping *a, const Mapping *b) {
  const Truth *in_a = mapping_truths(scope, a, 0), *in_b = mapping_truths(scope, b, 0);
  assert_int_equal(a->outputs.count, b->outputs.count);
  for (uint32_t i = 0; i < a->outputs.count; i++)
    assert_true(truth_equal(truth_of_signal(in_a, a->outputs.at[i]),
                            truth_of_signal(in_b, b->outputs.at[i])));
}

void assert_consistent(Scope *scope, const MappedNetwork *net) {
  uint32_t *uses = NEW_ZEROED(scope, uint32_t, net->count);
  for (Node node = net->inputs + 1; node < net->count; node++) {
    const Gate *gate = &net->gates[node];
    for (uint32_t i = 0; !gate->is_dead && i < gate->local.count; i++) {
      const Gate *fanin = &net->gates[net_fanin(net, node, i)];
      uses[net_fanin(net, node, i)]++;
      assert_true(!fanin->is_dead && fanin->level < gate->level);
      assert_true(!net->timed || fanin->arrival + gate->price->delays[i] <= gate->arrival);
      assert_true(!net->timed || fanin->required + gate->price->delays[i] <= gate->required);
    }
  }
  for (Node node = 1; node < net->count; node++) {
    const Gate *gate = &net->gates[node];
    if (gate->is_dead)
      continue;
    assert_int_equal(gate->refs, uses[node] + gate->is_output);
    assert_true(gate->refs || !net_is_gate(net, node));
    for (GatePin pin = gate->first_out; pin; pin = net_next_pin(net, pin)) {
      assert_int_equal(net_fanin(net, pin_gate(pin), pin % TABLE_MOST_INPUTS), node);
      assert_int_not_equal(uses[node]--, 0);
    }
    assert_int_equal(uses[node], 0);
  }
  scope_free(uses);
}
