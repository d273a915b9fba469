#include "support/files.h"
#include "support/miters.h"

#include <string.h>

typedef struct {
  const char *a, *b, *difference;
} Case;

static void check_both_ways(Scope *scope, const Netlist *a, const Netlist *b, const char *expected,
                            size_t number) {
  for (int turn = 0; turn < 2; turn++) {
    const char *found = simulated_difference(scope, turn ? b : a, turn ? a : b);
    if (strcmp(found ? found : "nothing", expected) != 0)
      fail_msg("case %zu: %s differs", number, found ? found : "nothing");
  }
}

static void check_all(Scope *scope, const Case *cases, size_t count) {
  for (size_t i = 0; i < count; i++)
    check_both_ways(scope, parsed(scope, cases[i].a, NULL), parsed(scope, cases[i].b, NULL),
                    cases[i].difference, i);
}

#define PORTS ".inputs a b c\n.outputs y\n"
#define BOX PORTS ".subckt t i=a o=y\n"
#define TWO(first, second) PORTS ".names p q y\n10 1\n.subckt t " first "\n.subckt t " second "\n"

static void boxes_are_compared(Scope *scope) {
  static const Case cases[] = {
      {BOX, PORTS ".subckt t o=w i=a\n.conn w y\n", "nothing"},
      {BOX, BOX ".model t\n.inputs i\n.outputs o\n.blackbox\n", "nothing"},
      {PORTS ".subckt t i[1]=a o[0]=y\n",
       "module m(input a, b, c, output y); t u(.\\i[1] (a), .o(y)); endmodule", "nothing"},
      {BOX, PORTS ".subckt t i=b o=y\n", "function"},
      {BOX, PORTS ".subckt u i=a o=y\n", "type"},
      {BOX, BOX ".param P 1\n", "parameter"},
      {BOX ".param P 10\n", BOX ".param P 01\n", "parameter"},
      {BOX ".param P 10\n.attr src x\n", BOX ".param P 0010\n", "nothing"},
      {BOX, PORTS ".subckt t i=a j=b o=y\n", "connection"},
      {BOX, PORTS ".subckt t i=a o=y spare=nowhere\n", "nothing"},
      {BOX, PORTS ".subckt t i=a o=w other=y\n", "connection"},
      {BOX, PORTS ".subckt t i=w o=y\n", "connection"},
      {TWO("i=a o=p\n.cname u", "i=b o=q\n.cname v"), TWO("i=b o=q\n.cname v", "i=a o=p\n.cname u"),
       "nothing"},
      {TWO("i=a o=p\n.cname u", "i=b o=q\n.cname v"), TWO("i=a o=p\n.cname v", "i=b o=q\n.cname u"),
       "function"},
      {TWO("i=a o=p", "i=b o=q"), TWO("i=b o=q", "i=a o=p"), "nothing"},
      {TWO("i=a o=p", "i=p o=q"), TWO("i=a o=p", "i=q o=q"), "connection"},
      {PORTS ".subckt $_DFF_PP0_ C=c R=b D=a Q=y\n.attr init 0\n",
       PORTS ".subckt $_DFF_PP0_ C=c R=b D=a Q=y\n.attr init 1\n", "reset"},
      {PORTS ".subckt $_DFF_PP0_ C=c R=b D=a Q=y\n", PORTS ".subckt $_DFF_PN0_ C=c R=b D=a Q=y\n",
       "function"}};
  check_all(scope, cases, COUNT_OF(cases));
}

#define MODULE "module m(input a, b, c, output y); "
#define GIVEN(values) MODULE "t #(" values ") u(.i(a), .o(y)); endmodule\n"
#define STUB(parameters) "module t #(parameter " parameters ")(input i, output o); endmodule"
#define P(value) GIVEN(".P(" value ")")

