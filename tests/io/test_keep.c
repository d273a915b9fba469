#include "netlist/expand.h"
#include "support/cells.h"
#include "support/miters.h"

#include <string.h>

#define DESIGN(body) "module m(input a, b, output y);\n" body "\nendmodule\n"
#define BLIF(body) ".model m\n.inputs a b\n.outputs y\n" body
// `first` makes w a late copy of a. If that went, the pulse would become a constant.
#define PULSE(first) first " wire v; INV last(.A(w), .Y(v)); assign y = a & v;"

static const Netlist *copy_through(Scope *scope, const Netlist *netlist, Format format) {
  const char *text = written(scope, netlist, format, NULL).at;
  const Netlist *copy = parsed_with_cells(scope, text, NULL);
  if (simulated_difference(scope, netlist, copy) ||
      copy->instances.count != netlist->instances.count)
    fail_msg("%s", text);
  return copy;
}

// Each has one kept thing, and computes a & ~a.
static const struct {
  const char *text, *part;
} CASES[] = {
    {DESIGN(PULSE("(* keep *) INV u(.A(~a), .Y(w));")), "(* keep *)\n  INV u ("},
    {DESIGN(PULSE("(* src = \"x\", DONT_TOUCH = \"TRUE\" *) INV u(.A(~a), .Y(w));")), "INV u ("},
    {DESIGN(PULSE("(* syn_keep = 32'd1 *) INV u(.A(~a), .Y(w));")), "INV u ("},
    {DESIGN(PULSE("INV u(.A(~a), .Y(w)) /* synthesis syn_noprune=1 */;")), "(* keep *)\n  INV u ("},
    {DESIGN(PULSE("(* keep *) wire w; INV u(.A(~a), .Y(w));")), "(* keep *)\n  wire w;"},
    {DESIGN(PULSE("(* keep *) wire w = a;")), "assign w = a;"},
    {DESIGN(PULSE("wire w /* synthesis keep */; assign w = a & (a | b);")),
     "(* keep *)\n  wire w;"},
    {DESIGN(PULSE("wire w; (* keep *) assign w = a;")), "(* keep *)\n  wire w;"},
    {DESIGN(PULSE("(* keep *) buf u(w, a);")), "(* keep *)\n  buf u (w, a);"},
    {DESIGN(PULSE("(* keep *) and u(w, a, 1'b1, a);")), "and u (w, a, a);"},
    {DESIGN(PULSE("(* keep *) \\$_MUX_ u(.A(a), .B(a), .S(b), .Y(w));")), "\\$_MUX_  u ("},
    {DESIGN(PULSE("(* dont_touch = \"yes\" *) n u(a, w);")) "module n(input i, output o); INV "
                                                            "g(.A(~i), .Y(o)); endmodule",
     "INV \\u.g  ("},
    {DESIGN(PULSE("n u(a, w);")) "(* keep *) module n(input i, output o); assign o = i; endmodule",
     "(* keep *)\n  wire \\u.o ;"},
    {DESIGN(PULSE("SLOW_BUF u(.A(a), .Y(w));")) "(* dont_touch *) module SLOW_BUF(input A, output "
                                                "Y); endmodule",
     "SLOW_BUF u ("},
    {BLIF(".gate INV A=a Y=w\n.cname u\n.attr keep 00000001\n.names a w y\n11 1\n"), "INV u ("},
    {BLIF(".names a w\n0 1\n.attr dont_touch \"true\"\n.names a w y\n11 1\n"), "wire w;"},
    {BLIF(".subckt n i=a o=w\n.cname u\n.attr keep 1\n.names a w y\n11 1\n"
          ".model n\n.inputs i\n.outputs o\n.gate INV A=i Y=o\n"),
     "(* keep *)\n  INV "}};

static void what_is_marked_stays_and_keeps_its_mark(Scope *scope) {
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    const Netlist *netlist = parsed_with_cells(scope, CASES[i].text, NULL);
    if (netlist->instances.count != 1 ||
        netlist_lit(netlist, (Port){PORT_OUTPUT, 0}) == LIT_FALSE ||
        output_values(scope, netlist_expand(scope, netlist), 0))
      fail_msg("%s", CASES[i].text);
    const Netlist *copy = copy_through(scope, netlist, FORMAT_VERILOG);
    assert_contains(written(scope, copy, FORMAT_VERILOG, NULL).at, CASES[i].part);
    copy_through(scope, copy_through(scope, netlist, FORMAT_BLIF), FORMAT_VERILOG);
  }
}

