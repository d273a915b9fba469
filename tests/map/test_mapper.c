// Choices, matching and covering, on circuits whose best mapping is known.
#include "base/random.h"
#include "io/libraries.h"
#include "map/cover/mapper.h"
#include "map/cover/stages.h"
#include "map/cover/trees.h"
#include "map/network/arrange.h"
#include "map/target/supergates.h"
#include "netlist/mapping_logic.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static const char CELLS[] = "GATE inv 3 y=!a; PIN * INV 1 999 1 0 1 0\n"
                            "GATE buf 2 y=a; PIN * NONINV 1 999 2 0 2 0\n"
                            "GATE nand 4 y=!(a*b); PIN * INV 1 999 2 0 2 0\n"
                            "GATE quick 9 y=!(a*b); PIN * INV 1 999 1 0 1 0\n"
                            "GATE nor 4 y=!(a+b); PIN * INV 1 999 2 0 2 0\n"
                            "GATE aoi21 5 y=!(a*b+c); PIN * INV 1 999 3 0 3 0\n"
                            "GATE aoi22 6 y=!(a*b+c*d); PIN * INV 1 999 3 0 3 0\n"
                            "GATE xor 8 y=a*!b+!a*b; PIN * UNKNOWN 1 999 4 0 4 0\n"
                            "GATE add 9 s=a*!b+!a*b; PIN * UNKNOWN 1 999 4 0 4 0\n"
                            "GATE add 9 c=a*b; PIN * NONINV 1 999 4 0 4 0\n";

static int set_up(void **state) {
  return !(*state = scope_new());
}
static int tear_down(void **state) {
  scope_release(*state);
  return 0;
}

static const Target *cells(Scope *scope) {
  return target_of_cells(scope, library_from_memory(scope, "cells", span_of(CELLS), NULL));
}

static Circuit *circuit_with(Scope *scope, uint32_t inputs) {
  Circuit *circuit = circuit_new(scope);
  while (inputs--)
    circuit_add_input(circuit);
  return circuit;
}

static Lit add_chain(Circuit *circuit) {
  Lit all = LIT_TRUE;
  for (uint32_t i = 0; i < circuit->inputs.count; i++)
    all = circuit_and(circuit, all, lit_of(1 + i));
  return all;
}

static Truth output_truth(Scope *scope, const Circuit *circuit, uint32_t output) {
  Truth *values = NEW_ZEROED(scope, Truth, 2 * (size_t)circuit->count);
  for (Node node = 0; node < circuit->count; node++) {
    if (circuit_is_gate(circuit, node))
      values[lit_of(node)] = truth_and(values[circuit_fanin(circuit, node, 0)],
                                       values[circuit_fanin(circuit, node, 1)]);
    else if (node)
      values[lit_of(node)] = truth_variable((node - 1) % TRUTH_VARIABLES);
    values[lit_not(lit_of(node))] = truth_not(values[lit_of(node)]);
  }
  return values[circuit->outputs.at[output]];
}

static void expect_mapping(Scope *scope, const Target *target, const Circuit *circuit,
                           uint32_t structures, Time deadline, Cost expected) {
  Choices choices = choices_new(scope, circuit, structures, NULL, NULL);
  Mapping *mapping =
      map_choices(scope, &(MapJob){.target = target,
                                   .kernels = simd_kernels(SIMD_AUTO),
                                   .choices = &choices,
                                   .timing.deadline = deadline,
                                   .effort = {.cuts = 10, .rounds = 1, .random_passes = 3}});
  Cost cost = mapping_cost(scope, mapping);
  assert_int_equal(cost.area, expected.area * COST_UNIT);
  assert_int_equal(cost.delay, expected.delay * COST_UNIT);
  const Circuit *logic = mapping_logic(scope, mapping);
  for (uint32_t i = 0; i < logic->outputs.count; i++)
    assert_true(truth_equal(output_truth(scope, logic, i), output_truth(scope, circuit, i)));
}

