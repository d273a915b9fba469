#include "support/cells.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define CELL(body) "library(l){\ncell(c){" body "}}"
#define GATE(output) CELL("pin(A,B,C){direction:input}pin(Y){direction:output;" output "}")
#define TABLE(table)                                                                               \
  "library(l){lu_table_template(t){variable_1:input_net_transition}\ncell(c){pin(A){direction:"    \
  "input}pin(Y){direction:output;function:A;timing(){related_pin:A;cell_rise" table "}}}}"

static CellLibrary *sample(Scope *scope) {
  return library_read(scope, &(const char *){TEST_DATA "cells.lib"}, 1, NULL, 0, NULL);
}

static void logic_cells_have_their_functions(Scope *scope) {
  const CellLibrary *library = sample(scope);
  assert_string_equal(library->time_unit, "1ns");
  assert_int_equal(function_of(library, "INV", 0)->table, ~IN_A);
  assert_int_equal(function_of(library, "NAND2", 0)->table, ~(IN_A & IN_B));
  assert_int_equal(function_of(library, "FA", 0)->table, IN_A ^ IN_B ^ IN_C);
  assert_int_equal(function_of(library, "FA", 1)->table, (IN_A & IN_B) | ((IN_A ^ IN_B) & IN_C));
  assert_int_equal(function_of(library, "TIE", 0)->table, ~0ULL);
  assert_string_equal(pin_names(scope, cell_named(library, "INV")), "A|Y");
  assert_string_equal(pin_names(scope, cell_named(library, "FA")), "A|B|C|S|CO");
  assert_true(cell_named(library, "FA")->area == 7 && cell_named(library, "TIE")->area == 0);
  assert_true(cell_named(library, "SLOW_BUF")->dont_use && !cell_named(library, "FA")->dont_use);
  assert_int_not_equal(names_find(&library->power_pins, span_of("VDD")), NOT_FOUND);
}

static void other_cells_are_not_logic(Scope *scope) {
  static const char *const names[] = {"DFFR",    "LATCH", "CLOCK_GATE", "TBUF",
                                      "SHIFTER", "PAD",   "RAM",        "FILL"};
  const CellLibrary *library = sample(scope);
  for (size_t i = 0; i < COUNT_OF(names); i++)
    assert_false(cell_named(library, names[i])->is_logic);
  const Cell *flop = cell_named(library, "DFFR"), *ram = cell_named(library, "RAM");
  assert_string_equal(pin_names(scope, flop), "CK|D|RN|Q");
  for (uint32_t i = 0; i < flop->pin_count; i++)
    assert_true(flop->pins[i].is_clock == (i == 0) && flop->pins[i].is_sampled == (i == 1));
  const CellPin *latch = cell_named(library, "LATCH")->pins;
  assert_true(latch[0].is_clock && !latch[1].is_sampled);
  assert_true(cell_named(library, "CLOCK_GATE")->pins[0].is_clock);
  assert_string_equal(pin_names(scope, ram), "D0|D1|Q");
  assert_int_equal(shape_width(ram->pins[2].shape), 4);

  Warnings warnings = warnings_new(scope);
  assert_false(parsed_library(scope, GATE("function:\"A+Z\""), &warnings)->cells->is_logic);
  assert_warned(&warnings, "its function uses 'Z'");
  assert_false(
      parsed_library(scope, GATE("function:A;driver_type:open_drain"), NULL)->cells->is_logic);
}

static void cells_that_forbid_some_inputs_are_not_chosen(Scope *scope) {
  const Cell *cell =
      parsed_library(scope, GATE("function:\"A+B\";x_function:\"A B\""), NULL)->cells;
  assert_true(cell->is_logic && cell->dont_use);
  assert_false(parsed_library(scope, GATE("function:\"A+B\""), NULL)->cells->dont_use);
}

static void operators_have_their_precedence(Scope *scope) {
  static const struct {
    const char *text;
    uint64_t table;
  } cases[] = {{GATE("function:\"A B+C\""), (IN_A & IN_B) | IN_C},
               {GATE("function:\"A^B&C\""), (IN_A ^ IN_B) & IN_C},
               {GATE("function:\"A'B'|!(C)\""), (~IN_A & ~IN_B) | ~IN_C},
               {GATE("function:\"(A+B)'(C)\""), ~(IN_A | IN_B) & IN_C},
               {GATE("function:\"A !B || \\\"C\\\" && 0\""), IN_A & ~IN_B},
               {GATE("function : A + \\\n B /* C */\n"), IN_A | IN_B}};
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_int_equal(parsed_library(scope, cases[i].text, NULL)->functions->table, cases[i].table);
}

