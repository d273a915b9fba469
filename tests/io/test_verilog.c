#include "io/stream/limits.h"
#include "support/files.h"

#define ONES (~0ULL)
#define HEADER "module m(input a, b, input [1:0] v, input [2:3] w, output [2:0] y);\n"

// v is {IN_D, IN_C} and w is {IN_F, IN_E}.
static void expressions_follow_the_standard(Scope *scope) {
  static const struct {
    const char *expression;
    uint64_t bits[3];
  } cases[] = {
      {"a | b & v[0] ^ v[1]", {IN_A | ((IN_B & IN_C) ^ IN_D)}},
      {"a ? b : v[0] ? w[2] : w[3]", {(IN_A & IN_B) | (~IN_A & ((IN_C & IN_F) | (~IN_C & IN_E)))}},
      {"~a", {~IN_A, ONES, ONES}},
      {"{~a}", {~IN_A}},
      {"!v", {~(IN_C | IN_D)}},
      {"a ~^ v", {~(IN_A ^ IN_C), ~IN_D, ONES}},
      {"~a & v", {~IN_A & IN_C, IN_D}},
      {"v && a || ~&w", {((IN_C | IN_D) & IN_A) | ~(IN_E & IN_F)}},
      {"{^v, ~|w, &v}", {IN_C & IN_D, ~(IN_E | IN_F), IN_C ^ IN_D}},
      {"{a, w}", {IN_E, IN_F, IN_A}},
      {"{2{a, v[1:1]}}", {IN_D, IN_A, IN_D}},
      {"v ? ~a : 2'b1_0", {(IN_C | IN_D) & ~IN_A, ONES, IN_C | IN_D}},
      {"5", {ONES, 0, ONES}},
      {"8 'h F6", {0, ONES, ONES}},
      {"2'o7", {ONES, ONES, 0}},
      {"'d3 ^ a", {~IN_A, ONES, 0}},
      {"4'he >> {b, a}", {IN_A | IN_B, ~(IN_A & IN_B), ~IN_B}},
      {"~a >> 1", {ONES, ONES, 0}},
      {"v << 1", {0, IN_C, IN_D}},
      {"$signed(v)", {IN_C, IN_D, IN_D}},
      {"$signed(v) | a", {IN_C | IN_A, IN_D, 0}},
      {"$signed(a) ^ $signed(v)", {IN_A ^ IN_C, IN_A ^ IN_D, IN_A ^ IN_D}},
      {"($signed(a) & $signed(v)) | 1'b0", {IN_A & IN_C, 0, 0}},
      {"$signed({v, a}) >>> 2", {IN_D, IN_D, IN_D}},
      {"2'sb10", {0, ONES, ONES}},
      {"{v != w, v == 2}", {IN_D & ~IN_C, (IN_C ^ IN_E) | (IN_D ^ IN_F)}},
      {"v[a]", {(IN_A & IN_D) | (~IN_A & IN_C)}},
      {"{v[2 * 3 - 5], w[7 % 5 +: 2]}", {IN_E, IN_F, IN_D}},
      {"-7 / 2 + 2 ** 3", {ONES, 0, ONES}},
      {"{-1 < 0, -1 < 1'b0, $clog2(5) >= 3}", {ONES, 0, ONES}},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Sink *text = sink_to_memory(scope);
    sink_printf(text, HEADER "assign y = %s; endmodule", cases[i].expression);
    const Netlist *netlist = netlist_parse(scope, "in", sink_content(text), NULL, NULL);
    for (uint32_t bit = 0; bit < 3; bit++)
      if (output_values(scope, netlist, bit) != cases[i].bits[bit])
        fail_msg("bit %u of %s", bit, cases[i].expression);
  }
}

static void primitives_have_their_functions(Scope *scope) {
  const Netlist *netlist =
      parsed(scope,
             HEADER "nand g1(t, a, b, v[0]), (u, a, 1'b1); xnor (y[0], t, u);\n"
                    "not (y[1], k, b); nor \\g:2 (y[2], k, ~a); endmodule",
             NULL);
  assert_int_equal(output_values(scope, netlist, 0), ~((IN_A & IN_B & IN_C) ^ IN_A));
  assert_int_equal(output_values(scope, netlist, 1), ~IN_B);
  assert_int_equal(output_values(scope, netlist, 2), IN_A & IN_B);
}

