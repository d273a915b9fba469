// Libraries, tables and cells, copies and simulation, through the public interface.
#include "api/simresub.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { MOST_NODES = 64, MINTERMS = 8, MAJORITY = 0xe8, PARITY = 0x96 };

static const uint64_t VARIABLES[] = {0xaa, 0xcc, 0xf0};

static simresub_library *small_library(void) {
  static const char text[] = "library(small) { time_unit : \"1ps\";\n"
                             "cell(INV) { area : 1; pin(A) { direction : input; }\n"
                             "  pin(Y) { direction : output; function : \"!A\"; } }\n"
                             "cell(NAND) { area : 2; pin(A, B) { direction : input; }\n"
                             "  pin(Y) { direction : output; function : \"!(A B)\"; } }\n"
                             "cell(HALF) { area : 5.5; pin(A, B) { direction : input; }\n"
                             "  pin(S) { direction : output; function : \"A^B\"; }\n"
                             "  pin(C) { direction : output; function : \"A B\"; } } }\n";
  simresub_library *library;
  assert_int_equal(simresub_library_parse("small", text, strlen(text), &library, NULL), 0);
  return library;
}

// Inputs a and b, and a latch.
static simresub_netlist *with_ports(simresub_literal ports[3]) {
  simresub_netlist *netlist = simresub_netlist_new();
  ports[2] = simresub_add_latch(netlist, "carry", SIMRESUB_RESET_ZERO);
  ports[0] = simresub_add_input(netlist, "a");
  ports[1] = simresub_add_input(netlist, "b");
  return netlist;
}

// These two are serial adders.
static simresub_netlist *of_tables(void) {
  simresub_literal in[3];
  simresub_netlist *netlist = with_ports(in);
  simresub_literal half = simresub_add_table(netlist, in, 2, &(uint64_t){0xf6});
  simresub_literal sum =
      simresub_add_table(netlist, (simresub_literal[]){half, in[2]}, 2, &(uint64_t){6});
  simresub_add_output(netlist, "sum", sum);
  simresub_set_next(netlist, in[2], simresub_add_table(netlist, in, 3, &(uint64_t){MAJORITY}));
  return netlist;
}

static simresub_netlist *of_cells(const simresub_library *library) {
  simresub_literal in[3], carries[2];
  simresub_netlist *netlist = with_ports(in);
  simresub_literal half = simresub_add_cell(netlist, library, "HALF", in, 2);
  simresub_literal sum =
      simresub_add_cell(netlist, library, "HALF", (simresub_literal[]){half, in[2]}, 2);
  carries[0] = simresub_add_cell(netlist, library, "INV", &(simresub_literal){half + 2}, 1);
  carries[1] = simresub_add_cell(netlist, library, "INV", &(simresub_literal){sum + 2}, 1);
  simresub_add_output(netlist, "sum", sum);
  simresub_set_next(netlist, in[2], simresub_add_cell(netlist, library, "NAND", carries, 2));
  return netlist;
}

static void assert_gates_add(const simresub_netlist *netlist) {
  simresub_literal wanted[] = {simresub_port_literal(netlist, SIMRESUB_OUTPUT, 0),
                               simresub_latch_next(netlist, 0)};
  uint64_t values[2];
  assert_int_equal(simresub_simulate(netlist, VARIABLES, 1, wanted, 2, values, NULL), SIMRESUB_OK);
  assert_int_equal(values[0], PARITY);
  assert_int_equal(values[1], MAJORITY);
}

// Evaluates the tables or cells, and then the AND gates.
static void assert_adds(const simresub_netlist *netlist) {
  assert_in_range(simresub_mapped_node_count(netlist), 6, MOST_NODES);
  for (unsigned m = 0; m < MINTERMS; m++) {
    unsigned values[MOST_NODES] = {0};
    values[simresub_mapped_port(netlist, SIMRESUB_INPUT, 0) / 2] = m & 1;
    values[simresub_mapped_port(netlist, SIMRESUB_INPUT, 1) / 2] = m >> 1 & 1;
    values[simresub_mapped_port(netlist, SIMRESUB_LATCH, 0) / 2] = m >> 2;
    simresub_gate gate;
    for (uint32_t node = 0; node < simresub_mapped_node_count(netlist); node++) {
      if (!simresub_mapped_gate(netlist, node, &gate))
        continue;
      unsigned row = 0;
      for (uint32_t i = 0; i < gate.input_count; i++)
        row |= (values[gate.inputs[i] / 2] ^ (gate.inputs[i] & 1)) << i;
      values[node] = *gate.table >> row & 1;
    }
    assert_int_equal(values[simresub_mapped_port(netlist, SIMRESUB_OUTPUT, 0) / 2],
                     PARITY >> m & 1);
    assert_int_equal(values[simresub_mapped_next(netlist, 0) / 2], MAJORITY >> m & 1);
  }
  assert_gates_add(netlist);
}