static void parameters_count_with_sign_width_kind_and_default(Scope *scope) {
  static const Case cases[] = {
      {P("4'sb1111"), P("4'b1111"), "parameter"},
      {P("4'sd3"), P("4'd3"), "parameter"},
      {P("-1"), P("32'hffffffff"), "parameter"},
      {P("4'd3"), P("8'd3"), "parameter"},
      {P("1.5"), P("\"1.5\""), "parameter"},
      {P("1.0"), P("1"), "parameter"},
      {P("\"A\""), P("8'h41"), "parameter"},
      {P("1.5"), P("-1.5"), "parameter"},
      {P("1.5"), P("15.0"), "parameter"},
      {P("0.015"), P("0.15"), "parameter"},
      {P("1.5"), P("1.51"), "parameter"},
      {P("1e3"), P("1_000.0"), "nothing"},
      {P("0.015"), P("15e-3"), "nothing"},
      {P("0.0"), P("0e5"), "nothing"},
      {P("5"), P("2 + 32'sd3"), "nothing"},
      {P("5"), BOX ".param P 101\n", "nothing"},
      {P("4'sb1101"), BOX ".param P 1101\n", "parameter"},
      {P("4'sb1101"), BOX ".param P 1101\n.attr P.signed 1\n", "nothing"},
      {P("1.5"), BOX ".param P \"1.500000\"\n", "nothing"},
      {P("1.5"), BOX ".param P \"1.5\"\n", "parameter"},
      {BOX ".param P 1.5\n", BOX ".param P \"1.5\"\n", "parameter"},
      {GIVEN("") STUB("P = 0"), GIVEN("") STUB("P = 1"), "parameter"},
      {GIVEN("") STUB("P = 1"), GIVEN("") STUB("P = 1.0"), "parameter"},
      {GIVEN("") STUB("P = 1"), GIVEN("") STUB("P = 1'b1"), "parameter"},
      {GIVEN("") STUB("P = 1"), P("1") STUB("P = 0"), "nothing"},
      {GIVEN("") STUB("P = 1"), P("1"), "nothing"},
      {GIVEN("") STUB("P = 1"), P("2"), "parameter"},
      {GIVEN("") STUB("P = 1"), BOX, "nothing"},
      {GIVEN("3") STUB("P = 0, Q = 0"), P("3") STUB("Q = 0, P = 0"), "nothing"},
      {GIVEN("3") STUB("P = 0, Q = 0"), GIVEN("3") STUB("Q = 0, P = 0"), "parameter"},
      {GIVEN("3") STUB("P = 0"), GIVEN("3"), "nothing"},
      {P("3") STUB("[3:0] P = 0"), P("2'b11") STUB("[3:0] P = 0"), "nothing"},
      {P("2'sb11") STUB("[3:0] P = 0"), P("2'b11") STUB("[3:0] P = 0"), "parameter"},
      {P("15") STUB("[3:0] P = 0"), P("15") STUB("signed [3:0] P = 0"), "parameter"},
      {P("3") STUB("P = 0"), P("3") STUB("real P = 0"), "parameter"},
      {P("-3") STUB("real P = 0"), P("-3.0") STUB("real P = 0"), "nothing"},
      {P("3") STUB("P = 2, Q = P + P"), P("3") STUB("P = 1, Q = P+P"), "nothing"},
      {P("3") STUB("P = 2, Q = P + P"), P("3") STUB("P = 2, Q = P * P"), "parameter"},
      {P("3") STUB("P = 2, Q = P + P"), P("3") STUB("P = 2, Q = 4"), "parameter"},
      {P("3") STUB("P = 2, parameter [P:0] Q = 0"), P("3") STUB("P = 2, parameter [2:0] Q = 0"),
       "parameter"}};
  check_all(scope, cases, COUNT_OF(cases));
}

#define DIRECT MODULE "s u(.o(y)); t v(.i(y)); "
#define BUFFERED MODULE "s u(.o(y)); t v(.i(w)); assign w = y; "
#define FED "t fed(.i(a & b)); endmodule"

static void only_an_input_may_be_cut_off_from_its_net(Scope *scope) {
  static const Case cases[] = {
      {DIRECT "endmodule", BUFFERED "endmodule", "connection"},
      {DIRECT FED, BUFFERED FED, "nothing"},
      {DIRECT "endmodule", BUFFERED "endmodule module t(input i); endmodule", "nothing"},
      {DIRECT "endmodule", BUFFERED "endmodule module t(inout i); endmodule", "connection"},
      {DIRECT "endmodule module t(inout i); endmodule",
       DIRECT "endmodule module t(input i); endmodule", "connection"},
      {"module m(inout p); t v(.i(p)); endmodule",
       "module m(inout p); t v(.i(w)); buf (w, p); endmodule", "connection"},
      {PORTS ".subckt s o=y\n.subckt t i=y\n", PORTS ".subckt s o=w\n.subckt t i=y\n.conn y w\n",
       "connection"}};
  check_all(scope, cases, COUNT_OF(cases));
  const Netlist *flat = parsed(scope, DIRECT "endmodule", NULL);
  const Netlist *nested = parsed(scope,
                                 MODULE "s u(.o(y)); inner w(y); endmodule\n"
                                        "module inner(input x); t v(.i(x)); endmodule",
                                 NULL);
  assert_null(simulated_difference(scope, nested, flat));
  assert_string_equal(simulated_difference(scope, flat, nested), "connection");
}

static void a_scalar_is_not_the_bit_that_it_is_spelt_like(Scope *scope) {
#define CLASH(ports, y) "module m(" ports ", output y); assign y = " y "; endmodule"
  static const Case cases[] = {{CLASH("input [1:0] k, input \\k[0] ", "k[0]"),
                                CLASH("input \\k[0] , input [1:0] k", "k[0]"), "nothing"},
                               {CLASH("input [1:0] k, input \\k[0] ", "k[0]"),
                                CLASH("input \\k[0] , input [1:0] k", "\\k[0] "), "function"}};
  check_all(scope, cases, COUNT_OF(cases));
}