static void a_balanced_choice_is_faster(void **state) {
  Circuit *chain = circuit_with(*state, 16), *both = circuit_with(*state, 16);
  vec_push(&chain->outputs, add_chain(chain));
  const Target *tables = target_of_tables(*state, 4);
  expect_mapping(*state, tables, chain, 1, 0, (Cost){5, 5});
  Lit images[32];
  for (Node input = 1; input <= 16; input++)
    images[input] = lit_of(input);
  vec_push(&both->outputs, add_chain(both));
  copy_balanced(both, chain, images, 0);
  vec_push(&both->outputs, lit_map(images, chain->outputs.at[0]));
  expect_mapping(*state, tables, both, 2, 0, (Cost){5, 2});
}

// Two products to a table, as a balanced tree has them, would take more.
static void a_sum_of_products_is_packed(void **state) {
  Circuit *sum = circuit_with(*state, 24), *packed = circuit_with(*state, 24);
  Lit terms[24], images[64];
  for (Node input = 1; input <= 24; input++)
    images[input] = lit_of(input);
  for (Node i = 0; i < 23; i++)
    terms[i] = i < 12 ? circuit_and(sum, lit_of(1 + 2 * i), lit_of(2 + 2 * i))
                      : circuit_or(sum, terms[2 * (size_t)(i - 12)], terms[2 * (i - 12) + 1]);
  vec_push(&sum->outputs, terms[22]);
  copy_balanced(packed, sum, images, 6);
  vec_push(&packed->outputs, lit_map(images, terms[22]));
  assert_true(truth_equal(output_truth(*state, packed, 0), output_truth(*state, sum, 0)));
  expect_mapping(*state, target_of_tables(*state, 6), packed, 1, 0, (Cost){5, 2});
}

static void outputs_get_each_phase(void **state) {
  Circuit *circuit = circuit_with(*state, 3);
  Lit all = add_chain(circuit);
  vec_append(&circuit->outputs,
             (Lit[]){all, lit_not(all), all, LIT_TRUE, lit_of(1), lit_not(lit_of(2))}, 6);
  expect_mapping(*state, target_of_tables(*state, 3), circuit, 1, 0, (Cost){3, 1});
}

static void a_larger_cell_is_used_only_for_speed(void **state) {
  Circuit *circuit = circuit_with(*state, 2);
  vec_push(&circuit->outputs, lit_not(add_chain(circuit)));
  expect_mapping(*state, cells(*state), circuit, 1, NEVER, (Cost){4, 2});
  expect_mapping(*state, cells(*state), circuit, 1, 2 * (Time)COST_UNIT, (Cost){4, 2});
  expect_mapping(*state, cells(*state), circuit, 1, 0, (Cost){9, 1});
}

static void an_and_or_cell_is_a_multiplexer(void **state) {
  Circuit *circuit = circuit_with(*state, 3);
  vec_push(&circuit->outputs, lit_not(circuit_mux(circuit, lit_of(1), lit_of(2), lit_of(3))));
  expect_mapping(*state, cells(*state), circuit, 1, NEVER, (Cost){9, 4});
}

static void an_xor_uses_the_nor_that_is_there(void **state) {
  Circuit *circuit = circuit_with(*state, 2);
  Lit neither = circuit_and(circuit, lit_not(lit_of(1)), lit_not(lit_of(2)));
  vec_push(&circuit->outputs, circuit_and(circuit, lit_not(neither), lit_not(add_chain(circuit))));
  vec_push(&circuit->outputs, neither);
  expect_mapping(*state, cells(*state), circuit, 1, NEVER, (Cost){9, 5});
}