static double figure(const simresub_netlist *netlist, const char *key) {
  simresub_report *report;
  assert_int_equal(simresub_stats(netlist, &report, NULL), SIMRESUB_OK);
  double value = simresub_report_number(report, key);
  simresub_report_free(report);
  return value;
}

static simresub_netlist *read_back(const simresub_netlist *netlist,
                                   const simresub_options *options) {
  char *text;
  size_t size;
  simresub_netlist *copy;
  assert_int_equal(simresub_write_memory(netlist, NULL, &text, &size, NULL), SIMRESUB_OK);
  assert_int_equal(strlen(text), size);
  assert_int_equal(simresub_parse_with("text", text, size, options, &copy, NULL), SIMRESUB_OK);
  free(text);
  return copy;
}

static void tables_are_built_optimized_and_read_back(void **state) {
  (void)state;
  simresub_netlist *built = of_tables(), *netlist = read_back(built, NULL);
  assert_adds(built);
  assert_adds(netlist);
  assert_true(figure(built, "tables") == 3 && figure(built, "delay") == 2);
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  assert_int_equal(simresub_options_set(options, "lut", "3", NULL), SIMRESUB_OK);
  simresub_report *report;
  assert_int_equal(simresub_optimize(built, options, &report, NULL), SIMRESUB_OK);
  assert_true(simresub_report_number(report, "area_before") == 3);
  assert_true(simresub_report_number(report, "area_after") == 2);
  assert_adds(built);

  // More gates, or an optimisation for gates, leave no stale tables.
  simresub_add_output(built, "one", SIMRESUB_TRUE);
  assert_int_equal(simresub_optimize(netlist, NULL, NULL, NULL), SIMRESUB_OK);
  assert_int_equal(simresub_mapped_node_count(built) + simresub_mapped_node_count(netlist), 0);
  assert_gates_add(built);
  assert_gates_add(netlist);
  simresub_report_free(report);
  simresub_options_free(options);
  simresub_netlist_free(built);
  simresub_netlist_free(netlist);
}

static void cells_outlive_their_library_handle(void **state) {
  (void)state;
  simresub_library *library = small_library();
  simresub_options *options = simresub_options_new(SIMRESUB_OPTIMIZE);
  assert_int_equal(simresub_options_use_library(options, library, NULL), SIMRESUB_OK);
  simresub_netlist *built = of_cells(library);
  simresub_library_free(library);
  simresub_gate gate;
  assert_true(simresub_mapped_gate(built, 5, &gate) && gate.same_instance);
  assert_string_equal(gate.cell, "HALF");
  assert_string_equal(gate.pin, "C");
  assert_adds(built);

  simresub_netlist *netlist = read_back(built, options);
  simresub_netlist_free(built);
  assert_true(figure(netlist, "cells") == 5 && figure(netlist, "area") == 15);
  assert_int_equal(simresub_options_add(options, "dont-use", "H*", NULL), SIMRESUB_OK);
  simresub_report *report;
  assert_int_equal(simresub_optimize(netlist, options, &report, NULL), SIMRESUB_OK);
  simresub_options_free(options);
  assert_true(simresub_report_number(report, "area_before") == 15);
  assert_string_equal(simresub_report_text(report, "time_unit"), "1ps");
  assert_adds(netlist);
  for (uint32_t node = 4; simresub_mapped_gate(netlist, node, &gate); node++)
    assert_string_not_equal(gate.cell, "HALF");
  simresub_report_free(report);
  simresub_netlist_free(netlist);
}

