// What is written must mean to other tools what the netlist meant.
#include "io/libraries.h"
#include "support/files.h"
#include "support/miters.h"

#include <string.h>

static const char *faithful(Scope *scope, const Netlist *netlist, Format format,
                            Warnings *warnings) {
  Span text = written(scope, netlist, format, warnings);
  ReadOptions options = {.library = netlist->instances.library};
  const Netlist *copy = netlist_parse_with(scope, "copy", text, &options, NULL, NULL);
  const char *difference = simulated_difference(scope, netlist, copy);
  if (difference)
    fail_msg("another %s in\n%s", difference, text.at);
  if (netlist->mapping)
    assert_int_equal(netlist_cost(scope, copy, FORMAT_UNKNOWN).area,
                     netlist_cost(scope, netlist, format).area);
  return text.at;
}

static void a_scalar_may_be_spelt_like_a_bit(Scope *scope) {
  static const char *const cases[][3] = {
      {"module m(input \\k[1] , input [1:0] k, output y); assign y = k[1] & ~\\k[1] ; endmodule",
       "input \\k[1] ;", "input [1:0] k;"},
      {"module m(input a, output [0:1] k, output \\k[0] ); assign k = {a, ~a}, \\k[0] = a; "
       "endmodule",
       "output \\k[0] ;", "assign k[0] = a;"},
      {"module m(input [1:0] k, \\k[0] , output y); assign y = k[0] & \\k[0] [1]; endmodule",
       "input [1:0] k;", "input [1:0] \\k[0] ;"},
      {"module m(input [1:0] k, output y); reg \\k[0] ; always @(posedge k[1]) \\k[0] <= k[0];"
       "assign y = \\k[0] ; endmodule",
       "always @(posedge k[1]) \\k[0]  <= k[0];", "input [1:0] k;"},
      {"module m(inout [1:0] k); t \\k[0] (.i(k[0]), .o(\\k[1] )); t u(\\k[1] ); endmodule",
       "t \\k[0]  (.i(k[0]), .o(\\k[1] ));", "inout [1:0] k;"},
      {"module m(input c, output reg [1:0] q); always @(posedge c) q[0] <= ~q[0];"
       "initial q[1] = 1; endmodule",
       "assign q[0] = \\q[0] ;", "output [1:0] q;"}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Warnings warnings = warnings_new(scope);
    const char *text = faithful(scope, parsed(scope, cases[i][0], NULL), FORMAT_VERILOG, &warnings);
    assert_contains(text, cases[i][1]);
    assert_contains(text, cases[i][2]);
    assert_int_equal(warnings_count(&warnings), 0);
  }
}

static void parameters_keep_sign_and_kind(Scope *scope) {
  const Netlist *netlist =
      parsed(scope,
             "module m(input a); t #(-4'sd2, 5) u(a); defparam u.R = 2e-3, u.R = 1_0e3; t v(a);\n"
             "endmodule module t #(parameter P = 1, Q = 2, R = 3)(input i); endmodule",
             NULL);
  assert_contains(faithful(scope, netlist, FORMAT_VERILOG, NULL),
                  "t #(-4'sd2, 5) u (.i(a));\n  defparam u.R = 1_0e3;\n");
  Warnings warnings = warnings_new(scope);
  const char *blif = faithful(scope, netlist, FORMAT_BLIF, &warnings);
  assert_contains(blif, ".param P 1110\n.attr P.signed 1\n");
  assert_warned(&warnings, "such as 'P' of a 't' (1 in all)");
  const char *again = faithful(scope, parsed(scope, blif, NULL), FORMAT_VERILOG, NULL);
  assert_contains(again, ".P(4'sb1110), .Q(32'sb0");
  assert_contains(again, ".R(10.0e3)");
  assert_null(simulated_difference(scope, netlist, parsed(scope, again, NULL)));
}

static void a_pin_that_logic_drives_gets_no_shared_net(Scope *scope) {
  const Netlist *netlist = parsed(
      scope,
      "module m(inout p); s u(.o(n)); buf (x, n), (y, p); t v(.i(x), .j(y)); s w(.o(p)); endmodule",
      NULL);
  assert_contains(faithful(scope, netlist, FORMAT_VERILOG, NULL), "t v (.i(t0), .j(t1));");
  assert_contains(faithful(scope, netlist, FORMAT_BLIF, NULL), ".subckt t i=t0 j=t1\n");
}

