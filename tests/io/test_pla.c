#include "base/random.h"
#include "support/files.h"

#define HEAD ".i 3\n.o 1\n"
#define ROWS "11- 1\n0-1 -\n000 0\n100 ~\n"

static uint64_t values_of(Scope *scope, const char *text) {
  return output_values(scope, parsed(scope, text, NULL), 0);
}

static void each_type_gives_its_on_set(Scope *scope) {
  uint64_t off = ~IN_A & ~IN_B & ~IN_C;
  assert_int_equal(values_of(scope, HEAD ROWS), IN_A & IN_B);
  assert_int_equal(values_of(scope, HEAD ".type f\n" ROWS), IN_A & IN_B);
  assert_int_equal(values_of(scope, HEAD ".type fr\n" ROWS), IN_A & IN_B);
  assert_int_equal(values_of(scope, HEAD ".type fdr\n" ROWS), IN_A & IN_B);
  assert_int_equal(values_of(scope, HEAD ".type r\n" ROWS), ~off);
  assert_int_equal(values_of(scope, HEAD ".type dr\n" ROWS), ~off & ~(~IN_A & IN_C));
  assert_int_equal(values_of(scope, HEAD ".type esop\n1-- 1\n-11 1\n--- 1\n"),
                   ~(IN_A ^ (IN_B & IN_C)));
}

static uint64_t free_values(Scope *scope, const char *text) {
  Warnings warnings = warnings_new(scope);
  Netlist *netlist = netlist_parse_with(scope, "in", span_of(text),
                                        &(ReadOptions){.dont_cares = true}, NULL, &warnings);
  assert_true(netlist->two_level && !warnings_count(&warnings));
  if (!netlist->dont_cares)
    return 0;
  netlist->logic = netlist->dont_cares;
  return output_values(scope, netlist, 0);
}

static void each_type_gives_its_dont_cares(Scope *scope) {
  assert_int_equal(free_values(scope, HEAD ROWS), ~IN_A & IN_C);
  assert_int_equal(free_values(scope, HEAD ".type f\n" ROWS), 0);
  assert_int_equal(free_values(scope, HEAD ".type fdr\n" ROWS), ~IN_A & IN_C);
  assert_int_equal(free_values(scope, HEAD ".type fr\n" ROWS),
                   ~(IN_A & IN_B) & (IN_A | IN_B | IN_C));
  assert_null(parsed(scope, HEAD ROWS, NULL)->dont_cares);
}

static void spellings_mean_the_same(Scope *scope) {
  static const char *const texts[] = {
      HEAD "1-01\n.e\n",        HEAD "1 2 0 | 4 # comment\n.end",     HEAD "1x\n0\n1",
      "title\n" HEAD "1-0 1\n", HEAD ".phase 0\n.p 2\n1-0\t1\n111 3", "#\n.o 1\n.i 3\n|1-0|1|\n"};
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    assert_int_equal(values_of(scope, texts[i]), IN_A & ~IN_C);
  assert_int_equal(values_of(scope, HEAD ".p 0\n.e"), 0);
  assert_int_equal(values_of(scope, ".i 0\n.o 1\n1\n"), ~0ULL);
}

static void names_are_kept_and_dont_cares_reported(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  Netlist *netlist = parsed(scope, HEAD ".ilb a<0> \\\n b\n c\n.ob y\n" ROWS, &warnings);
  assert_string_equal(port_names(scope, netlist, PORT_INPUT), "a<0>|b|c");
  assert_string_equal(port_names(scope, netlist, PORT_OUTPUT), "y");
  assert_warned(&warnings, "don't-cares are taken as 0");
  warnings = warnings_new(scope);
  netlist = parsed(scope, HEAD ".ilb a b\n111 1\n", &warnings);
  assert_warned(&warnings, "in:3: .ilb names only the first 2 of 3 ports");
  assert_int_equal(output_values(scope, netlist, 0), IN_A & IN_B & IN_C);
  Format format;
  netlist = netlist_read(scope, TEST_DATA "decoder.pla", &format, NULL);
  assert_int_equal(format, FORMAT_PLA);
  assert_int_equal(output_values(scope, netlist, 1), IN_A | (IN_B & ~IN_C));
}

// Only the first six inputs are used, so that the values are known.
static void random_covers_keep_their_function(Scope *scope) {
  static const uint64_t inputs[] = {IN_A, IN_B, IN_C, IN_D, IN_E, IN_F};
  for (uint64_t seed = 0; seed < 60; seed++) {
    uint64_t width = 6 + seed % 3 * 32, expected[2] = {0}, draws = 0;
    Sink *text = sink_to_memory(scope);
    sink_printf(text, ".i %d\n.o 2\n", (int)width);
    for (uint64_t row = 0; row < seed % 12; row++) {
      uint64_t cube = ~0ULL, outputs = random_at(seed, draws++) % 4;
      for (uint64_t i = 0; i < width; i++) {
        uint64_t value = i < 6 ? random_at(seed, draws++) % 3 : 2;
        sink_printf(text, "%c", "01-"[value]);
        cube &= value == 2 ? cube : value ? inputs[i] : ~inputs[i];
      }
      sink_printf(text, " %d%d\n", (int)(outputs & 1), (int)(outputs / 2));
      expected[0] |= outputs & 1 ? cube : 0;
      expected[1] |= outputs / 2 ? cube : 0;
    }
    Netlist *netlist = netlist_parse(scope, "in", sink_content(text), NULL, NULL);
    assert_int_equal(output_values(scope, netlist, 0), expected[0]);
    assert_int_equal(output_values(scope, netlist, 1), expected[1]);
  }
}

static void write_pla(Scope *scope, void *netlist) {
  netlist_check_format(scope, "out.pla", netlist, FORMAT_PLA);
}

static void faults_are_refused(Scope *scope) {
  static const Refusal cases[] = {
      {HEAD "11 1\n111 1\n", "in:3: this row does not have 3 input and 1 output values"},
      {HEAD "1111 1\n", "in:3: this row does not have"},
      {HEAD "111\n.e\n", "in:3: this row does not have"},
      {HEAD "1~1 1\n", "in:3: expected 0, 1 or - in a row"},
      {HEAD ".p 2\n111 1\n", "cut short"},
      {HEAD ".e\n111 1\n", "in:4: there is more after"},
      {HEAD ".ilb a b a\n", "'a' twice"},
      {HEAD ".ob y z\n", "'z' is one word too many"},
      {HEAD ".type q\n", "the type 'q'"},
      {HEAD ".s 4\n", "KISS state tables"},
      {HEAD ".i 3\n", "a second .i"},
      {".mv 3 1 4 2\n", "multiple-valued"},
      {".i 99999999999999999999999\n", "expected a number up to"},
      {".i 2\n11 1\n", "expected .i and .o"},
      {".i 0\n.o 0\n1\n", "this row does not have"}};
  assert_all_refused(scope, cases, COUNT_OF(cases));
  assert_fails(scope, write_pla, parsed(scope, HEAD, NULL), STATUS_BAD_USAGE, "not written");
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(each_type_gives_its_on_set),
                                     SCOPED_TEST(each_type_gives_its_dont_cares),
                                     SCOPED_TEST(spellings_mean_the_same),
                                     SCOPED_TEST(names_are_kept_and_dont_cares_reported),
                                     SCOPED_TEST(random_covers_keep_their_function),
                                     SCOPED_TEST(faults_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
