#include "support/cells.h"
#include "support/miters.h"

#define TOP(body) "module m(input a, b, c, output y);\n" body "\nendmodule\n"
#define BLIF(body) ".inputs a b c\n.outputs y\n" body "\n"

typedef struct {
  const char *text;
  uint64_t value;
  const char *warning; // or NULL if there must be none
} Case;

static void check(Scope *scope, const Case *cases, size_t count) {
  for (const Case *one = cases; one < cases + count; one++) {
    Warnings warnings = warnings_new(scope);
    if (output_values(scope, parsed_with_cells(scope, one->text, &warnings), 0) != one->value ||
        (!one->warning && warnings_count(&warnings)))
      fail_msg("%s", one->text);
    if (one->warning)
      assert_warned(&warnings, one->warning);
  }
}

static void pins_for_power_need_not_be_in_the_library(Scope *scope) {
  static const Case cases[] = {
      {TOP("INV u(.A(a), .Y(y), .VPB(p), .vnb(g), .VDD(p));"), ~IN_A, "power connections"},
      {TOP("INV u(.TUB(c), .A(a), .Y(y), .VDD(c));"), ~IN_A, "power connections"},
      {TOP("supply0 gnd; INV u(.BULK(gnd), .A(a), .Y(y));"), ~IN_A, "power connections"},
      {BLIF(".gate NAND2 A=a B=b Y=y VNW=c VPW=c"), ~(IN_A & IN_B), "power connections"}};
  check(scope, cases, COUNT_OF(cases));
  static const Refusal slips[] = {
      {TOP("INV u(.A(a), .Z(y));"), "in:2: pin 'Z' of 'INV' does not exist"},
      {TOP("NAND2 u(.A(a), .BB(VDD), .Y(y), .VDD(VDD));"), "pin 'BB' of 'NAND2' does not exist"},
      {BLIF(".subckt DFFR CK=a D=b RN=c Q=y QN=n"), "pin 'QN' of 'DFFR' does not exist"}};
  assert_refused_with_cells(scope, slips, COUNT_OF(slips));
}

static void cells_that_stay_keep_such_pins(Scope *scope) {
  const Netlist *netlist = parsed_with_cells(
      scope,
      TOP("wire p; INV g(.A(a), .Y(k), .VPB(p)); DFFR u(.CK(k), .D(b), .RN(c), .Q(y), .VPB(p));"),
      NULL);
  const char *text = written(scope, netlist, FORMAT_VERILOG, NULL).at;
  assert_contains(text, ".Q(y), .VPB(p));");
  assert_null(simulated_difference(scope, netlist, parsed_with_cells(scope, text, NULL)));
}

static void pins_by_position_follow_the_module_or_the_library(Scope *scope) {
  static const Case cases[] = {
      {TOP("INV u(t, a); NAND2 v(t, b, y);"), IN_A | ~IN_B,
       "in:2: pins that are connected by position"},
      {TOP("FA u(a, b, c, , y);"), (IN_A & IN_B) | ((IN_A ^ IN_B) & IN_C), "library's order"},
      {TOP("NAND2 u(y, a, b);") "module NAND2(Y, A, B); output Y; input A, B; endmodule",
       ~(IN_A & IN_B), NULL},
      {TOP("INV u(a, y);") "module INV #(parameter P = (1)) (input [P-1:0] A, output Y); endmodule",
       ~IN_A, NULL},
      {TOP("INV u(a, y);") "module INV(input A, output Y); not (Y, A); endmodule", ~IN_A, NULL}};
  check(scope, cases, COUNT_OF(cases));
  assert_refused_with_cells(
      scope, &(Refusal){TOP("INV u(y, a, b);"), "pin '$3' of 'INV' does not exist"}, 1);
}

static void an_open_input_is_an_undriven_net(Scope *scope) {
  static const Case cases[] = {{TOP("FA u(.A(a), .B(), .C(c), .S(y));"), IN_A ^ IN_C,
                                "in:2: input 'B' of 'FA' is not connected"},
                               {TOP("FA u(.B(b), .C(1'bz), .S(y));"), IN_B, "input 'A' of 'FA'"},
                               {TOP("FA u(a, , c, y);"), IN_A ^ IN_C, "taken as 0"},
                               {TOP("\\$_OR_ u(.A(a), .Y(y));"), IN_A, "input 'B' of '$_OR_'"},
                               {BLIF(".gate FA A=a B=b S=y"), IN_A ^ IN_B, "input 'C' of 'FA'"}};
  check(scope, cases, COUNT_OF(cases));
}

