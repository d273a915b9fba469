#include "support/cells.h"

#include <stdio.h>

static void every_statement_is_read(Scope *scope) {
  const CellLibrary *library =
      library_read(scope, &(const char *){TEST_DATA "cells.genlib"}, 1, NULL, 0, NULL);
  assert_int_equal(library->cell_count, 7);
  assert_string_equal(library->time_unit, "");
  assert_int_equal(function_of(library, "zero", 0)->table, 0);
  assert_int_equal(function_of(library, "one", 0)->table, ~0ULL);
  assert_arc(function_of(library, "inv", 0)->arcs[0], 1, 0.2);

  const Cell *nand = cell_named(library, "nand2");
  assert_string_equal(pin_names(scope, nand), "b|a|O");
  assert_true(nand->area == 2.5 && nand->pins[1].capacitance == 3);
  assert_int_equal(function_of(library, "nand2", 0)->table, ~(IN_A & IN_B));
  assert_arc(function_of(library, "nand2", 0)->arcs[1], 2, 0);

  assert_string_equal(pin_names(scope, cell_named(library, "xor2")), "a|b|O");
  assert_string_equal(pin_names(scope, cell_named(library, "adder")), "a|b|c|carry|sum");
  assert_int_equal(function_of(library, "adder", 1)->table, IN_A ^ IN_B ^ IN_C);
  assert_arc(function_of(library, "adder", 1)->arcs[2], 3, 0);

  const Cell *flop = cell_named(library, "flop");
  assert_string_equal(pin_names(scope, flop), "D|CK|E|Q");
  assert_true(!flop->is_logic && flop->pins[1].is_clock && !flop->pins[0].is_clock);
}

static void wide_gates_have_logic_but_no_table(Scope *scope) {
  const CellLibrary *library = parsed_library(scope, "GATE and7 1 y=a*b*c*d*e*f*g;", NULL);
  assert_true(library->cells->is_logic);
  assert_int_equal(circuit_gate_count(library->logic), 6);
  assert_int_equal(library->gate_count, 0);
  assert_arc(library->functions->arcs[6], 1, 0);
}

static void faults_are_refused(Scope *scope) {
  static const Refusal cases[] = {
      {"GATE g 1 y=a\nGATE h 1 y=b", "in:1: this formula does not end with ';'"},
      {"GATE g y=a;", "expected a number, not 'y'"},
      {"GATE g -1 y=a;", "area is negative"},
      {"GATE g 1 y a;", "expected '='"},
      {"GATE g 1 y=y;", "'y' is both an input and an output"},
      {"GATE g 1 y=a;\nPIN a 1 999 1 0 1 0", "in:2: expected INV, NONINV or UNKNOWN"},
      {"GATE g 1 y=a; PIN a INV 1 999 1 0", "before the end of the file"},
      {"GATE g 1 y=a;\nPIN b INV 1 999 1 0 1 0", "in:2: the formula of 'g' has no input 'b'"},
      {"GATE g 1 y=a;\nGATE g 1 y=!a;", "in:2: 'g' has a second, different formula for 'y'"},
      {"GATE g 1 y=a;\nSEQ y ANY RISING_EDGE", "in:2: expected GATE, LATCH or PIN"},
      {"GATE g 1 y=a;\nLATCH g 1 z=a;", "in:2: 'g' is both a GATE and a LATCH"}};
  assert_libraries_refused(scope, cases, COUNT_OF(cases));
}

static void a_faulty_cell_costs_only_itself(Scope *scope) {
  static const char *const faults[] = {"GATE bad 1 y=a",
                                       "GATE bad 1 y=(a*;",
                                       "GATE bad y=a;",
                                       "GATE bad 1 y=a; PIN b INV 1 9 1 0 1 0",
                                       "GATE bad 1 y=a; PIN a INV 1 9",
                                       "GATE bad 1 y=a; GATE bad 1 z=a; PIN = ;",
                                       "GATE bad 1 y=a; LATCH bad 1 z=a;"};
  for (size_t i = 0; i < COUNT_OF(faults); i++) {
    char text[200];
    snprintf(text, sizeof text, "GATE inv 1 y=!a;\n%s\nGATE or 2 y=a+b;", faults[i]);
    Warnings warnings = warnings_new(scope);
    const CellLibrary *library = parsed_library(scope, text, &warnings);
    assert_warned(&warnings, "cell 'bad' is left out");
    assert_true(library->cell_count == 2 && library->function_count == 2);
    assert_int_equal(library_find(library, span_of("bad")), NOT_FOUND);
    assert_int_equal(function_of(library, "or", 0)->table, IN_A | IN_B);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(every_statement_is_read), SCOPED_TEST(wide_gates_have_logic_but_no_table),
      SCOPED_TEST(a_faulty_cell_costs_only_itself), SCOPED_TEST(faults_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
