#include "base/random.h"
#include "support/files.h"

#include <inttypes.h>
#include <stdio.h>

#define SIX_INPUTS "INPUT(a)\nINPUT(b)\nINPUT(c)\nINPUT(d)\nINPUT(e)\nINPUT(f)\nOUTPUT(y)\n"

static uint64_t gate_values(Scope *scope, const char *gate) {
  Sink *text = sink_to_memory(scope);
  sink_printf(text, SIX_INPUTS "y = %s", gate);
  return output_values(scope, netlist_parse(scope, "in", sink_content(text), NULL, NULL), 0);
}

static void every_gate_has_its_function(Scope *scope) {
  static const struct {
    const char *gate;
    uint64_t values;
  } cases[] = {{"AND(a, b, c)", IN_A & IN_B & IN_C},
               {"nand(a,b)", ~(IN_A & IN_B)},
               {"Or ( a ,\n b, c, d, e ) # comment", IN_A | IN_B | IN_C | IN_D | IN_E},
               {"NOR(a)", ~IN_A},
               {"XOR(a, b, c)", IN_A ^ IN_B ^ IN_C},
               {"XNOR(a, b)", ~(IN_A ^ IN_B)},
               {"NXOR(a, b, c)", ~(IN_A ^ IN_B ^ IN_C)},
               {"NOT(b)", ~IN_B},
               {"BUF(c)", IN_C},
               {"BUFF(d)", IN_D},
               {"gnd", 0},
               {"VDD", ~0ULL},
               {"AND(a, vdd)", IN_A},
               {"AND(a, vdd)\nvdd = NOT(b)", IN_A & ~IN_B},
               {"MUX(a, b, c)", (IN_A & IN_B) | (~IN_A & IN_C)},
               {"LUT 0x2 (a, b)", IN_A & ~IN_B},
               {"LUT 0x1 (a, b, c, d, e, f, a, b, c, d, e, f, a, b, c)", 1}};
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_int_equal(gate_values(scope, cases[i].gate), cases[i].values);
}

static void random_tables_keep_their_function(Scope *scope) {
  for (uint64_t i = 0; i < 500; i++) {
    uint64_t table = random_at(1, i) & (i % 2 ? random_at(2, i) : ~0ULL);
    char gate[64];
    snprintf(gate, sizeof gate, "LUT 0x%016" PRIx64 " (a, b, c, d, e, f)", table);
    assert_int_equal(gate_values(scope, gate), table);
  }
}

static void flip_flops_keep_their_resets(Scope *scope) {
  static const LatchReset resets[] = {RESET_ZERO, RESET_ONE, RESET_UNKNOWN, RESET_UNKNOWN};
  const Netlist *netlist = netlist_read(scope, TEST_DATA "gates.bench", NULL, NULL);
  assert_string_equal(port_names(scope, netlist, PORT_LATCH), "q0|q1|q2|q3");
  for (size_t i = 0; i < COUNT_OF(resets); i++)
    assert_int_equal(netlist->latches[i].reset, resets[i]);
  assert_int_equal(lit_values(scope, netlist, netlist_next(netlist, 1)), ~(IN_A ^ IN_B));
}

static void unused_logic_needs_no_driver(Scope *scope) {
  assert_int_equal(gate_values(scope, "BUFF(a)\nspare = NOT(open)"), IN_A);
}

static void bad_files_are_refused_with_their_line(Scope *scope) {
  static const Refusal cases[] = {
      {"INPUT(a\n", "in:1: expected ')' before the end of the line"},
      {"INPUT(a) b\n", "in:1: expected the end of the line, not 'b'"},
      {"INPUT(a)\ny = LATCH(a)\n", "in:2: gate type 'LATCH' is not supported"},
      {"INPUT(a)\ny = NOT(a, a)\n", "in:2: NOT has 2 inputs, but takes 1"},
      {"INPUT(a)\ny = AND()\n", "in:2: expected a net's name"},
      {"INPUT(a)\na = NOT(a)\n", "in:2: 'a' has more than one driver"},
      {"OUTPUT(y)\ny = NOT(x)\n", "in:2: 'x' is used but never defined"},
      {"OUTPUT(y)\ny = NOT(x)\nx = NOT(y)\n", "combinational loop"},
      {"y = LUT 0x1f (a, b)\n", "in:1: '0x1f' is no truth table of 2 inputs"},
      {"y = LUT 0xg (a, b)\n", "no truth table"},
      {"y = LUT 8 (a, b)\n", "expected a truth table"},
      {"y = LUT 0x1 (a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a)\n", "16 inputs, over the limit of 15"},
      {"q = DFFRSE(d, reset, gnd, gnd, gnd)\n", "in:1: DFFRSE is supported only"},
  };
  assert_all_refused(scope, cases, COUNT_OF(cases));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(every_gate_has_its_function),
      SCOPED_TEST(random_tables_keep_their_function),
      SCOPED_TEST(flip_flops_keep_their_resets),
      SCOPED_TEST(unused_logic_needs_no_driver),
      SCOPED_TEST(bad_files_are_refused_with_their_line),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
