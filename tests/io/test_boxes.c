#include "io/libraries.h"
#include "netlist/copy.h"
#include "netlist/storage.h"
#include "support/files.h"
#include "support/miters.h"

#include <stdio.h>
#include <string.h>

static const Netlist *copy_through(Scope *scope, const Netlist *netlist, Format format) {
  Span text = written(scope, netlist, format, NULL);
  ReadOptions options = {.library = netlist->instances.library};
  const Netlist *copy = netlist_parse_with(scope, "copy", text, &options, NULL, NULL);
  const char *difference = simulated_difference(scope, netlist, copy);
  if (difference)
    fail_msg("another %s in\n%s", difference, text.at);
  return copy;
}

static void assert_has_all(const char *text, const char *const *parts) {
  for (; *parts; parts++)
    assert_contains(text, *parts);
}

static void verilog_instances_come_back(Scope *scope) {
  Scope *first = scope_child(scope);
  const Netlist *netlist =
      netlist_copy(scope, netlist_read(first, TEST_DATA "boxes.v", NULL, NULL));
  scope_release(first);
  assert_has_all(
      written(scope, copy_through(scope, netlist, FORMAT_VERILOG), FORMAT_VERILOG, NULL).at,
      (const char *[]){
          "  inout [1:0] pad;\n", "(* init = 2'b1x *)\n  output [1:0] q;",
          "(* keep *)\n  (* src = \"boxes.v: *) \\\"here\\\"\" *)\n  ram #(.DEPTH(32'sb0",
          ".MODE(\"wide #1\"), .GAIN(-1.5), .INIT(8'hx5), .EXTRA(-3)) store (.clock(clock), ",
          ".address({a[1], a[0], 1'bz, n", ".busy());", "unknown #(3) u$1 (n", ", , spare);",
          "io \\pad[0].io  (.PAD(pad[0]), .I(n", "assign pad[1] = held ? a[0] : 1'bz;",
          "assign bus = flag ? n", "probe \\inner.tap  (.i(a[0]), .o(\\inner.low ));",
          "\\$_SDFFE_PN1P_  first (", "if (!reset_n) held <= 1'b0; else if (",
          "initial held = 1'b0;", "always @* if (!clock) flag <= held;",
          "(* blackbox *)\nmodule ram #(parameter DEPTH = 2,", NULL});
  const Netlist *blif = copy_through(scope, netlist, FORMAT_BLIF);
  assert_has_all(written(scope, blif, FORMAT_BLIF, NULL).at,
                 (const char *[]){"address[3]=a[0] address[4]=a[1] data[0]=word[0]",
                                  ".cname store\n", ".param INIT xxxx0101\n", ".attr keep 1\n",
                                  ".subckt $_DFFE_PN0P_ ", ".attr init 0\n",
                                  ".inputs clock address[1] address[2]", NULL});
  assert_contains(
      written(scope, copy_through(scope, blif, FORMAT_VERILOG), FORMAT_VERILOG, NULL).at,
      "inout \\pad[0] ;");
}

static void blif_instances_come_back(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist = netlist_read(scope, TEST_DATA "boxes.blif", NULL, &warnings);
  assert_warned(&warnings, "boxes.blif:10: 'unknown' is defined neither here nor in a library");
  assert_int_equal(netlist_instance_count(netlist), 4);
  uint64_t word = lit_values(scope, netlist, netlist_lit(netlist, (Port){PORT_FROM_BOX, 0}));
  assert_int_equal(output_values(scope, netlist, 0), IN_B ^ word);
  assert_has_all(written(scope, copy_through(scope, netlist, FORMAT_BLIF), FORMAT_BLIF, NULL).at,
                 (const char *[]){".cname store\n.param MODE \"wide #1\"\n.param INIT 01x1\n",
                                  ".gate unknown $1=word $3=spare\n", "Q=q\n.attr init 1\n",
                                  ".outputs data[0] data[1] data[2]\n.blackbox\n", NULL});
  copy_through(scope, netlist, FORMAT_VERILOG);
  assert_has_all(written(scope, netlist, FORMAT_VERILOG, NULL).at,
                 (const char *[]){".address({a, 1'bz, n", "_open, word})", ".INIT(4'b01x1)",
                                  "inout pad;", "_box (word, , spare);", "*) parameter MODE = 0;",
                                  NULL});
}

