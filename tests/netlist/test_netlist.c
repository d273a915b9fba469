#include "support/files.h"

#include <stdio.h>

static Netlist *built_in_any_order(Scope *scope) {
  Netlist *netlist = netlist_new(scope);
  Lit state = netlist_add_latch(netlist, RESET_UNKNOWN);
  netlist_add_sink(netlist, PORT_BAD, lit_not(state));
  Lit a = netlist_add_input(netlist);
  Lit gate = circuit_and(netlist->logic, a, state);
  Lit b = netlist_add_input(netlist);
  netlist_add_justice(netlist, (Lit[]){a, gate}, 2);
  netlist_add_sink(netlist, PORT_OUTPUT, circuit_and(netlist->logic, gate, lit_not(b)));
  netlist_set_next(netlist, 0, b);
  netlist_set_name(netlist, (Port){PORT_INPUT, 1}, span_of("b"));
  return netlist;
}

static void positions_know_their_ports(Scope *scope) {
  const Netlist *netlist = built_in_any_order(scope);
  const Port inputs[] = {{PORT_LATCH, 0}, {PORT_INPUT, 0}, {PORT_INPUT, 1}};
  const PortKind outputs[] = {PORT_LATCH, PORT_BAD, PORT_JUSTICE, PORT_JUSTICE, PORT_OUTPUT};
  for (uint32_t i = 0; i < COUNT_OF(inputs); i++) {
    assert_int_equal(netlist_input_port(netlist, i).kind, inputs[i].kind);
    assert_int_equal(netlist_input_port(netlist, i).index, inputs[i].index);
    assert_int_equal(netlist_position(netlist, inputs[i]), i);
  }
  for (uint32_t i = 0; i < COUNT_OF(outputs); i++)
    assert_int_equal(netlist_output_port(netlist, i).kind, outputs[i]);
}

static void writing_renumbers_a_reset_with_its_latch(Scope *scope) {
  assert_string_equal(written(scope, built_in_any_order(scope), FORMAT_AIGER_ASCII, NULL).at,
                      "aag 5 2 1 1 2 1 0 1\n2\n4\n6 4 6\n10\n7\n2\n2\n8\n8 6 2\n10 8 5\ni1 b\n");
}

static void new_logic_keeps_the_interface(Scope *scope) {
  Netlist *netlist = built_in_any_order(scope);
  Circuit *logic = circuit_new(netlist->scope);
  Lit state = circuit_add_input(logic);
  Lit a = circuit_add_input(logic);
  Lit b = circuit_add_input(logic);
  Lit other = circuit_and(logic, a, lit_not(b));
  Lit gate = circuit_and(logic, a, state);
  vec_append(&logic->outputs, (Lit[]){b, lit_not(state), a, gate, circuit_and(logic, other, state)},
             5);
  netlist_replace_logic(netlist, logic);
  assert_null(function_difference(scope, netlist, built_in_any_order(scope)));
  assert_string_equal(port_names(scope, netlist, PORT_INPUT), "|b");
  logic->outputs.at[3] = other;
  assert_string_equal(function_difference(scope, netlist, built_in_any_order(scope)), "functions");
}

static void names_are_found(Scope *scope) {
  enum { NAMES = 50000 };
  NameTable table = names_new(scope);
  char name[32];
  assert_int_equal(names_find(&table, span_of("a")), NOT_FOUND);
  for (uint32_t i = 0; i < 2 * NAMES; i++) {
    snprintf(name, sizeof name, "a_long_prefix[%u]", i % NAMES);
    assert_int_equal(names_add(&table, span_of(name)), i % NAMES);
  }
  NameTable copy = names_copy(scope, &table);
  assert_int_equal(names_find(&copy, span_of("a_long_prefix[10]")), 10);
  assert_int_equal(names_find(&copy, span_of("a_long_prefix[1")), NOT_FOUND);
}

static void a_name_may_be_copied_from_another_port(Scope *scope) {
  Netlist *netlist = parsed(scope, "INPUT(a_name_that_soon_fills_the_pool)\n", NULL);
  Port last = {PORT_INPUT, 0};
  for (; last.index < 10000; last.index++) {
    netlist_add_input(netlist);
    netlist_set_name(netlist, (Port){PORT_INPUT, last.index + 1},
                     span_of(netlist_name(netlist, last)));
  }
  assert_string_equal(netlist_name(netlist, last), "a_name_that_soon_fills_the_pool");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(positions_know_their_ports),
      SCOPED_TEST(writing_renumbers_a_reset_with_its_latch),
      SCOPED_TEST(new_logic_keeps_the_interface),
      SCOPED_TEST(names_are_found),
      SCOPED_TEST(a_name_may_be_copied_from_another_port),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