#define RESET_BY(type, clock) ".subckt $_DFF_" type "P0_ C=" clock " R=a D=a Q=r\n"
#define LATCHES(first, second)                                                                     \
  PORTS ".latch a p " first "\n.latch p y " second "\n.names b c g\n11 1\n"

static void latches_are_paired_and_their_triggers_compared(Scope *scope) {
  static const Case cases[] = {
      {LATCHES("", ""), LATCHES("fe c", "fe c"), "nothing"},
      {LATCHES("", ""), LATCHES("ah c", "ah c"), "trigger"},
      {LATCHES("", ""), LATCHES("as NIL", "as NIL"), "trigger"},
      {LATCHES("", ""), LATCHES("re c", "re b"), "trigger"},
      {LATCHES("", ""), LATCHES("re c", "fe c"), "trigger"},
      {LATCHES("", ""), LATCHES("re g", "re g"), "trigger"},
      {LATCHES("re c", ""), LATCHES("re c", "re c"), "nothing"},
      {LATCHES("re NIL", "re NIL"), LATCHES("re c", "re c"), "nothing"},
      {LATCHES("re c", ""), LATCHES("re c", "fe c"), "trigger"},
      {LATCHES("re c", "re NIL"), LATCHES("re c", "re b"), "trigger"},
      {LATCHES("", "ah b"), LATCHES("re c", "ah b"), "trigger"},
      {LATCHES("", ""), LATCHES("fe c", ""), "trigger"},
      {LATCHES("", "re b"), LATCHES("re c", ""), "trigger"},
      {LATCHES("", "") RESET_BY("P", "c"), LATCHES("re c", "re c") RESET_BY("P", "c"), "nothing"},
      {LATCHES("", "") RESET_BY("P", "b"), LATCHES("re c", "re c") RESET_BY("P", "b"), "trigger"},
      {LATCHES("", "") RESET_BY("N", "c"), LATCHES("re c", "re c") RESET_BY("N", "c"), "trigger"},
      {LATCHES("re c", "al c"), LATCHES("fe n", "ah n") ".names c n\n0 1\n", "nothing"},
      {LATCHES("re c", "re c"), LATCHES("re c", "fe g"), "function"},
      {LATCHES("", ""), PORTS ".latch s t\n.latch a s\n.conn t y\n", "nothing"},
      {"aag 3 1 2 1 0\n2\n4 2\n6 2\n4\nl0 x late\nl1 early w\n",
       ".inputs a\n.outputs late\n.latch a early 0\n.latch a late 0\n", "nothing"}};
  check_all(scope, cases, COUNT_OF(cases));
}

#define WITH(records) BYTES("aig 3 1 2 2 0\n2\n4\n2\n6\nc" records "\n")
#define PER_LATCH(letter, first, second) letter "\0\0\0\14\0\0\0\2\0\0\0" first "\0\0\0" second

static void check_conversion(Scope *scope, void *netlist) {
  netlist_check_format(scope, "out", netlist, FORMAT_BLIF);
}

static void records_that_carry_meaning_are_compared(Scope *scope) {
  const struct {
    Span a, b;
    const char *difference;
  } cases[] = {{WITH(PER_LATCH("s", "\0", "\1")), WITH(PER_LATCH("s", "\0", "\0")), "reset"},
               {WITH(PER_LATCH("s", "\0", "\1")), WITH(""), "reset"},
               {WITH(PER_LATCH("s", "\0", "\0")), WITH(""), "nothing"},
               {WITH(PER_LATCH("r", "\1", "\2")), WITH(PER_LATCH("r", "\1", "\1")), "trigger"},
               {WITH(PER_LATCH("f", "\1", "\2")), WITH(""), "trigger"},
               {WITH(PER_LATCH("r", "\1", "\1")), WITH(""), "nothing"},
               {WITH("c\0\0\0\4\0\0\0\1"), WITH(""), "constraint"}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Netlist *a = netlist_parse(scope, "a", cases[i].a, NULL, NULL);
    check_both_ways(scope, a, netlist_parse(scope, "b", cases[i].b, NULL, NULL),
                    cases[i].difference, i);
    if (*cases[i].difference == 'r' || *cases[i].difference == 't')
      assert_fails(scope, check_conversion, a, STATUS_BAD_USAGE, "write AIGER instead");
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(boxes_are_compared),
      SCOPED_TEST(parameters_count_with_sign_width_kind_and_default),
      SCOPED_TEST(only_an_input_may_be_cut_off_from_its_net),
      SCOPED_TEST(a_scalar_is_not_the_bit_that_it_is_spelt_like),
      SCOPED_TEST(latches_are_paired_and_their_triggers_compared),
      SCOPED_TEST(records_that_carry_meaning_are_compared),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