static void ports_and_flip_flops_survive(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist = netlist_read(scope, TEST_DATA "buses.v", NULL, &warnings);
  const char *text = written(scope, netlist, FORMAT_VERILOG, &warnings).at;
  assert_contains(text,
                  "module buses (\n    a,\n    y,\n    \\odd.name ,\n    clk,\n    q,\n    any);\n"
                  "  input [3:0] a;\n  output [0:3] y;\n");
  const Netlist *copy = parsed(scope, text, &warnings);
  assert_null(function_difference(scope, netlist, copy));
  assert_string_equal(port_names(scope, copy, PORT_INPUT), "a[0]|a[1]|a[2]|a[3]|odd.name|clk");
  assert_string_equal(port_names(scope, copy, PORT_OUTPUT), "y[3]|y[2]|y[1]|y[0]|q[0]|q[1]|any");
  assert_string_equal(port_names(scope, copy, PORT_LATCH), "q[0]|q[1]|last");
  assert_contains(written(scope, copy, FORMAT_BLIF, NULL).at,
                  " q[0] re clk 0\n.latch q[0] q[1] re clk 1\n");
  assert_int_equal(copy->latches[2].reset, RESET_UNKNOWN);
  assert_int_equal(warnings_count(&warnings), 0);
}

static void gated_clocks_survive(Scope *scope) {
  const Netlist *netlist =
      parsed(scope, ".inputs c e\n.names c e g\n10 1\n.latch e q fe g 1\n", NULL);
  netlist = parsed(scope, written(scope, netlist, FORMAT_VERILOG, NULL).at, NULL);
  assert_int_equal(netlist->latches[0].type, LATCH_FALLING_EDGE);
  assert_string_equal(port_names(scope, netlist, PORT_CLOCK), "g");
  assert_int_equal(lit_values(scope, netlist, netlist_lit(netlist, (Port){PORT_CLOCK, 0})),
                   IN_A & ~IN_B);
}

static void an_added_clock_goes_again(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist = parsed(scope, ".inputs clock\n.latch clock q 0\n", NULL);
  netlist = parsed(scope, written(scope, netlist, FORMAT_VERILOG, &warnings).at, NULL);
  assert_warned(&warnings, "added input 'clock_1'");
  assert_string_equal(port_names(scope, netlist, PORT_INPUT), "clock");
  assert_int_equal(netlist->latches[0].type, LATCH_UNTYPED);
}

static void a_renamed_bit_splits_its_bus(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  Netlist *netlist = parsed(scope, HEADER "assign y = v; endmodule", NULL);
  netlist_set_name(netlist, (Port){PORT_INPUT, 3}, span_of("input"));
  netlist_add_input(netlist);
  const Netlist *copy = parsed(scope, written(scope, netlist, FORMAT_VERILOG, &warnings).at, NULL);
  assert_warned(&warnings, "are split (1 in all)");
  assert_string_equal(port_names(scope, copy, PORT_INPUT), "a|b|v[0]|input|w[3]|w[2]|i6");
  assert_null(function_difference(scope, netlist, copy));
}

static void assumptions_are_told(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  parsed(scope, HEADER "assign y[1:0] = 2'bx;\nendmodule", &warnings);
  assert_warned(&warnings, "in:2: each x in a constant is taken as 0");
  assert_warned(&warnings, "in:1: 'y' has no driver");
}

static void blocks_that_simulate_otherwise_are_warned_of(Scope *scope) {
  static const char *const cases[][2] = {
      {"always @(a) if (a) y = v;", "in:2: the sensitivity list lacks 'v[0]'"},
      {"always @(v or w) if (a) y = v;", "lacks 'a'"},
      {"always @(a, v[0]) if (a) y = v;", "lacks 'v[1]'"},
      {"always @(a & b) if (a & b) y = 1;", "lacks 'a'"},
      {"always @(posedge a) if (b) y = 0; else y <= v;", "in:2: mixed assignments to 'y[0]'"},
      {"always @(posedge a) begin y = 0; y <= v; end", "mixed assignments"},
      {"always @(a or v) if (a) y <= {y[0], v};", NULL},
      {"always @(posedge a) begin y[0] <= b; y[2:1] = v; end", NULL}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Sink *text = sink_to_memory(scope);
    sink_printf(text, HEADER "%s endmodule", cases[i][0]);
    Warnings warnings = warnings_new(scope);
    netlist_parse(scope, "in", sink_content(text), NULL, &warnings);
    assert_int_equal(warnings_count(&warnings), cases[i][1] != NULL);
    if (cases[i][1])
      assert_warned(&warnings, cases[i][1]);
  }
}

