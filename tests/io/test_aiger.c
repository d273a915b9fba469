#include "support/files.h"

// Takes the text through the binary form and back.
static const char *round_trip(Scope *scope, const char *text) {
  Span binary = written(scope, parsed(scope, text, NULL), FORMAT_AIGER, NULL);
  return written(scope, netlist_parse(scope, "in", binary, NULL, NULL), FORMAT_AIGER_ASCII, NULL)
      .at;
}

static void files_come_back_as_they_were(Scope *scope) {
  static const char *const files[] = {
      "aag 0 0 0 0 0\n",
      // Outputs that are constants, inputs and repeats.
      "aag 0 0 0 2 0\n0\n1\n",
      "aag 1 1 0 3 0\n2\n2\n3\n2\n",
      // A reset of 1 leaves the output an output.
      "aag 2 1 1 1 0\n2\n4 2 1\n4\no0 y\n",
      // An uninitialised latch brings no input with it.
      "aag 2 1 1 1 0\n2\n4 2 4\n4\n",
      // Trivial, repeated and dangling gates.
      "aag 6 2 0 1 4\n2\n4\n8\n6 4 2\n8 4 2\n10 2 2\n12 3 0\n",
      // An empty justice property, and fairness alone.
      "aag 1 1 0 0 0 0 0 2\n2\n0\n1\n3\n",
      "aag 1 1 0 0 0 0 0 0 1\n2\n3\n",
      // Some names, with spaces; "c0" is no comment.
      "aag 2 2 0 0 0 0 1\n2\n4\n5\ni1 two  words\nc0 c\nc\nc0 free\n\ntext\n",
  };
  for (size_t i = 0; i < COUNT_OF(files); i++)
    assert_string_equal(round_trip(scope, files[i]), files[i]);
}

static void an_omitted_reset_is_zero(Scope *scope) {
  const char *text = "aag 2 0 2 0 0\n2 3\n4 5 0\n";
  const Netlist *netlist = parsed(scope, text, NULL);
  assert_int_equal(netlist->latches[0].reset, RESET_ZERO);
  assert_string_equal(round_trip(scope, text), "aag 2 0 2 0 0\n2 3\n4 5\n");
  assert_contains(written(scope, netlist, FORMAT_BLIF, NULL).at, " l0 0\n");
}

static void ascii_is_sorted_and_renumbered(Scope *scope) {
  assert_string_equal(
      round_trip(scope, file_content(scope, TEST_DATA "properties.aag").at),
      "aag 10 2 3 2 5 1 1 2 1\n2\n4\n6 14\n8 17 1\n10 18 10\n15\n1\n16\n3\n2\n1\n6\n9\n"
      "12\n11\n12 4 2\n14 12 7\n16 11 8\n18 17 15\n20 3 2\ni0 request\n"
      "i1 grant line\nl1 busy\no0 ready\nb0 overflow\nc0 fair input\nj1 served\n"
      "f0 tick\nc\nGates out of order, an unused variable, a dangling gate and "
      "every kind of port.\n");
  assert_string_equal(round_trip(scope, "aag 1000000000 1 1 1 1\n2000000000\n14 901 14\n900\n"
                                        "900 2000000001 14\n"),
                      "aag 3 1 1 1 1\n2\n4 7 4\n6\n6 4 3\n");
}

static void deltas_take_several_bytes(Scope *scope) {
  Span file = BYTES("aig 10001 10000 0 1 1\n20002\n\x81\x01\x9f\x9b\x01");
  const Netlist *netlist = netlist_parse(scope, "in", file, NULL, NULL);
  assert_int_equal(circuit_fanin(netlist->logic, 10001, 1), 20002 - 129);
  assert_int_equal(circuit_fanin(netlist->logic, 10001, 0), 2);
  assert_string_equal(written(scope, netlist, FORMAT_AIGER, NULL).at, file.at);
}

static void records_with_meaning_are_kept(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist = netlist_read(scope, TEST_DATA "records.aig", NULL, &warnings);
  assert_warned(&warnings, "are left out: m");
  assert_string_equal(netlist->model, "and");
  Span expected =
      BYTES("aig 3 2 0 1 1\n6\n\2\2i0 a\ni1 b\no0 y\ncc\0\0\0\4\0\0\0\1h\0\0\0\30\0\0\0\1"
            "\0\0\0\2\0\0\0\1\0\0\0\2\0\0\0\1\0\0\0\0\nc\nA comment.\n");
  for (int trip = 0; trip < 2; trip++) {
    Span copy = written(scope, netlist, FORMAT_AIGER, NULL);
    assert_int_equal(copy.size, expected.size);
    assert_memory_equal(copy.at, expected.at, expected.size);
    netlist =
        netlist_parse(scope, "in", written(scope, netlist, FORMAT_AIGER_ASCII, NULL), NULL, NULL);
  }
  written(scope, netlist, FORMAT_BLIF, &warnings);
  assert_warned(&warnings, "BLIF cannot hold AIGER's extension records");
}