static void ports_of_instances_may_be_expressions(Scope *scope) {
  static const Case cases[] = {
      {TOP("n u(.d({a, b}), .o(y));") "module n(.d({h, l}), .o(r)); input h, l; output r = h & ~l; "
                                      "endmodule",
       IN_A & ~IN_B, NULL},
      {TOP("n u({a, b}, c, a, {t, y});") "module n({h, v[0]}, , v[1], r[2:1]); input h; input "
                                         "[1:0] v; output [2:0] r = {h, v[1] & ~v[0], h}; "
                                         "endmodule",
       IN_A & ~IN_B, NULL},
      {TOP("n u(.i(a), .o(b), .p(t), .q(s)); assign y = s & t;") "module n(.o(i), .i(o), .p(r), "
                                                                 ".q(r)); input i, o; output r = o "
                                                                 "& ~i; endmodule",
       IN_A & ~IN_B, NULL},
      {TOP("n u(.i(a), .o(y), .spare(b));") "module n(i, .o(r), .spare(), ); input i; output r; k "
                                            "v(i, r); endmodule module k(input i, output o); "
                                            "assign o = ~i; "
                                            "endmodule",
       ~IN_A, NULL}};
  check(scope, cases, COUNT_OF(cases));
}

static void so_may_those_of_the_design(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist = parsed(scope,
                                  "module m(.d({h, v[2]}), {l, v[4:3]}, .y({r, s}), .pad(t));\n"
                                  "input h, l; input [4:2] v; output r = h & ~v[2], s = l & v[4]; "
                                  "inout t; bufif1 (t, h, l); endmodule",
                                  &warnings);
  assert_warned(&warnings, "in:1: a port without a name");
  netlist = parsed(scope, written(scope, netlist, FORMAT_VERILOG, NULL).at, NULL);
  assert_string_equal(port_names(scope, netlist, PORT_INPUT), "d[0]|d[1]|l|v[3]|v[4]|pad");
  assert_string_equal(port_names(scope, netlist, PORT_OUTPUT), "y[0]|y[1]|pad");
  assert_int_equal(output_values(scope, netlist, 0), IN_C & IN_E);
  assert_int_equal(output_values(scope, netlist, 1), IN_B & ~IN_A);
  static const Refusal cases[] = {
      {"module m(.p({a, y})); input a; output y; endmodule",
       "port 'p' must all be declared with one"},
      {"module m(.p(a), .p(b));", "port 'p' is listed twice"},
      {"module m(.p(a), p); input a, p; endmodule", "port 'p' is listed twice"},
      {"module m(.p(a), .q(a)); input a; endmodule", "'a' has more than one driver"},
      {"module m(.p(~a)); input a; endmodule", "only nets can be driven"},
      {"module m({a, b);", "expected the end of the port"},
      {TOP("n u(a);") "module n({p, q}); input p, q; endmodule", "each port of a black box"}};
  assert_all_refused(scope, cases, COUNT_OF(cases));
}

static void logic_on_a_net_that_may_float_is_warned_of(Scope *scope) {
  static const char *const texts[] = {
      TOP("wire t = a ? b : 1'bz; assign y = c ? 1'b0 : t;"),
      TOP("bufif1 (t, a, b); buf (y, t);"),
      TOP("bufif1 (t, a, b); bufif1 (y, t, c);"),
      TOP("bufif1 (t, a, b); assign y = ~~t;"),
      TOP("TBUF u(.A(a), .EN(b), .Y(t)); SLOW_BUF v(.A(t), .Y(y));"),
      TOP("PAD u(.P(t)); n v(t, y);") "module n(input i, output o); assign o = i | 1'b0; endmodule",
      "module m(inout t, output y); \\$_BUF_ u(.A(t), .Y(y)); endmodule",
      BLIF(".subckt $_TBUF_ A=a E=b Y=t\n.names t c y\n11 1")};
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    Warnings warnings = warnings_new(scope);
    parsed_with_cells(scope, texts[i], &warnings);
    assert_warned(&warnings, "logic reads 't', which may float");
  }
  static const char *const harmless[] = {
      TOP("bufif1 (t, a & c, b); assign y = t;"), TOP("bufif1 (t, a, b); (* keep *) buf (y, t);"),
      TOP("bufif1 (t, a, b); reg q; always @(posedge c) q <= t & a; assign y = q;"),
      "module m(inout VDD, input a, output y); assign y = a & VDD; endmodule"};
  for (size_t i = 0; i < COUNT_OF(harmless); i++) {
    Warnings warnings = warnings_new(scope);
    parsed_with_cells(scope, harmless[i], &warnings);
    assert_int_equal(warnings_count(&warnings), 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(pins_for_power_need_not_be_in_the_library),
                                     SCOPED_TEST(cells_that_stay_keep_such_pins),
                                     SCOPED_TEST(pins_by_position_follow_the_module_or_the_library),
                                     SCOPED_TEST(an_open_input_is_an_undriven_net),
                                     SCOPED_TEST(ports_of_instances_may_be_expressions),
                                     SCOPED_TEST(so_may_those_of_the_design),
                                     SCOPED_TEST(logic_on_a_net_that_may_float_is_warned_of)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