static void keywords_may_all_be_capitals(Scope *scope) {
  const char *text = "MODULE M(A, Y); INPUT A; OUTPUT Y; NOT G(Y, A); ENDMODULE";
  assert_int_equal(output_values(scope, parsed(scope, text, NULL), 0), ~IN_A);
}

static void a_chain_of_choices_may_be_long(Scope *scope) {
  Sink *text = sink_to_memory(scope);
  sink_text(text, HEADER "assign y = ");
  for (int i = 0; i < 100 * NESTING_LIMIT; i++)
    sink_text(text, "a ? v : ");
  sink_text(text, "b ? (a ? 0 : ~w[2]) : 3'b100; endmodule");
  const Netlist *netlist = netlist_parse(scope, "in", sink_content(text), NULL, NULL);
  assert_int_equal(output_values(scope, netlist, 0), (IN_A & IN_C) | (~IN_A & IN_B & ~IN_F));
  assert_int_equal(output_values(scope, netlist, 1), (IN_A & IN_D) | (~IN_A & IN_B));
  assert_int_equal(output_values(scope, netlist, 2), ~IN_A);
}

static void expressions_may_nest_deeply(Scope *scope) {
  static const char *const pairs[][2] = {{"(", ")"},    {"~~", ""},       {"{", "}"},
                                         {"{1{", "}}"}, {"1 ? ", " : b"}, {"a | b & (", ")"}};
  for (size_t i = 0; i < COUNT_OF(pairs); i++) {
    Sink *text = sink_to_memory(scope);
    sink_text(text, HEADER "assign y = ");
    for (int side = 0; side < 2; side++) {
      for (int level = 0; level < 100 * NESTING_LIMIT; level++)
        sink_text(text, pairs[i][side]);
      sink_text(text, side ? "; endmodule" : "a");
    }
    const Netlist *netlist = netlist_parse(scope, "in", sink_content(text), NULL, NULL);
    assert_int_equal(output_values(scope, netlist, 0), IN_A);
  }
}

static void statements_may_not(Scope *scope) {
  Sink *text = sink_to_memory(scope);
  sink_text(text, HEADER "always @(posedge a) ");
  for (int level = 0; level < 100 * NESTING_LIMIT; level++)
    sink_text(text, "if (b) begin ");
  assert_refused(scope, sink_content(text), "in:2: statements nest deeper");
}

static void work_on_wide_buses_is_limited(Scope *scope) {
  Sink *text = sink_to_memory(scope);
  sink_text(text, "module m;");
  for (int i = 0; i <= VERILOG_BIT_LIMIT / BUS_WIDTH_LIMIT + 1; i++)
    sink_printf(text, "wire [%d:1] a;", BUS_WIDTH_LIMIT);
  assert_refused(scope, sink_content(text), "bits in all");
}

static void so_is_the_memory_that_they_take(Scope *scope) {
  for (int kind = 0; kind < 2; kind++) {
    Scope *own = scope_child(scope);
    Sink *text = sink_to_memory(own);
    sink_text(text, "module m;");
    for (int i = 0; i < 2 * VERILOG_NET_LIMIT / BUS_WIDTH_LIMIT; i++)
      sink_printf(text, kind ? "box u%d({1000000{1'b0}});" : "wire [1000000:0] w%d;", i);
    assert_refused(own, sink_content(text), "declares more bits");
    scope_release(own);
  }
}

