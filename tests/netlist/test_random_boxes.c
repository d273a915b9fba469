// Random designs with boxes and a hierarchy are written, read, optimised, written and read again. A
// box is two independent halves, so the designs have loops through boxes, but no real ones. The
// results are simulated with the halves filled in, which shows a new loop as a value that never
// settles.
#include "base/random.h"
#include "flow/optimize.h"
#include "io/libraries.h"
#include "netlist/loops.h"
#include "support/files.h"
#include "support/runs.h"

#include <stdlib.h>

enum { INPUTS = 4, SIGNALS = 120, OUTPUTS = 6 };

typedef enum { FROM_NAND, FROM_XOR, FROM_HALF } SignalKind;

typedef struct {
  SignalKind kind;
  uint32_t a, b; // a half has one input, and `b` is the other half of its box
  uint32_t idle; // for a half: a signal on which its input may be made to seem to depend
} Wire;

typedef struct {
  Wire signals[SIGNALS];
  uint64_t values[SIGNALS];
  bool is_verilog, is_declared, uses_cells;
} Plan;

static uint64_t half_function(uint64_t input) {
  return random_mix(input);
}

static Plan random_design(Random *random) {
  Plan design = {.values = {IN_A, IN_B, IN_C, IN_D}};
  Vec halves = {(uint32_t[SIGNALS]){0}, 0, SIGNALS, NULL};
  for (uint32_t i = INPUTS; i < SIGNALS; i++) {
    Wire *signal = &design.signals[i];
    signal->a = i - 1 - random_below(random, min_u32(i, 12));
    signal->b = random_below(random, i);
    signal->kind = i % 5 == 0 && i > 15 ? FROM_HALF : random_below(random, 4) == 0;
    uint64_t a = design.values[signal->a], b = design.values[signal->b];
    design.values[i] = signal->kind == FROM_HALF ? half_function(a)
                       : signal->kind            ? a ^ b
                                                 : ~(a & b);
    if (signal->kind == FROM_HALF)
      vec_push(&halves, i);
  }
  random_shuffle(random, halves.at, halves.count);
  for (uint32_t i = 0; i < halves.count; i++) {
    design.signals[halves.at[i]].b = halves.at[i ^ 1];
    design.signals[halves.at[i]].idle = halves.at[random_below(random, halves.count)];
  }
  design.is_verilog = random_below(random, 2);
  design.is_declared = random_below(random, 2);
  design.uses_cells = random_below(random, 2);
  return design;
}

// `pins` has a letter for each net. A net is a letter and a number.
static void put_instance(Sink *text, const Plan *design, const char *type, const char *pins,
                         const char *kinds, const uint32_t *nets) {
  if (design->is_verilog)
    sink_printf(text, "%s u%td (", type, text->at - text->start);
  else
    sink_printf(text, ".subckt %s", type);
  for (size_t i = 0; pins[i]; i++) {
    sink_text(text, design->is_verilog && i ? "," : "");
    sink_printf(text, design->is_verilog ? ".%c(%c%u)" : " %c=%c%u", pins[i], kinds[i], nets[i]);
  }
  sink_text(text, design->is_verilog ? ");\n" : "\n");
}

static void put_signal(Sink *text, const Plan *design, uint32_t i, bool with_idle) {
  Wire signal = design->signals[i];
  if (signal.kind != FROM_HALF) {
    put_instance(text, design, signal.kind ? "differ" : "nand2", "abO", "sss",
                 (uint32_t[]){signal.a, signal.b, i});
    return;
  }
  // p is `a` again, by a detour past another signal.
  put_instance(text, design, "nand2", "abO", "ssx", (uint32_t[]){signal.a, signal.a, i});
  put_instance(text, design, "nand2", "abO", "xsy",
               (uint32_t[]){i, with_idle ? signal.idle : 0, i});
  put_instance(text, design, "nand2", "abO", "ysz", (uint32_t[]){i, signal.a, i});
  put_instance(text, design, "nand2", "abO", "zxp", (uint32_t[]){i, i, i});
  if (i < signal.b)
    put_instance(text, design, i % 2 ? "wrapper" : "box", "abxy", "ppss",
                 (uint32_t[]){i, signal.b, i, signal.b});
}

static Span text_of(Scope *scope, const Plan *design, bool with_idle) {
  Sink *text = sink_to_memory(scope);
  sink_text(text,
            design->is_verilog
                ? "module top(input s0, s1, s2, s3, output s114, s115, s116, s117, s118, s119);\n"
                : ".model top\n.inputs s0 s1 s2 s3\n.outputs s114 s115 s116 s117 s118 s119\n");
  for (uint32_t i = INPUTS; i < SIGNALS; i++)
    put_signal(text, design, i, with_idle);
  sink_text(
      text,
      design->is_verilog
          ? "endmodule\nmodule nand2(input a, b, output O); nand (O, a, b); endmodule\n"
            "module differ(input a, b, output O); nand2 g(.a(a), .b(b), .O(n)),\n"
            "h(.a(a), .b(n), .O(p)), i(.a(n), .b(b), .O(q)), j(.a(p), .b(q), .O(O)); endmodule\n"
            "module wrapper(input a, b, output x, y); box u(.a(a), .b(b), .x(x), .y(y));\n"
            "endmodule\n"
          : ".model nand2\n.inputs a b\n.outputs O\n.names a b O\n11 0\n"
            ".model differ\n.inputs a b\n.outputs O\n.subckt nand2 a=a b=b O=n\n"
            ".subckt nand2 a=a b=n O=p\n.subckt nand2 a=n b=b O=q\n.subckt nand2 a=p b=q O=O\n"
            ".model wrapper\n.inputs a b\n.outputs x y\n.subckt box a=a b=b x=x y=y\n");
  if (design->is_declared)
    sink_text(text, design->is_verilog ? "module box(input a, b, output x, y); endmodule\n"
                                       : ".model box\n.inputs a b\n.outputs x y\n.blackbox\n");
  return sink_content(text);
}