// One structure makes b from a, and the other a from b.
static void choices_close_no_cycle(void **state) {
  Circuit *circuit = circuit_with(*state, 3);
  Lit x = lit_of(1), y = lit_of(2), z = lit_of(3);
  Lit a = circuit_and(circuit, x, y), b = circuit_and(circuit, a, z);
  Lit other_b = circuit_and(circuit, circuit_and(circuit, x, z), y);
  Lit other_a = circuit_or(circuit, other_b, circuit_and(circuit, a, lit_not(z)));
  vec_append(&circuit->outputs, (Lit[]){a, b, other_a, other_b}, 4);
  Choices choices = choices_new(*state, circuit, 2, NULL, NULL);
  for (Node node = 4; node < choices.count; node++)
    for (uint32_t gate = choices.starts.at[node]; gate < choices.starts.at[node + 1]; gate++)
      assert_true(max_u32(choices.gates[gate].fanins[0], choices.gates[gate].fanins[1]) <
                  lit_of(node));
  Node top = lit_node(choices.outputs.at[1]);
  assert_int_equal(choices.starts.at[top + 1] - choices.starts.at[top], 2);
  expect_mapping(*state, target_of_tables(*state, 2), circuit, 2, NEVER, (Cost){2, 2});
}

static void runs_of_a_stage_are_independent(void **state) {
  Circuit *circuit = circuit_with(*state, 8);
  Random random = {1};
  while (circuit->count < 400)
    vec_push(&circuit->outputs,
             circuit_and(circuit, 2 + random_below(&random, 2 * circuit->count - 2),
                         2 + random_below(&random, 2 * circuit->count - 2)));
  Choices choices = choices_new(*state, circuit, 1, NULL, NULL);
  Stages order = stages_new(*state, &choices, 16);
  assert_in_range(order.stages.count, 3, order.runs.count - 1);
  uint32_t *run_of = NEW_ZEROED(*state, uint32_t, choices.count); // from 1
  for (uint32_t stage = 0, run = 0; stage + 1 < order.stages.count; stage++)
    for (; run < order.stages.at[stage + 1]; run++)
      for (uint32_t i = order.runs.at[run]; i < order.runs.at[run + 1]; i++) {
        for (int side = 0; side < 2; side++) {
          Node fanin = lit_node(choices.gates[choices.starts.at[order.nodes[i]]].fanins[side]);
          assert_true(fanin <= choices.inputs || run_of[fanin] == run + 1 ||
                      (run_of[fanin] && run_of[fanin] <= order.stages.at[stage]));
        }
        run_of[order.nodes[i]] = run + 1;
      }
  assert_int_equal(vec_top(&order.runs), choices.count - 9);
}

static Word piece_table(const Piece *piece, const Word *signals) {
  Word table = 0;
  for (uint32_t m = 0; m < WORD_BITS; m++) {
    uint32_t minterm = 0;
    for (uint32_t leaf = 0; leaf < piece->placement->leaves; leaf++)
      minterm |= (uint32_t)(signals[piece->leaves[leaf]] >> m & 1) << leaf;
    table |= (piece->placement->table >> minterm & 1) << m;
  }
  return table;
}

static void supergates_have_their_tables_and_areas(void **state) {
  const Supergates *supergates = supergates_new(*state, cells(*state));
  assert_int_equal(supergates->lists[2].count, 10);
  for (const SupergateList *list = supergates->lists; list <= supergates->lists + CELL_TABLE_INPUTS;
       list++)
    for (const Supergate *at = list->supergates; at < list->supergates + list->count; at++) {
      Word signals[FIRST_PIECE + MOST_PIECES] = {0}, last = 0;
      Area area = 0;
      for (uint32_t i = 0; i < FIRST_PIECE + at->count; i++) {
        last = signals[i] = i < FIRST_PIECE ? table_variable(i, 0)
                                            : piece_table(&at->pieces[i - FIRST_PIECE], signals);
        area += i < FIRST_PIECE ? 0 : at->pieces[i - FIRST_PIECE].placement->price.area;
      }
      assert_true(last == at->table);
      assert_int_equal(area, at->area);
      assert_true(at == list->supergates || at[-1].area <= area);
    }
}