static void bad_files_are_refused_with_their_line(Scope *scope) {
  static const Refusal cases[] = {
      {HEADER "assign y = a + b;", "in:2: arithmetic on signals ('+') is not supported"},
      {HEADER "assign y = v << a;", "arithmetic on signals ('<<')"},
      {HEADER "assign y = f(a);", "calling a function"},
      {HEADER "reg [1:0] r [3:0];", "in:2: a memory ('r') is not supported"},
      {HEADER "always @* case (a)", "a case statement ('case') is not supported"},
      {HEADER "always @* y = v;", "combinational logic in an always block ('y[0]')"},
      {HEADER "always @* if (a) y = 0; else y = v;", "combinational logic in an always block"},
      {HEADER "always @(posedge a) for (", "a loop ('for')"},
      {HEADER "always @(posedge a) y[v] <= b;", "assigning to a variable index"},
      {HEADER "always @(posedge a) begin t = b; y = t; end", "reading 't' after assigning it"},
      {HEADER "always @(posedge a or negedge b) y <= v;", "an asynchronous reset that the first"},
      {HEADER "always @(posedge a or b) y <= v;", "both edges and levels"},
      {HEADER "always @(posedge a) begin y <= v; if (b) y = 0; end", "mixed assignments to one"},
      {HEADER "function f;", "a function ('function')"},
      {HEADER "nmos n(t, a, b);", "in:2: a transistor ('nmos') is not supported"},
      {HEADER "wand t;", "wired logic ('wand')"},
      {HEADER "buf (strong1, weak0) (t, a);", "a drive strength"},
      {HEADER "box u[1:0] (v);", "an array of instances"},
      {HEADER "initial $display(a);", "the system call $display"},
      {HEADER "m u(); endmodule", "in:2: module 'm' contains itself"},
      {HEADER "n u(.x(a)); endmodule module n(o); output o = 0; endmodule", "has no port 'x'"},
      {HEADER "n u(t, a); endmodule module n(o); output o = 0; endmodule", "no port number '2'"},
      {HEADER "n #(1) u(); endmodule module n(o); output o = 0; endmodule", "sets a parameter"},
      {HEADER "n u(~a); endmodule module n(o); output o = 0; endmodule", "connected to a net"},
      {HEADER "\\$_NOT_ u(a, t);", "is connected by position"},
      {HEADER "\\$_NOT_ u(.A(v));", "pin 'A' of '$_NOT_' has one bit"},
      {HEADER "defparam u.P = 1;", "no instance 'u' comes before"},
      {HEADER "wire [a:0] t;", "the end of a range must be a constant"},
      {HEADER "wire [1 / 0:0] t;", "division by zero"},
      {HEADER "always @(posedge v) y <= v;", "a clock must be a net of one bit"},
      {HEADER "initial y = v;", "an initial value must be a constant"},
      {HEADER "assign y = a & 1'bz;", "high impedance (z) is supported only as in"},
      {HEADER "assign y = 1.5;", "it is a real number"},
      {HEADER "assign y = 4294967296;", "give it a size"},
      {HEADER "assign y = v[2];", "'v' has no bits [2:2]"},
      {HEADER "assign y = v[0:1];", "'v' has no bits [0:1]"},
      {HEADER "assign 1'b0 = a;", "only nets can be driven"},
      {HEADER "and (y[0], v, a);", "wider than one bit"},
      {HEADER "assign y = a;\nassign y[1] = b;", "in:3: 'y' has more than one driver"},
      {HEADER "assign a = b; endmodule", "'a' has more than one driver"},
      {HEADER "assign y = slip; endmodule", "in:2: 'slip' is used but never defined"},
      {HEADER "assign y = ~y; endmodule", "combinational loop through 'y'"},
      {HEADER "wire [2:0] v;", "declared or used with another range"},
      {HEADER "input z;", "'z' is not in the port list"},
      {HEADER "wire [200000000:0] z;", "wider than the limit"},
      {HEADER "assign y = {200000000{v}};", "wider than the limit"},
      {HEADER "wire \xc3\xa9;", "in:2: byte 0xc3 is not printable ASCII"},
      {HEADER "/* open", "in:2: this comment is never closed"},
      {HEADER, "before the end of the file"},
      {HEADER "assign y = a; endmodule\nmodule n(output o = 0); assign t = 1; endmodule",
       "in:3: no other module uses 'm' or 'n'"},
      {"module m(a); endmodule", "port 'a' is neither input nor output"},
      {"module m(c, y); /* implicit clock */ input c; output y = c; endmodule", "logic uses 'c'"},
  };
  assert_all_refused(scope, cases, COUNT_OF(cases));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(expressions_follow_the_standard),
      SCOPED_TEST(primitives_have_their_functions),
      SCOPED_TEST(ports_and_flip_flops_survive),
      SCOPED_TEST(gated_clocks_survive),
      SCOPED_TEST(an_added_clock_goes_again),
      SCOPED_TEST(a_renamed_bit_splits_its_bus),
      SCOPED_TEST(assumptions_are_told),
      SCOPED_TEST(blocks_that_simulate_otherwise_are_warned_of),
      SCOPED_TEST(keywords_may_all_be_capitals),
      SCOPED_TEST(a_chain_of_choices_may_be_long),
      SCOPED_TEST(expressions_may_nest_deeply),
      SCOPED_TEST(statements_may_not),
      SCOPED_TEST(work_on_wide_buses_is_limited),
      SCOPED_TEST(so_is_the_memory_that_they_take),
      SCOPED_TEST(bad_files_are_refused_with_their_line),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