// The sample's tables are planes, and its slew is 0.05 everywhere.
static void arcs_are_lines_through_the_tables(Scope *scope) {
  const CellLibrary *library = sample(scope);
  assert_arc(function_of(library, "INV", 0)->arcs[0], (0.1 + 0.3) / 2 + 0.05, (3 + 1) / 2.0);
  assert_arc(function_of(library, "NAND2", 0)->arcs[0], 0.1, 1);
  assert_arc(function_of(library, "SLOW_BUF", 0)->arcs[0], 2, 4);
  assert_arc(function_of(library, "FA", 1)->arcs[2], 2, 4);
  CellArc worst = function_of(library, "NAND2", 0)->arcs[1];
  assert_true(worst.intrinsic > 0.4 && worst.slope < 1);
  assert_arc(parsed_library(scope, GATE("function:A"), NULL)->functions->arcs[0], 1, 0);
}

static void several_files_share_the_first_units(Scope *scope) {
  char path[] = "/tmp/simresub-library-XXXXXX";
  FILE *file = fdopen(mkstemp(path), "w");
  fputs("library(l){time_unit:10ps;capacitive_load_unit(1,ff);cell(INV){area:99}"
        "lu_table_template(t){variable_1:total_output_net_capacitance;index_1(\"0,1000\")}"
        "cell(BUF){pin(A){direction:input;capacitance:20}pin(Y){direction:output;function:A;"
        "timing(){related_pin:A;cell_rise(t){values(\"30,530\")}}}}}",
        file);
  fclose(file);
  const char *paths[] = {TEST_DATA "cells.lib", path}, *patterns[] = {"N*[0-9]", "nand2"};
  Warnings warnings = warnings_new(scope);
  const CellLibrary *library = library_read(scope, paths, 2, patterns, 1, &warnings);
  unlink(path);
  assert_warned(&warnings, "earlier ones have their names: 1");
  assert_true(cell_named(library, "INV")->area == 1 && cell_named(library, "NAND2")->dont_use);
  assert_arc(function_of(library, "BUF", 0)->arcs[0], 0.3, 5);
  assert_float_equal(cell_named(library, "BUF")->pins->capacitance, 0.02, 1e-7);
  warnings = warnings_new(scope);
  library_restrict(scope, library, patterns, 2, &warnings);
  assert_warned(&warnings, "nand2: no cell");
}

static void faults_are_refused(Scope *scope) {
  static const Refusal cases[] = {
      {"", "holds no cell"},
      {"module m;", "in: this is a netlist, not a cell library"},
      {"cells m;", "in:1: neither Liberty nor genlib"},
      {"INPUT(a)", "neither Liberty nor genlib"},
      {"library(l){\ncell(c){area:1;", "in:2: the file ends inside this cell group"},
      {"library(l){}\n}", "in:2: this '}' closes no group"},
      {"library(l){}\ncell(c){}", "in:2: this cell is outside"},
      {"library(l){\n/*", "in:2: this comment does not end"},
      {"library(l){\na:\"", "in:2: this string does not end"},
      {"library(l){time_unit:1h}", "'1h' is no time_unit"},
      {"library(l){include_file(x);}", "include_file is not supported"},
      {CELL("area 1;"), "in:2: expected ':' or '('"},
      {CELL("area:1,5;"), "in:2: expected a number, not '1,5'"},
      {CELL("area:-1;"), "area is negative"},
      {CELL("area:1e99;"), "too large"},
      {CELL("pin(A{}"), "this '(' has no ')'"},
      {CELL("pin(\"A=B\"){direction:input}"), "in:2: the name 'A=B' has '='"},
      {"library(l){cell(c#1){}}", "the name 'c#1' has '#'"},
      {CELL("pin(A){}"), "needs a direction"},
      {CELL("pin(A,A){direction:input}"), "two pins called 'A'"},
      {CELL("bus(A){bus_type:t}"), "bus_type 't'"},
      {GATE("function:\"A+\""), "in:2: expected a name"},
      {TABLE("(u){values(1)}"), "no lu_table_template is called 'u'"},
      {TABLE("(t){values(1)}"), "has no index_1"},
      {TABLE("(t){index_1(\"1,2\")values(1)}"), "has 1 values, but its indices call for 2"},
      {TABLE("(t){index_1(\"1,1\")values(1,2)}"), "do not rise"}};
  assert_libraries_refused(scope, cases, COUNT_OF(cases));
}