static void the_outputs_of_a_cell_come_together_again(void **state) {
  const CellLibrary *library = cells(*state)->library;
  uint32_t function = library->cells[library_find(library, span_of("add"))].first_function;
  Mapping *mapping = mapping_new(*state, library, 2);
  vec_push(&mapping->outputs, mapping_add_cell(mapping, function, (Lit[]){lit_of(1), lit_of(2)}));
  vec_push(&mapping->outputs, mapping_add_cell_output(mapping, function + 1));
  const Mapping *apart = mapping_arrange(*state, mapping, 1);
  assert_int_equal(mapping_cost(*state, apart).area, 18 * COST_UNIT);
  assert_int_equal(mapping_cost(*state, mapping_join_instances(*state, apart)).area, 9 * COST_UNIT);
}

static Lit add_named(Mapping *mapping, const char *name, Lit a, Lit b) {
  const CellLibrary *library = mapping->library;
  return mapping_add_cell(
      mapping, library->cells[library_find(library, span_of(name))].first_function, (Lit[]){a, b});
}

// Two outputs each on an input, on a gate that has time for a buffer, and on one that has not.
static Mapping *repeated_outputs(Scope *scope, const Target *target, bool buffered) {
  Mapping *mapping = mapping_new(scope, target->library, 2);
  Lit signals[3] = {lit_of(1), add_named(mapping, "inv", lit_of(2), LIT_FALSE)};
  signals[2] = add_named(mapping, "nand", signals[0], signals[1]);
  for (int i = 0; i < 3; i++) {
    vec_push(&mapping->outputs, signals[i]);
    vec_push(&mapping->outputs,
             buffered ? add_named(mapping, "buf", signals[i], LIT_FALSE) : signals[i]);
  }
  return mapping;
}

static void a_cell_is_repeated_where_a_buffer_would_be_late(void **state) {
  const Target *target = cells(*state);
  Mapping *mapping = repeated_outputs(*state, target, false);
  mapping_spare_buffers(mapping, target, repeated_outputs(*state, target, true),
                        &(Timing){.deadline = 3 * (Time)COST_UNIT});
  const Lit *outputs = mapping->outputs.at;
  assert_true(outputs[0] == outputs[1] && outputs[2] == outputs[3] && outputs[4] != outputs[5]);
  Cost cost = mapping_cost(*state, mapping);
  assert_int_equal(cost.area, 11 * COST_UNIT);
  assert_int_equal(cost.delay, 3 * COST_UNIT);
  const Circuit *logic = mapping_logic(*state, mapping);
  assert_int_equal(logic->outputs.at[4], logic->outputs.at[5]);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

static void a_constant_is_a_leaf_of_its_tree(void **state) {
  for (uint32_t table_size = 0; table_size <= 4; table_size += 4)
    for (Lit constant = LIT_FALSE; constant <= LIT_TRUE; constant++) {
      Circuit *from = circuit_new(*state), *to = circuit_new(*state);
      Lit images[3], input = circuit_add_input(from), gate = circuit_append(from, input, constant);
      vec_push(&from->outputs, gate);
      images[lit_node(input)] = circuit_add_input(to);
      copy_balanced(to, from, images, table_size);
      assert_int_equal(lit_map(images, gate),
                       constant == LIT_TRUE ? lit_map(images, input) : LIT_FALSE);
    }
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(a_constant_is_a_leaf_of_its_tree),
                                     TEST(a_balanced_choice_is_faster),
                                     TEST(a_sum_of_products_is_packed),
                                     TEST(outputs_get_each_phase),
                                     TEST(a_larger_cell_is_used_only_for_speed),
                                     TEST(an_and_or_cell_is_a_multiplexer),
                                     TEST(an_xor_uses_the_nor_that_is_there),
                                     TEST(choices_close_no_cycle),
                                     TEST(runs_of_a_stage_are_independent),
                                     TEST(supergates_have_their_tables_and_areas),
                                     TEST(the_outputs_of_a_cell_come_together_again),
                                     TEST(a_cell_is_repeated_where_a_buffer_would_be_late)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