static Lit pin_lit(const Netlist *netlist, const Instance *box, char name) {
  const Pin *pin = instance_pins(&netlist->instances, box);
  while (*pin_name(instance_type(&netlist->instances, box), pin) != name)
    pin++;
  return netlist_lit(netlist, pin->port);
}

// Returns false if there is a real loop.
static bool settles_as_designed(Scope *scope, const Netlist *netlist, const Plan *design) {
  const Circuit *logic = netlist->logic;
  uint64_t *values = NEW_ZEROED(scope, uint64_t, logic->count);
  bool *known = NEW_ZEROED(scope, bool, logic->count);
  for (Node node = 0; node <= INPUTS; node++) {
    values[node] = node ? design->values[node - 1] : 0;
    known[node] = true;
  }
  for (int round = 0; round < SIGNALS / 4; round++) {
    for (Node node = 1; node < logic->count; node++) {
      Lit a = circuit_fanin(logic, node, 0), b = circuit_fanin(logic, node, 1);
      if (circuit_is_gate(logic, node) && (known[node] = known[lit_node(a)] && known[lit_node(b)]))
        values[node] = simulated(values, a) & simulated(values, b);
    }
    for (uint32_t half = 0; half < 2 * netlist->instances.count; half++) {
      const Instance *box = &netlist->instances.at[half / 2];
      Lit input = pin_lit(netlist, box, "ab"[half % 2]);
      Node output = lit_node(pin_lit(netlist, box, "xy"[half % 2]));
      known[output] = known[lit_node(input)];
      values[output] = half_function(simulated(values, input));
    }
  }
  for (Node node = 0; node < logic->count; node++)
    if (!known[node])
      return false;
  for (uint32_t i = 0; i < OUTPUTS; i++)
    assert_int_equal(simulated(values, netlist_lit(netlist, (Port){PORT_OUTPUT, i})),
                     design->values[SIGNALS - OUTPUTS + i]);
  return true;
}

static void check_result(Scope *scope, const Netlist *result, const ReadOptions *options,
                         const Plan *design) {
  assert_true(settles_as_designed(scope, result, design));
  for (Format format = FORMAT_BLIF; format <= FORMAT_VERILOG; format += 2) {
    Span text = written(scope, result, format, NULL);
    const Netlist *copy = netlist_parse_with(scope, "out", text, options, NULL, NULL);
    assert_true(settles_as_designed(scope, copy, design));
  }
}

// Returns whether the idle wires closed a loop.
static bool check_design(Scope *scope, const Plan *design, const CellLibrary *library) {
  ReadOptions options = {.library = design->uses_cells ? library : NULL, .keep_tables = true};
  const Netlist *input =
      netlist_parse_with(scope, "in", text_of(scope, design, false), &options, NULL, NULL);
  assert_non_null(input->mapping);
  check_result(scope, input, &options, design);

  Netlist result = *input;
  result.mapping = NULL;
  result.logic = optimize_circuit(scope, run_for(scope, FOR_OPTIMIZE, "preset default"),
                                  input->logic, NULL, NULL);
  netlist_cut_new_loops(scope, input, &result);
  check_result(scope, &result, &options, design);

  const Netlist *spoilt =
      netlist_parse_with(scope, "in", text_of(scope, design, true), &options, NULL, NULL);
  for (int is_mapped = 0; is_mapped < 2; is_mapped++) {
    result = *spoilt;
    result.mapping = is_mapped ? spoilt->mapping : NULL;
    netlist_cut_new_loops(scope, input, &result);
    check_result(scope, &result, &options, design);
    assert_true(is_mapped || circuit_gate_count(result.logic) <= circuit_gate_count(spoilt->logic));
  }
  result = *input;
  assert_int_equal(netlist_cut_new_loops(scope, input, &result), 0);
  return !settles_as_designed(scope, spoilt, design);
}

static void designs_keep_their_function_and_gain_no_loop(Scope *scope) {
  const CellLibrary *library = library_from_memory(
      scope, "cells", span_of("GATE nand2 1 O=!(a*b); PIN * INV 1 9 1 0 1 0\n"), NULL);
  const char *asked = getenv("SIMRESUB_DESIGNS");
  long count = asked ? strtol(asked, NULL, 10) : 100, loops = 0;
  Random random = {1};
  for (long i = 0; i < count; i++) {
    Scope *local = scope_child(scope);
    Plan design = random_design(&random);
    loops += check_design(local, &design, library);
    scope_release(local);
  }
  assert_true(loops > count / 2);
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(designs_keep_their_function_and_gain_no_loop)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