static void a_mark_may_be_denied(Scope *scope) {
  static const char *const texts[] = {
      DESIGN("(* keep = 0 *) INV u(.A(a), .Y(y));"),
      DESIGN("(* dont_touch = \"FALSE\", src = \"keep\" *) INV u(.A(a), .Y(y));"),
      DESIGN("(* keep = 1'b0 *) wire w = a; wire v /* keep */; (* keeper *) not (v, w), (y, v);"),
      BLIF(".gate INV A=a Y=y\n.attr keep 00000000\n")};
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    assert_int_equal(parsed_with_cells(scope, texts[i], NULL)->instances.count, 0);
}

static void a_library_keeps_cells_whose_area_still_counts(Scope *scope) {
  ReadOptions options = {
      .library = parsed_library(scope,
                                "library(l){cell(HOLD){area:3;dont_touch:true;pin(A){direction:"
                                "input}pin(Y){direction:output;function:A}}}",
                                NULL)};
  const Netlist *netlist = netlist_parse_with(
      scope, "in", span_of(DESIGN("HOLD u(.A(a), .Y(y)), spare(.A(1'b0), .Y());")), &options, NULL,
      NULL);
  assert_int_equal(netlist->instances.count, 2);
  assert_int_equal(netlist_cost(scope, netlist, FORMAT_UNKNOWN).area, 6 * COST_UNIT);
}

static void registers_and_nets_of_boxes_keep_their_marks(Scope *scope) {
  const Netlist *netlist = parsed_with_cells(
      scope,
      DESIGN("(* preserve *) reg q; always @(posedge a) q <= b;\n"
             "(* keep *) wire t; TBUF u(.A(a), .EN(q), .Y(t)), v(.A(b), .EN(a), .Y(t));\n"
             "assign y = t;"),
      NULL);
  const char *text =
      written(scope, copy_through(scope, netlist, FORMAT_VERILOG), FORMAT_VERILOG, NULL).at;
  assert_contains(text, "(* keep *)\n  reg q;");
  assert_contains(text, "(* keep *)\n  wire t;");
  assert_int_equal(netlist->instances.count, 2);
}

static void a_kept_ring_is_no_fault(Scope *scope) {
  const Netlist *netlist =
      parsed_with_cells(scope, DESIGN("(* keep *) NAND2 u(.A(a), .B(y), .Y(y));"), NULL);
  assert_int_equal(
      netlist_expand(scope, copy_through(scope, netlist, FORMAT_BLIF))->instances.count, 1);
}

static void formats_without_boxes_get_logic_and_a_warning(Scope *scope) {
  const Netlist *netlist =
      parsed_with_cells(scope,
                        DESIGN("(* keep *) NAND2 u(.A(a), .B(q), .Y(w)); (* keep *) wire v = ~w;\n"
                               "\\$_DFF_P_ f(.C(a), .D(b), .Q(q)); assign y = v;"),
                        NULL);
  Warnings warnings = warnings_new(scope);
  const Netlist *flat =
      parsed(scope, written(scope, netlist, FORMAT_AIGER_ASCII, &warnings).at, NULL);
  assert_warned(&warnings, "marked keep or dont_touch");
  assert_int_equal(output_values(scope, flat, 0), IN_A & IN_C);
  assert_int_equal(lit_values(scope, flat, netlist_next(flat, 0)), IN_B);
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(what_is_marked_stays_and_keeps_its_mark),
                                     SCOPED_TEST(a_mark_may_be_denied),
                                     SCOPED_TEST(a_library_keeps_cells_whose_area_still_counts),
                                     SCOPED_TEST(registers_and_nets_of_boxes_keep_their_marks),
                                     SCOPED_TEST(a_kept_ring_is_no_fault),
                                     SCOPED_TEST(formats_without_boxes_get_logic_and_a_warning)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
