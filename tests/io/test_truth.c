#include "base/random.h"
#include "support/files.h"

static void the_last_digit_is_for_all_inputs_zero(Scope *scope) {
  Format format;
  Netlist *netlist = netlist_read(scope, TEST_DATA "adder.truth", &format, NULL);
  assert_int_equal(format, FORMAT_TRUTH);
  assert_int_equal(netlist_count(netlist, PORT_INPUT), 3);
  assert_int_equal(output_values(scope, netlist, 1), IN_A ^ IN_B ^ IN_C);
  assert_int_equal(output_values(scope, parsed(scope, "0010", NULL), 0), IN_A & ~IN_B);
  assert_int_equal(output_values(scope, parsed(scope, "# one\n1\n", NULL), 0), ~0ULL);
}

static void random_tables_keep_their_function_and_share_gates(Scope *scope) {
  for (uint64_t seed = 0; seed < 200; seed++) {
    uint64_t table = random_at(1, seed) & (seed % 2 ? random_at(2, seed) : ~0ULL);
    Sink *text = sink_to_memory(scope);
    for (int line = 0; line < 2; line++)
      for (int row = 64; row--;)
        sink_printf(text, "%d%s", (int)(table >> row & 1) ^ line, row ? "" : "\r\n");
    Netlist *netlist = netlist_parse(scope, "in", sink_content(text), NULL, NULL);
    assert_int_equal(output_values(scope, netlist, 0), table);
    assert_int_equal(netlist->logic->outputs.at[1], lit_not(netlist->logic->outputs.at[0]));
  }
}

static void faults_are_refused(Scope *scope) {
  static const Refusal cases[] = {{"011\n", "in:1: a truth table has 3 digits"},
                                  {"0110\n01\n", "in:2: this truth table has 2 digits"},
                                  {"01\n01 10\n", "in:2: a truth table takes only 0 and 1"},
                                  {"01\n0-\n", "not other characters"},
                                  {"e8\n", "not hexadecimal"},
                                  {"0x8\n", "not hexadecimal"}};
  assert_all_refused(scope, cases, COUNT_OF(cases));
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(the_last_digit_is_for_all_inputs_zero),
                                     SCOPED_TEST(random_tables_keep_their_function_and_share_gates),
                                     SCOPED_TEST(faults_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