static void every_kind_of_register_survives(Scope *scope) {
  uint32_t types = 0;
  for (uint32_t code = 0; code < 3 * 3 * 3 * 3 * 3 * 3 * 2; code++) {
    Storage storage = {.reset_value = code % 2, .reset_time = code / 2 % 3}, read;
    for (uint32_t pin = 0, rest = code / 6; pin < STORAGE_CONTROLS; pin++, rest /= 3)
      storage.controls[pin] = (uint8_t)(rest % 3);
    char name[STORAGE_NAME_SIZE];
    if (!storage_name(&storage, name))
      continue;
    types++;
    assert_true(storage_from_name(&read, span_of(name)));
    assert_memory_equal(read.controls, storage.controls, sizeof read.controls);
    Sink *text = sink_to_memory(scope);
    sink_printf(text, ".inputs C E R S L D AD\n.outputs Q\n.subckt %s Q=Q", name);
    for (const char *pin = STORAGE_PIN_LETTERS; *pin; pin++)
      if (storage.controls[strcspn(STORAGE_PIN_LETTERS, (char[]){*pin, 0})])
        sink_printf(text, " %c=%c", *pin, *pin);
    sink_text(text, storage.controls[STORAGE_LOAD] ? " AD=AD" : "");
    sink_text(text, storage_has_data(&storage) ? " D=D\n.attr init 1\n" : "\n");
    const Netlist *netlist = netlist_parse(scope, "in", sink_content(text), NULL, NULL);
    const Netlist *copy = copy_through(scope, netlist, FORMAT_VERILOG);
    if (!storage_is_latch(&storage))
      assert_string_equal(instance_type_name(&copy->instances, copy->instances.at), name);
  }
  assert_int_equal(types, 129);
}

static void blocks_mean_what_synthesis_makes_of_them(Scope *scope) {
  static const char *const cases[][2] = {
      {"@(posedge c) if (e) q <= d;", ".subckt $_DFFE_PP_ C=c E=e D=d Q=q"},
      {"@(posedge c) begin q <= d; if (r) q <= 1; end", ".subckt $_SDFF_PP1_ C=c R=r D=d Q=q"},
      {"@(negedge c) if (e) begin if (!r) q = 0; else q = d; end",
       ".subckt $_SDFFCE_NN0P_ C=c R=r E=e D=d Q=q"},
      {"@(posedge c, negedge r) if (r) q <= #1 d; else q <= 1;",
       ".subckt $_DFF_PN1_ C=c R=r D=d Q=q"},
      {"@(negedge r or posedge c) begin q <= d; if (r == 0) q <= 0; end",
       ".names r n\n0 1\n.subckt $_DFF_PP0_ C=c R=n D=d Q=q"},
      {"@(posedge c, posedge r) if (r) ; else q <= d;", ".subckt $_DFFE_PN_ C=c E=r D=d Q=q"},
      {"@(posedge c, posedge r, posedge e) if (e) q <= 1; else if (r) q <= 0; else q <= d;",
       ".names r e n\n10 1\n.subckt $_DFFSR_PPP_ C=c S=e R=n D=d Q=q"},
      {"@(e or d) if (!e) q = d;", ".names e n\n0 1\n.latch d q ah n"},
      {"@(*) if (e) if (r) q <= d;", ".names e r n\n11 1\n.latch d q ah n"},
      {"begin q = d; end", ".latch d q"}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    char verilog[BUFSIZ], blif[BUFSIZ];
    snprintf(verilog, BUFSIZ, "module m(input c, r, e, d, output reg q); always %s endmodule",
             cases[i][0]);
    snprintf(blif, BUFSIZ, ".inputs c r e d\n.outputs q\n%s\n", cases[i][1]);
    if (simulated_difference(scope, parsed(scope, verilog, NULL), parsed(scope, blif, NULL)))
      fail_msg("%s", cases[i][0]);
  }
}

static void plain_flip_flops_go_to_aiger(Scope *scope) {
  const Netlist *netlist = parsed(
      scope, ".inputs c r e d\n.outputs q\n.subckt $_SDFFE_PP1N_ C=c R=r E=e D=d Q=q\n", NULL);
  netlist = copy_through(scope, netlist, FORMAT_AIGER);
  assert_int_equal(lit_values(scope, netlist, netlist_next(netlist, 0)),
                   IN_B | (IN_C & IN_E) | (~IN_C & IN_D));
}