#define INVERTER "pin(A){direction:input}pin(Y){direction:output;function:\"!A\"}"

static void marked_cells_are_not_chosen(Scope *scope) {
  static const char *const texts[] = {
      CELL("dont_touch:true;" INVERTER), CELL("is_clock_cell:\"TRUE\";" INVERTER),
      CELL("use_for_size_only:true;" INVERTER), CELL("is_clock_isolation_cell:true;" INVERTER)};
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    const CellLibrary *library = parsed_library(scope, texts[i], NULL);
    assert_int_equal(library->gate_count, 0);
    assert_int_equal(library->cells->dont_touch, i == 0);
  }
  assert_int_equal(parsed_library(scope, CELL("dont_touch:false;" INVERTER), NULL)->gate_count, 1);
}

static void a_missing_area_is_warned_of(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  parsed_library(scope, CELL("area:0;" INVERTER), &warnings);
  assert_int_equal(warnings_count(&warnings), 0);
  parsed_library(scope, CELL(INVERTER), &warnings);
  assert_warned(&warnings, "no area, and so count as free: 1, such as 'c'");
}

static void a_faulty_cell_costs_only_itself(Scope *scope) {
  static const char *const faults[] = {
      "pin(A){}",
      "area 1;" INVERTER,
      "pin(A{}",
      "pin(Y){direction:output;function:\"1;}",
      "pin(A){direction:input}pin(Y){direction:output;function:\"!(A+\"}",
      "pin(A#){direction:input}",
      "pin(A){direction:input}pin(Y){direction:output;function:A;timing(){related_pin:A;"
      "cell_rise(scalar){values(7)}cell_fall(unknown){}}}"};
  for (size_t i = 0; i < COUNT_OF(faults); i++) {
    char text[400];
    snprintf(text, sizeof text, "library(l){\ncell(bad){%s}\ncell(good){area:1;%s}}", faults[i],
             INVERTER);
    Warnings warnings = warnings_new(scope);
    const CellLibrary *library = parsed_library(scope, text, &warnings);
    assert_warned(&warnings, "cell 'bad' is left out");
    assert_true(library->cell_count == 1 && library->function_count == 1);
    assert_int_equal(function_of(library, "good", 0)->table, ~IN_A);
    assert_arc(library->functions->arcs[0], 1, 0);
  }
}

static void many_faulty_cells_are_counted(Scope *scope) {
  Sink *text = sink_to_memory(scope);
  sink_printf(text, "library(l){");
  for (int i = 0; i < 50; i++)
    sink_printf(text, "cell(c%d){%s}", i, i % 2 ? "area:-1" : "area 1");
  sink_printf(text, "cell(good){}}");
  Warnings warnings = warnings_new(scope);
  assert_int_equal(library_from_memory(scope, "in", sink_content(text), &warnings)->cell_count, 1);
  assert_warned(&warnings, "further faulty cells left out: 40");
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(logic_cells_have_their_functions),
                                     SCOPED_TEST(other_cells_are_not_logic),
                                     SCOPED_TEST(cells_that_forbid_some_inputs_are_not_chosen),
                                     SCOPED_TEST(operators_have_their_precedence),
                                     SCOPED_TEST(arcs_are_lines_through_the_tables),
                                     SCOPED_TEST(several_files_share_the_first_units),
                                     SCOPED_TEST(marked_cells_are_not_chosen),
                                     SCOPED_TEST(a_missing_area_is_warned_of),
                                     SCOPED_TEST(a_faulty_cell_costs_only_itself),
                                     SCOPED_TEST(many_faulty_cells_are_counted),
                                     SCOPED_TEST(faults_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