static void a_line_break_in_a_name_stays_in_its_line(Scope *scope) {
  Netlist *netlist = parsed(scope, "aag 1 1 0 0 0\n2\n", NULL);
  Warnings warnings = warnings_new(scope);
  netlist_set_name(netlist, (Port){PORT_INPUT, 0}, span_of("a\nc\r"));
  assert_string_equal(written(scope, netlist, FORMAT_AIGER, &warnings).at,
                      "aig 1 1 0 0 0\ni0 a_c_\n");
  assert_warned(&warnings, "line breaks");
}

static void bad_files_are_refused_with_their_place(Scope *scope) {
  static const Refusal cases[] = {
      {"aag 1 1 0\n", "in:1: too few numbers in the header"},
      {"aag 1 1 0 0 0 0 0 0 0 0\n", "in:1: unexpected '0'"},
      {"aag 99999999999 0 0 0 0\n", "too large"},
      {"aag 2000000000 0 0 0 0\n", "over the limit"},
      {"aig 900000000 900000000 0 0 0\n", "input count of 900000000 is over the limit"},
      {"aig 900000000 0 0 0 900000000\n", "900000000 lines and gates are announced, but only 0"},
      {"aig 0 0 0 0 0 0 0 1\n4000000000\n", "4000000000 lines and gates are announced"},
      {"aig 3 1 0 0 1\n\1\1", "3 variables, but 2 inputs"},
      {"aag 1 1 0 1 0\n2\n4\n", "in:3: literal 4 is beyond"},
      {"aag 1 1 0 0 0\n3\n", "in:2: literal 3 cannot be defined"},
      {"aag 2 2 0 0 0\n2\n2\n", "in:3: '2' has more than one driver"},
      {"aag 2 1 0 1 0\n2\n5\n", "in:3: '5' is used but never defined"},
      {"aag 2 1 1 0 0\n2\n4 2 2\n", "in:3: a latch's reset is 0, 1 or its own literal 4"},
      {"aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\n", "combinational loop through '"},
      {"aag 10 1 0 2 0\n20\n20\n", "the file ends within the output lines"},
      {"aag 1 1 0 0 0\n2\ni1 a\n", "in:3: symbol 'i1' names no input"},
      {"aag 1 1 0 0 0\n2\ni0 a\ni0 b\n", "in:4: symbol 'i0' is given twice"},
      {"aag 2 1 0 0 0\n2\n4 2 2\n", "in:3: expected a symbol or 'c'"},
      {"aig 2 1 0 0 1\n\5\1", "in: byte 14: a gate's input is out of range"},
      {"aig 2 1 0 0 1\n\x81\x80\x80\x80\x80\1\1", "out of range"},
      {"aig 2 1 0 0 1\n\1\x81", "in: byte 16: the file ends within the gates"},
      {"aig 2 1 0 0 1\r\n\1\1", "damaged by converting its line ends"},
  };
  assert_all_refused(scope, cases, COUNT_OF(cases));
  assert_refused(scope, BYTES("aig 2 1 0 0 1\n\0\1"), "gate 4 is its own input");
  assert_refused(scope, BYTES("aig 1 1 0 0 0\ni0 a\0b\n"), "NUL");
  assert_refused(scope, BYTES("aig 0 0 0 0 0\ncr\0\0\0\7abc"), "within the extension record 'r'");
  assert_refused(scope, BYTES("aig 0 0 0 0 0\nch\0\0\0\30\0\0\0\1................\0\0\0\1"),
                 "announces 1 boxes");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(files_come_back_as_they_were),
      SCOPED_TEST(an_omitted_reset_is_zero),
      SCOPED_TEST(ascii_is_sorted_and_renumbered),
      SCOPED_TEST(deltas_take_several_bytes),
      SCOPED_TEST(records_with_meaning_are_kept),
      SCOPED_TEST(a_line_break_in_a_name_stays_in_its_line),
      SCOPED_TEST(bad_files_are_refused_with_their_place),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