static const Netlist *with_cells(Scope *scope, const char *text) {
  const CellLibrary *library =
      library_read(scope, (const char *[]){TEST_DATA "cells.lib"}, 1, NULL, 0, NULL);
  return netlist_parse_with(scope, "in", span_of(text), &(ReadOptions){.library = library}, NULL,
                            NULL);
}

#define CLOCKED                                                                                    \
  "module m(input c, e, a, b, output q, s, t, u, one);\n"                                          \
  "FA add (.A(a), .B(b), .C(q), .S(s), .CO(d)); assign t = s, u = a, one = 1'b1;\n"                \
  "DFFR state (.CK(gated), .D(d), .RN(1), .Q(q)); FILL filler ();\n"

static void cells_are_logic_unless_they_drive_a_clock(Scope *scope) {
  const Netlist *netlist = with_cells(
      scope, CLOCKED "NAND2 gate (.A(c), .B(e), .Y(n)); INV turn (.A(n), .Y(gated)); endmodule");
  assert_int_equal(netlist_instance_count(netlist), 4);
  assert_int_equal(netlist->mapping->count - 1 - netlist->mapping->inputs, 2);
  assert_has_all(written(scope, netlist, FORMAT_VERILOG, NULL).at,
                 (const char *[]){"_cell (.A(a), .B(b), .C(q), .S(s), .CO(n", "assign t = s;",
                                  "NAND2 gate (.A(c), .B(e), .Y(n));", ".RN(1'b1)", NULL});
  assert_has_all(written(scope, netlist, FORMAT_BLIF, NULL).at,
                 (const char *[]){".gate FA A=a B=b C=q S=s CO=n", ".gate _const1_ z=one", NULL});
  for (Format format = FORMAT_BLIF; format <= FORMAT_VERILOG; format += 2) {
    const Netlist *copy = copy_through(scope, netlist, format);
    assert_int_equal(netlist_cost(scope, copy, FORMAT_UNKNOWN).area,
                     netlist_cost(scope, netlist, format).area);
  }
  const Netlist *plain = with_cells(scope, CLOCKED "assign gated = c & e; endmodule");
  assert_null(plain->mapping);
  assert_null(simulated_difference(scope, netlist, plain));
  assert_string_equal(simulated_difference(
                          scope, netlist, with_cells(scope, CLOCKED "assign gated = c; endmodule")),
                      "function");
}

static void modules_are_flattened(Scope *scope) {
  const Netlist *netlist = parsed(
      scope,
      "module leaf #(parameter N = 1, parameter [1:0] K = 0) (i, o, spare);\n"
      "  input [N-1:0] i; output signed [N-1:0] o; output spare; assign o = i ^ K; endmodule\n"
      "module middle(input c, d, output reg q); always @(posedge c) q <= d; endmodule\n"
      "(* top *) module top(input a, b, output [2:0] y, output z, q);\n"
      "  leaf #(2, 2'b10) wide({b, a}, y, ); leaf one(.o(z), .i(b)); defparam one.K = 1;\n"
      "  middle m(a, z, q), n(a, b, ); endmodule\n"
      "module other(input a, output y); assign y = a; endmodule",
      NULL);
  const uint64_t expected[] = {IN_A, ~IN_B, ~IN_B, ~IN_B, IN_C};
  for (uint32_t i = 0; i < COUNT_OF(expected); i++)
    assert_int_equal(output_values(scope, netlist, i), expected[i]);
  assert_string_equal(port_names(scope, netlist, PORT_LATCH), "m.q|n.q");
  assert_int_equal(netlist_count(netlist, PORT_CLOCK), 1);
}

static void values_take_the_width_and_sign_of_their_place(Scope *scope) {
  const Netlist *netlist = parsed(
      scope,
      "module late(o, i); output o; input i; wire signed o = i; endmodule\n"
      "module wide(input [3:0] i); endmodule\n"
      "module top(input signed [1:0] a, output [1:0] y, output p, q);\n"
      "  parameter [5:0] P = ~2'h1; localparam [63:0] Q = 1 << 40; assign p = P[5], q = Q[40];\n"
      "  late l(y, a[0]); wide s(a), u(a[1:0]); endmodule",
      NULL);
  const uint64_t expected[] = {IN_A, IN_A, UINT64_MAX, UINT64_MAX};
  for (uint32_t i = 0; i < COUNT_OF(expected); i++)
    assert_int_equal(output_values(scope, netlist, i), expected[i]);
  assert_has_all(
      written(scope, netlist, FORMAT_VERILOG, NULL).at,
      (const char *[]){"s (.i({a[1], a[1], a[1], a[0]}));", "u (.i({a[1], a[0]}));", NULL});
}