static void a_library_describes_its_cells(void **state) {
  (void)state;
  simresub_library *library = small_library(), *none = library;
  assert_string_equal(simresub_library_time_unit(library), "1ps");
  assert_string_equal(simresub_cell_name(library, 2), "HALF");
  assert_string_equal(simresub_cell_input(library, "HALF", 1), "B");
  assert_string_equal(simresub_cell_output(library, "HALF", 1), "C");
  assert_true(simresub_cell_area(library, "HALF") == 5.5 &&
              isnan(simresub_cell_area(library, "X")));
  assert_null(simresub_cell_name(library, 3));
  assert_null(simresub_cell_input(library, "HALF", 2));
  assert_null(simresub_cell_output(library, "HALF", 2));
  assert_null(simresub_cell_output(NULL, NULL, 0));
  const char *paths[] = {"absent.lib", NULL};
  assert_int_equal(simresub_library_read(paths, 1, &none, NULL), SIMRESUB_BAD_INPUT);
  assert_null(none);
  assert_int_equal(simresub_library_read(paths, 2, &none, NULL), SIMRESUB_BAD_USAGE);
  assert_int_equal(simresub_library_read(paths, 0, &none, NULL), SIMRESUB_BAD_USAGE);
  assert_int_equal(simresub_library_parse("text", NULL, 1, &none, NULL), SIMRESUB_BAD_USAGE);
  assert_int_equal(simresub_options_use_library(NULL, library, NULL), SIMRESUB_BAD_USAGE);
  simresub_library_free(library);
}

static void assert_spoiled(simresub_netlist *netlist, const char *why) {
  simresub_messages messages = {0};
  assert_int_equal(simresub_netlist_status(netlist, &messages), SIMRESUB_BAD_USAGE);
  assert_non_null(strstr(messages.error, why));
  assert_int_equal(simresub_mapped_next(netlist, 0), SIMRESUB_NO_LITERAL);
  simresub_netlist_free(netlist);
}

static void bad_building_is_refused(void **state) {
  (void)state;
  simresub_library *library = small_library();
  simresub_literal in[9] = {0};
  const uint64_t table[4] = {0};
  simresub_netlist *n;
  simresub_add_input(n = of_tables(), NULL);
  assert_spoiled(n, "no input, latch or AND gate");
  simresub_and(n = of_tables(), 2, 4);
  assert_spoiled(n, "no input, latch or AND gate");
  simresub_add_output(n = of_tables(), NULL, 3);
  assert_spoiled(n, "complemented");
  simresub_set_next(n = of_tables(), 900, 2);
  assert_spoiled(n, "not the state of a latch");
  simresub_add_table(n = of_tables(), &(simresub_literal){14}, 1, table);
  assert_spoiled(n, "not in the netlist");
  simresub_add_table(n = of_tables(), in, 9, table);
  assert_spoiled(n, "at most 8 inputs");
  simresub_add_table(n = of_tables(), NULL, 1, table);
  assert_spoiled(n, "NULL");
  simresub_add_table(n = of_cells(library), in, 1, table);
  assert_spoiled(n, "either tables or");
  simresub_add_cell(n = of_cells(library), library, "NAND", in, 3);
  assert_spoiled(n, "has 2 inputs");
  simresub_add_cell(n = of_cells(library), library, "NOR", in, 2);
  assert_spoiled(n, "no combinational cell");
  n = with_ports(in);
  simresub_and(n, in[0], in[1]);
  simresub_add_table(n, in, 1, table);
  assert_spoiled(n, "cannot be added to AND gates");
  simresub_library_free(library);
}

static void simulation_takes_any_number_of_words(void **state) {
  (void)state;
  enum { WORDS = 19 };
  simresub_netlist *netlist = simresub_netlist_new();
  simresub_literal held = simresub_add_latch(netlist, NULL, SIMRESUB_RESET_ZERO);
  simresub_literal differ = simresub_xor(netlist, held, simresub_add_input(netlist, NULL));
  simresub_literal wanted[] = {simresub_or(netlist, differ, simresub_add_input(netlist, NULL)),
                               SIMRESUB_TRUE, MOST_NODES};
  uint64_t in[3][WORDS], out[2][WORDS], next = 1;
  for (size_t i = 0; i < 3 * (size_t)WORDS; i++)
    in[i % 3][i / 3] = next = next * 0x9e3779b97f4a7c15 + i;
  assert_int_equal(simresub_simulate(netlist, *in, WORDS, wanted, 2, *out, NULL), SIMRESUB_OK);
  for (size_t i = 0; i < WORDS; i++) {
    assert_int_equal(out[0][i], (in[0][i] ^ in[2][i]) | in[1][i]);
    assert_int_equal(out[1][i], UINT64_MAX);
  }
  assert_int_equal(simresub_simulate(netlist, *in, 1, wanted, 3, *out, NULL), SIMRESUB_BAD_USAGE);
  assert_int_equal(simresub_simulate(netlist, NULL, 1, wanted, 1, *out, NULL), SIMRESUB_BAD_USAGE);
  simresub_netlist_free(netlist);
}

