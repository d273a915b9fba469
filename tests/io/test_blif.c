#include "base/random.h"
#include "io/stream/limits.h"
#include "support/files.h"

static void covers_and_spellings(Scope *scope) {
  const Netlist *netlist = parsed(scope,
                                  ".MODEL m # comment\n.inputs 1GAT(0) \\\n [33]\n.Inputs c\n"
                                  ".outputs on off zero one c\\ \n\n copy split\n"
                                  ".names later c on\n1- 1\n-0\t1\n"
                                  ".names 1GAT(0) [33] later\n11 1\n"
                                  ".names 1GAT(0) [33] c off\n1-0 0\n"
                                  ".names c zero\n.names one\n1\n.conn $true copy\n"
                                  ".names 1GAT(0) [33] c split\n10\\\n1 1",
                                  NULL);
  assert_string_equal(port_names(scope, netlist, PORT_INPUT), "1GAT(0)|[33]|c");
  const uint64_t expected[] = {(IN_A & IN_B) | ~IN_C, ~(IN_A & ~IN_C), 0, ~0ULL, IN_C, ~0ULL,
                               IN_A & ~IN_B & IN_C};
  for (uint32_t i = 0; i < COUNT_OF(expected); i++)
    assert_int_equal(output_values(scope, netlist, i), expected[i]);
}

// Columns beyond the sixth repeat the inputs, so that every way of building a cover is exhaustive.
static void random_covers_keep_their_function(Scope *scope) {
  static const uint64_t values[] = {IN_A, IN_B, IN_C, IN_D, IN_E, IN_F};
  static const uint32_t widths[] = {1, 2, 3, 4, 6, 8, 9, 20, 64, 65, 100};
  Random random = {1};
  for (uint32_t round = 0; round < 2000; round++) {
    Scope *local = scope_child(scope);
    Sink *text = sink_to_memory(local);
    uint32_t width = widths[round % COUNT_OF(widths)];
    bool on_set = random_below(&random, 2);
    sink_text(text, ".inputs 0 1 2 3 4 5\n.outputs y\n.names");
    for (uint32_t i = 0; i < width; i++)
      sink_printf(text, " %u", i % 6);
    sink_text(text, " y\n");
    uint64_t sum = 0;
    for (uint32_t rows = 1 + random_below(&random, 12); rows--;) {
      uint64_t product = ~0ULL;
      for (uint32_t i = 0; i < width; i++) {
        uint32_t value = min_u32(random_below(&random, 3 + width / 2), 2);
        sink_char(text, "01-"[value]);
        if (value < 2)
          product &= value ? values[i % 6] : ~values[i % 6];
      }
      sink_printf(text, " %d\n", on_set);
      sum |= product;
    }
    const Netlist *netlist = netlist_parse(local, "in", sink_content(text), NULL, NULL);
    assert_int_equal(output_values(local, netlist, 0), on_set ? sum : ~sum);
    scope_release(local);
  }
}

static void minterms_are_merged_and_factored(Scope *scope) {
  const Netlist *netlist =
      parsed(scope, ".inputs a b c\n.outputs y\n.names a b c y\n101 1\n110 1\n111 1\n", NULL);
  assert_int_equal(circuit_gate_count(netlist->logic), 2);
}

static void latches_keep_type_clock_and_reset(Scope *scope) {
  static const Latch expected[] = {{.clock = 0, RESET_ONE, LATCH_RISING_EDGE},
                                   {.clock = 1, RESET_ZERO, LATCH_FALLING_EDGE},
                                   {.clock = 2, RESET_DONT_CARE, LATCH_ACTIVE_HIGH},
                                   {.clock = NO_CLOCK, RESET_UNKNOWN, LATCH_ACTIVE_LOW},
                                   {.clock = 3, RESET_UNKNOWN, LATCH_ASYNCHRONOUS}};
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist = netlist_read(scope, TEST_DATA "clocks.blif", NULL, &warnings);
  assert_warned(&warnings, "clocks.blif:8: timing and attribute lines");
  for (int trip = 0; trip < 2; trip++) {
    assert_string_equal(port_names(scope, netlist, PORT_INPUT), "d|enable|clk|slow");
    assert_string_equal(port_names(scope, netlist, PORT_LATCH), "q0|q1|q2|q3|q4");
    assert_string_equal(port_names(scope, netlist, PORT_CLOCK), "clk|gated|slow|enable");
    assert_int_equal(lit_values(scope, netlist, netlist_lit(netlist, (Port){PORT_CLOCK, 1})),
                     IN_B & IN_C);
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
      assert_int_equal(netlist->latches[i].clock, expected[i].clock);
      assert_int_equal(netlist->latches[i].reset, expected[i].reset);
      assert_int_equal(netlist->latches[i].type, expected[i].type);
    }
    netlist = parsed(scope, written(scope, netlist, FORMAT_BLIF, &warnings).at, &warnings);
  }
  assert_int_equal(warnings_count(&warnings), 1);
}

