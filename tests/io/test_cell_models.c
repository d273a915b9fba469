#include "support/cells.h"

#define TOP(instance) "module m(input a, b, c, output y);\n" instance "\nendmodule\n"
#define NAND(body)                                                                                 \
  TOP("NAND2 u(.A(a), .B(b), .Y(y));") "module NAND2(input A, B, output Y);" body " endmodule"
#define FLOP(body)                                                                                 \
  TOP("DFFR u(.CK(a), .D(b), .RN(c), .Q(y));")                                                     \
  "module DFFR(input CK, D, RN, output reg Q);" body " endmodule"
#define LATCH(body)                                                                                \
  TOP("LATCH u(.G(a), .D(b), .Q(y));") "module LATCH(input G, D, output reg Q);" body " endmodule"
#define TBUF(body)                                                                                 \
  TOP("TBUF u(.A(a), .EN(b), .Y(y));") "module TBUF(input A, EN, output Y);" body " endmodule"
#define BLIF(rows)                                                                                 \
  ".model m\n.inputs a b\n.outputs y\n.subckt NAND2 A=a B=b Y=y\n.model NAND2\n.inputs A "         \
  "B\n.outputs Y\n.names A B Y\n" rows

static bool holds_cell(const Netlist *netlist) {
  if (netlist->instances.count)
    return instance_type(&netlist->instances, netlist->instances.at)->cell;
  return netlist->mapping && netlist->mapping->count > netlist->mapping->inputs + 1;
}

static void a_stub_or_an_equal_model_is_the_cell(Scope *scope) {
  static const char *const texts[] = {
      NAND(""),
      NAND("assign Y = ~A | ~B;"),
      NAND("supply1 VPWR; nand (t, B, A); buf (Y, t); specify (A => Y) = 1; endspecify"),
      TOP("INV u(.A(a), .Y(y));") "module INV(inout VDD, input VSS, A, output Y); assign Y = !A; "
                                  "endmodule",
      FLOP("always @(posedge CK or negedge RN) if (!RN) Q <= 0; else Q <= D;"),
      LATCH("always @* if (G) Q = D;"),
      TBUF("bufif1 (Y, A, EN);"),
      BLIF("0- 1\n-0 1\n")};
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    Warnings warnings = warnings_new(scope);
    if (!holds_cell(parsed_with_cells(scope, texts[i], &warnings)) || warnings_count(&warnings))
      fail_msg("%s", texts[i]);
  }
}

static void any_other_body_wins(Scope *scope) {
  static const char *const texts[] = {
      NAND("assign Y = A & ~B;"),
      BLIF("10 1\n"),
      TOP("INV u(.I(a), .J(b), .O(y));") "module INV(input I, J, output O); assign O = I & ~J; "
                                         "endmodule",
      TOP("\\$_AND_ u(.A(a), .B(b), .Y(y));") "module \\$_AND_ (input A, B, output Y); assign Y = "
                                              "A & ~B; "
                                              "endmodule",
      TOP("NAND2 #(1) u(.A(a), .B(b), .Y(y));") "module NAND2 #(parameter P = 0) (input A, B, "
                                                "output Y); assign Y = P ? A & ~B : ~(A & B); "
                                                "endmodule",
      NAND("INV g(.A(B), .Y(t)); assign Y = A & ~t;") " module INV(input A, output Y); assign Y = "
                                                      "A; "
                                                      "endmodule"};
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    if (output_values(scope, parsed_with_cells(scope, texts[i], NULL), 0) != (IN_A & ~IN_B))
      fail_msg("%s", texts[i]);
}

static void so_it_does_over_cells_that_are_not_logic(Scope *scope) {
  static const char *const texts[] = {
      FLOP("always @(negedge CK or negedge RN) if (!RN) Q <= 0; else Q <= D;"),
      FLOP("always @(posedge CK or negedge RN) if (!RN) Q <= 1; else Q <= D;"),
      FLOP("always @(posedge CK or negedge RN) if (!RN) Q <= 0; else Q <= ~D;"),
      FLOP("always @(posedge CK) Q <= D & RN;"),
      LATCH("always @(posedge G) Q <= D;"),
      LATCH("always @* if (!G) Q = D;"),
      TBUF("bufif0 (Y, A, EN);"),
      TBUF("notif1 (Y, A, EN);"),
      TBUF("assign Y = A & EN;")};
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    Warnings warnings = warnings_new(scope);
    if (holds_cell(parsed_with_cells(scope, texts[i], &warnings)))
      fail_msg("%s", texts[i]);
    assert_warned(&warnings, "differs from the library's cell");
  }
}

static void a_simulators_model_is_taken_on_trust(Scope *scope) {
  static const char *const texts[] = {
      "`celldefine\n" NAND("udp g(Y, A, B);"),
      NAND("udp g(Y, A, B);") " primitive udp(y, a, b); table 0 ? : 1; endtable endprimitive",
      NAND("nmos (Y, A, B); specify endspecify"),
      TOP("RAM u(.D0(a), .Q(y));") "module RAM(input D0, D1, output [3:0] Q); reg m [0:3]; assign "
                                   "Q = m[D0]; endmodule"};
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    Warnings warnings = warnings_new(scope);
    assert_true(holds_cell(parsed_with_cells(scope, texts[i], &warnings)));
    assert_warned(&warnings, "cannot be compared with the library's cell");
  }
  static const Refusal cases[] = {
      {"`celldefine\n`endcelldefine\n" NAND("always @* case (A) endcase"), "a case statement"},
      {NAND("NAND2 g(.A(A), .B(B), .Y(Y));"), "module 'NAND2' contains itself"}};
  assert_refused_with_cells(scope, cases, COUNT_OF(cases));
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(a_stub_or_an_equal_model_is_the_cell),
                                     SCOPED_TEST(any_other_body_wins),
                                     SCOPED_TEST(so_it_does_over_cells_that_are_not_logic),
                                     SCOPED_TEST(a_simulators_model_is_taken_on_trust)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