static void a_copy_is_independent(void **state) {
  (void)state;
  simresub_library *library = small_library();
  simresub_netlist *original = of_cells(library), *copy;
  assert_int_equal(simresub_netlist_copy(original, &copy, NULL), SIMRESUB_OK);
  simresub_add_cell(copy, library, "INV", &(simresub_literal){2}, 1);
  assert_int_equal(simresub_mapped_node_count(copy), simresub_mapped_node_count(original) + 1);
  simresub_library_free(library);
  simresub_netlist_free(original);
  assert_adds(copy);
  assert_string_equal(simresub_port_name(copy, SIMRESUB_LATCH, 0), "carry");
  assert_int_equal(simresub_netlist_copy(copy, NULL, NULL), SIMRESUB_BAD_USAGE);
  assert_int_equal(simresub_netlist_copy(NULL, &original, NULL), SIMRESUB_BAD_USAGE);
  assert_null(original);
  simresub_netlist_free(copy);
}

static void instances_are_listed(void **state) {
  (void)state;
  static const char text[] =
      ".model top\n.inputs a b\n.outputs y\n.names a b both\n11 1\n"
      ".subckt RAM D[3]=both Q=q\n.cname memory\n.attr keep 1\n.param MODE \"x\"\n"
      ".names q a y\n10 1\n.end\n"
      ".model RAM\n.inputs D[3]\n.outputs Q\n.blackbox\n.end\n";
  simresub_netlist *read, *netlist;
  assert_int_equal(simresub_parse("text", text, strlen(text), &read, NULL), SIMRESUB_OK);
  assert_int_equal(simresub_optimize(read, NULL, NULL, NULL), SIMRESUB_OK);
  assert_int_equal(simresub_netlist_copy(read, &netlist, NULL), SIMRESUB_OK);
  simresub_netlist_free(read);
  simresub_instance instance = {0};
  assert_true(figure(netlist, "instances") == 1 && !simresub_instance_at(netlist, 1, &instance));
  assert_true(simresub_instance_at(netlist, 0, &instance) && instance.pin_count == 2);
  assert_string_equal(instance.type, "RAM");
  assert_string_equal(instance.name, "memory");
  const char *value;
  assert_string_equal(simresub_instance_parameter(netlist, 0, 0, &value), "MODE");
  assert_string_equal(value, "\"x\"");
  assert_null(simresub_instance_parameter(netlist, 0, 1, &value));

  simresub_pin in = {0}, out = {0};
  assert_true(simresub_instance_pin(netlist, 0, 0, &in) &&
              simresub_instance_pin(netlist, 0, 1, &out));
  assert_false(simresub_instance_pin(netlist, 0, 2, NULL));
  assert_string_equal(in.name, "D");
  assert_true(in.in_bus && in.bit == 3 && in.kind == SIMRESUB_TO_INSTANCE && !in.is_open);
  assert_true(!out.in_bus && out.kind == SIMRESUB_FROM_INSTANCE);
  simresub_literal wanted[] = {simresub_port_literal(netlist, in.kind, in.index),
                               simresub_port_literal(netlist, SIMRESUB_OUTPUT, 0)};
  uint64_t values[2];
  assert_int_equal(simresub_simulate(netlist, VARIABLES, 1, wanted, 2, values, NULL), SIMRESUB_OK);
  assert_int_equal(values[0], VARIABLES[0] & VARIABLES[1]);
  assert_int_equal(values[1], VARIABLES[2] & ~VARIABLES[0]);
  simresub_netlist_free(netlist);
}

static void statuses_have_names(void **state) {
  (void)state;
  assert_string_equal(simresub_status_name(SIMRESUB_OK), "ok");
  assert_string_equal(simresub_status_name(SIMRESUB_CANNOT_WRITE), "cannot_write");
  assert_string_equal(simresub_status_name((simresub_status)-1), "unknown");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(tables_are_built_optimized_and_read_back),
      cmocka_unit_test(cells_outlive_their_library_handle),
      cmocka_unit_test(a_library_describes_its_cells),
      cmocka_unit_test(bad_building_is_refused),
      cmocka_unit_test(simulation_takes_any_number_of_words),
      cmocka_unit_test(a_copy_is_independent),
      cmocka_unit_test(instances_are_listed),
      cmocka_unit_test(statuses_have_names),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