static void hierarchy_is_flattened(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist = netlist_read(scope, TEST_DATA "adder.blif", NULL, &warnings);
  assert_warned(&warnings, ".exdc");
  uint64_t carry = IN_A & IN_C;
  assert_int_equal(output_values(scope, netlist, 0), IN_A ^ IN_C);
  assert_int_equal(output_values(scope, netlist, 1), IN_B ^ IN_D ^ carry);
  assert_int_equal(output_values(scope, netlist, 2), IN_E);
  assert_int_equal(lit_values(scope, netlist, netlist_next(netlist, 0)),
                   (IN_B & IN_D) | (carry & (IN_B | IN_D)));
  assert_string_equal(port_names(scope, netlist, PORT_LATCH), "store_3.state");
}

static void the_top_model_may_come_last_or_be_chosen(Scope *scope) {
#define MODELS                                                                                     \
  ".model inv\n.inputs i\n.outputs o\n.names i o\n0 1\n"                                           \
  ".model top\n.inputs a\n.outputs y\n.subckt inv o=y i=a\n.model unused\n.blackbox\n"
  const Netlist *netlist = parsed(scope, MODELS, NULL);
  assert_string_equal(netlist->model, "top");
  assert_int_equal(output_values(scope, netlist, 0), ~IN_A);
  Span ambiguous = span_of(MODELS ".model spare\n.outputs one\n.names one\n1\n");
  assert_refused(scope, ambiguous, "in:12: no other model uses 'top' or 'spare'");
  netlist = netlist_parse_with(scope, "in", ambiguous, &(ReadOptions){.top = "spare"}, NULL, NULL);
  assert_int_equal(output_values(scope, netlist, 0), ~0ULL);
}

static void timing_lines_may_lie_outside_models(Scope *scope) {
  const Netlist *netlist = parsed(scope,
                                  ".default_input_arrival 0 0\n.wire_load_slope 1\n.model t\n"
                                  ".inputs a\n.outputs y\n.names a y\n0 1\n.end\n.area 3\n",
                                  NULL);
  assert_int_equal(output_values(scope, netlist, 0), ~IN_A);
}

static void a_clock_reaches_into_models(Scope *scope) {
#define REGISTER "\n.outputs y\n.subckt r d=a q=y\n.model r\n.inputs d\n.outputs q\n"
  static const char *const texts[] = {".inputs a\n.clock ck" REGISTER ".latch d q re ck 0\n",
                                      ".inputs a\n.clock ck" REGISTER
                                      ".names ck c\n1 1\n.latch d q re c 0\n",
                                      ".inputs a ck" REGISTER ".latch d q re ck 0\n",
                                      ".inputs a" REGISTER ".clock ck\n.latch d q re ck 0\n",
                                      ".inputs a\n.outputs y\n.latch a y re ck 0\n"};
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    const Netlist *netlist = parsed(scope, texts[i], NULL);
    assert_string_equal(port_names(scope, netlist, PORT_INPUT), "a|ck");
    assert_int_equal(lit_values(scope, netlist, netlist_lit(netlist, (Port){PORT_CLOCK, 0})), IN_B);
  }
}

static void a_repeated_output_is_repeated(Scope *scope) {
  const Netlist *netlist = parsed(scope, ".inputs a\n.outputs y y\n.names a y\n0 1\n", NULL);
  for (Format format = FORMAT_BLIF; format <= FORMAT_BENCH; format++) {
    const Netlist *copy = parsed(scope, written(scope, netlist, format, NULL).at, NULL);
    assert_string_equal(port_names(scope, copy, PORT_OUTPUT), "y|y");
  }
}

static void an_undriven_net_is_zero_with_a_warning(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist =
      parsed(scope, ".inputs a\n.outputs y\n.names a open y\n10 1\n", &warnings);
  assert_int_equal(output_values(scope, netlist, 0), IN_A);
  assert_warned(&warnings, "in:3: 'open' has no driver");
}