#define PINS "; PIN * UNKNOWN 1 9 1 0 1 0\n"
#define NAND "GATE nand2 2 O=!(a*b)" PINS
#define INVERTER "GATE inv 1 O=!a" PINS
#define GATE ".inputs a b\n.outputs y z\n.gate nand2 a=a b=b O=y\n"

static const Netlist *with_cells(Scope *scope, const char *cells, const char *text) {
  ReadOptions options = {.library = library_from_memory(scope, "cells", span_of(cells), NULL)};
  return netlist_parse_with(scope, "in", span_of(text), &options, NULL, NULL);
}

static void other_cells_stand_in_for_buffers_and_constants(Scope *scope) {
  static const struct {
    const char *cells, *text;
    Area added;
    bool may_glitch;
  } cases[] = {{NAND INVERTER, GATE ".conn a z\n", 2, false},
               {NAND, GATE ".conn y z\n", 4, false},
               {NAND INVERTER "GATE or2 1 O=a+b" PINS, GATE ".conn a z\n", 1, false},
               {NAND INVERTER "GATE zero 0 O=CONST0;\n", GATE ".names z\n1\n", 1, false},
               {NAND INVERTER, GATE ".names z\n1\n", 3, true},
               {NAND INVERTER, GATE ".names z\n", 4, true},
               {NAND "GATE xor2 3 O=a*!b+!a*b" PINS, GATE ".names z\n", 3, true},
               {NAND INVERTER, GATE ".gate nand2 a=a b=$true O=z\n", 3, true}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    const Netlist *netlist = with_cells(scope, cases[i].cells, cases[i].text);
    for (Format format = FORMAT_BLIF; format <= FORMAT_VERILOG; format += 2) {
      Warnings warnings = warnings_new(scope);
      const char *text = faithful(scope, netlist, format, &warnings);
      assert_false(strstr(text, "barbuf") || strstr(text, "_const") || strstr(text, "assign") ||
                   strstr(text, "1'b"));
      assert_int_equal(warnings_count(&warnings), cases[i].may_glitch);
      assert_int_equal(netlist_cost(scope, netlist, format).area -
                           netlist_cost(scope, netlist, FORMAT_UNKNOWN).area,
                       cases[i].added * COST_UNIT);
    }
  }
  Warnings warnings = warnings_new(scope);
  faithful(scope, with_cells(scope, NAND, ".outputs z\n.names z\n"), FORMAT_BLIF, &warnings);
  assert_warned(&warnings, "no cells of the library can make");
  const Netlist *floating = with_cells(scope, NAND,
                                       GATE ".subckt $_TBUF_ A=a E=b Y=z\n"
                                            ".outputs w\n.conn z w\n");
  assert_contains(faithful(scope, floating, FORMAT_BLIF, &warnings), ".barbuf z w\n");
  assert_warned(&warnings, "may float");
}

static void no_design_holds_an_instance_of_its_own_name(Scope *scope) {
  Netlist *netlist = (Netlist *)with_cells(scope, NAND INVERTER "GATE idle 9 O=a*b" PINS,
                                           ".model m\n" GATE ".conn a z\n.subckt box i=a\n");
  static const char *const cases[][2] = {{"nand2", ".model nand2_1\n"},
                                         {"inv", ".model inv_1\n"},
                                         {"box", ".model box_1\n"},
                                         {"idle", ".model idle\n"}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Warnings warnings = warnings_new(scope);
    netlist_set_model(netlist, span_of(cases[i][0]));
    assert_contains(faithful(scope, netlist, FORMAT_BLIF, &warnings), cases[i][1]);
    assert_int_equal(warnings_count(&warnings), strchr(cases[i][1], '_') != NULL);
  }
  Warnings warnings = warnings_new(scope);
  netlist_set_model(netlist, span_of("nand2"));
  assert_contains(faithful(scope, netlist, FORMAT_VERILOG, &warnings), "module nand2_1 (");
  assert_warned(&warnings, "an instance of its own name");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(a_scalar_may_be_spelt_like_a_bit),
      SCOPED_TEST(parameters_keep_sign_and_kind),
      SCOPED_TEST(a_pin_that_logic_drives_gets_no_shared_net),
      SCOPED_TEST(other_cells_stand_in_for_buffers_and_constants),
      SCOPED_TEST(no_design_holds_an_instance_of_its_own_name),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