static void what_reads_a_pad_sees_the_outside(Scope *scope) {
  static const char *const texts[] = {
      "module m(input e, a, inout pad, output r); wire w = e ? a : 1'bz, v = w;\n"
      "  assign pad = v, r = ~pad; endmodule",
      "module s(input e, a, output y); wire w = e ? a : 1'bz; assign y = w; endmodule\n"
      "module m(input e, a, inout pad, output r); s u(e, a, pad); assign r = ~pad; endmodule",
      ".inputs e a pad\n.outputs pad r\n.subckt $_TBUF_ A=a E=e Y=w\n.names w pad\n1 1\n"
      ".names pad r\n0 1\n"};
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    const Netlist *netlist = copy_through(scope, parsed(scope, texts[i], NULL), FORMAT_VERILOG);
    assert_int_equal(output_values(scope, netlist, 1), ~IN_C);
    assert_has_all(written(scope, netlist, FORMAT_VERILOG, NULL).at,
                   (const char *[]){"inout pad;", "assign pad = e ? a : 1'bz;", "= ~pad;", NULL});
  }
  const Netlist *driven =
      parsed(scope, "module m(inout pad, input a); assign pad = a; endmodule", NULL);
  assert_string_equal(port_names(scope, driven, PORT_INPUT), "a");
  assert_int_equal(output_values(scope, driven, 0), IN_A);
  // Optimising may leave this, and the result must have the ports that its input had.
  driven = parsed(scope, "module m(inout pad); b u(q); assign pad = q; endmodule", NULL);
  assert_int_equal(netlist_count(driven, PORT_INPUT), 0);
  const Netlist *open =
      parsed(scope, "module m(inout pad); wire w = 1'bz; assign pad = w; endmodule", NULL);
  assert_int_equal(output_values(scope, open, 0), IN_A);
  Warnings warnings = warnings_new(scope);
  parsed(scope, "module m(inout p, q, output r); assign q = p, r = ~q; endmodule", &warnings);
  assert_warned(&warnings, "inout 'q' repeats another");
}

static void a_cells_bus_has_its_own_range(Scope *scope) {
  static const char cells[] =
      "library(l) { type(down) { bit_from : 2; bit_to : 1; } type(up) { bit_from : 0; bit_to : 2; }"
      "cell(R) { bus(A) { bus_type : down; direction : input; }"
      "bus(B) { bus_type : up; direction : input; } } }";
  ReadOptions options = {.library = library_from_memory(scope, "cells", span_of(cells), NULL)};
  const char *text = "module m(input a, b, c, d); R r(.A({a, b}), .B({c, 1'bz, d})); endmodule";
  const Netlist *netlist = netlist_parse_with(scope, "in", span_of(text), &options, NULL, NULL);
  assert_contains(written(scope, netlist, FORMAT_BLIF, NULL).at, " A[1]=b A[2]=a B[2]=d B[0]=c\n");
  assert_contains(
      written(scope, copy_through(scope, netlist, FORMAT_BLIF), FORMAT_VERILOG, NULL).at,
      ".A({a, b}), .B({c, 1'bz, d})");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(verilog_instances_come_back),
      SCOPED_TEST(blif_instances_come_back),
      SCOPED_TEST(every_kind_of_register_survives),
      SCOPED_TEST(blocks_mean_what_synthesis_makes_of_them),
      SCOPED_TEST(plain_flip_flops_go_to_aiger),
      SCOPED_TEST(cells_are_logic_unless_they_drive_a_clock),
      SCOPED_TEST(modules_are_flattened),
      SCOPED_TEST(values_take_the_width_and_sign_of_their_place),
      SCOPED_TEST(what_reads_a_pad_sees_the_outside),
      SCOPED_TEST(a_cells_bus_has_its_own_range),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