static Span nested_models(Scope *scope, int levels, int copies) {
  Sink *text = sink_to_memory(scope);
  for (int level = 0; level <= levels; level++) {
    sink_printf(text, ".model m%d\n", level);
    for (int i = 0; i < copies && level < levels; i++)
      sink_printf(text, ".subckt m%d\n", level + 1);
  }
  return sink_content(text);
}

static void flattening_is_limited(Scope *scope) {
  assert_string_equal(
      netlist_parse(scope, "in", nested_models(scope, NESTING_LIMIT, 1), NULL, NULL)->model, "m0");
  assert_refused(scope, nested_models(scope, NESTING_LIMIT + 1, 1), "nest deeper");
  assert_refused(scope, nested_models(scope, 100, 2), "flattened design is larger");
}

static void bad_files_are_refused_with_their_line(Scope *scope) {
  static const Refusal cases[] = {
      {".model m\n.start_kiss\n", "in:2: a state table (.start_kiss) is not supported"},
      {".model b\n.blackbox\n", "in:2: a black box as the design itself"},
      {".area 1\n", "in: holds no model"},
      {".inputs a\n.model m\n", "choose with --top"},
      {".subckt b x=a\n.model b\n.blackbox\n", "in:1: pin 'x' of 'b' does not exist"},
      {".subckt b x[0]=a\n.model b\n.inputs x[1]\n.blackbox\n", "pin 'x[0]' of 'b' does not exist"},
      {".subckt b x[1]=a x[1]=c\n", "in:1: pin 'x' of 'b' is connected twice"},
      {".subckt $lut A[0]=a A[2]=a Y=y\n", "in:1: input 'A' of '$lut' is not connected in all"},
      {".inputs a\n.subckt b o=a\n.model b\n.outputs o\n.blackbox\n",
       "in:2: 'a' has more than one"},
      {".subckt b\n.param P \"open\n", "in:2: this string is never closed"},
      {".model m\n.subckt m\n", "in:2: model 'm' contains itself"},
      {".model m\n.subckt s x=a\n.model s\n.inputs y\n", "in:2: model 's' has no port 'x'"},
      {".model m\n.subckt s x=a x=b\n.model s\n", "in:2: port 'x' is connected twice"},
      {".model m\n.subckt s x\n.model s\n", "in:2: expected port=net"},
      {".model m\n.model m\n", "in:2: model 'm' is defined twice"},
      {".model m\n.end\n.inputs a\n", "in:3: '.inputs' comes after .end"},
      {".inputs a\n11 1\n", "in:2: expected a line that starts with '.'"},
      {".inputs a\n.names a\n", "in:2: 'a' has more than one driver"},
      {".names a y\n11 1\n", "in:2: the row has 2 inputs, but its .names has 1"},
      {".names a b y\n11\n", "in:2: expected a row that ends in an output"},
      {".names a y\n2 1\n", "in:2: expected a row of 0, 1 and -"},
      {".names a y\n1 1\n0 0\n", "in:3: a cover mixes"},
      {".latch d\n", "in:1: expected a net's name"},
      {".latch d q xx c 0\n", "not 'xx'"},
      {".latch d q 0 0\n", "expected the end of the line"},
      {".outputs y\n.names y y\n1 1\n", "in:1: combinational loop through 'y'"},
      {".inputs a b c\n.outputs y\n.names a b c y y\n11-- 1\n1-11 1\n", "loop through 'y'"},
  };
  assert_all_refused(scope, cases, COUNT_OF(cases));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(covers_and_spellings),
      SCOPED_TEST(random_covers_keep_their_function),
      SCOPED_TEST(minterms_are_merged_and_factored),
      SCOPED_TEST(latches_keep_type_clock_and_reset),
      SCOPED_TEST(hierarchy_is_flattened),
      SCOPED_TEST(the_top_model_may_come_last_or_be_chosen),
      SCOPED_TEST(timing_lines_may_lie_outside_models),
      SCOPED_TEST(a_clock_reaches_into_models),
      SCOPED_TEST(a_repeated_output_is_repeated),
      SCOPED_TEST(an_undriven_net_is_zero_with_a_warning),
      SCOPED_TEST(flattening_is_limited),
      SCOPED_TEST(bad_files_are_refused_with_their_line),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
