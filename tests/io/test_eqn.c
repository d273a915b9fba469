#include "support/files.h"

#define HEAD "INORDER = a b c;\nOUTORDER = y;\n"

static void operators_have_their_precedence(Scope *scope) {
  static const struct {
    const char *text;
    uint64_t values;
  } cases[] = {{HEAD "y = a + b * !c;", IN_A | (IN_B & ~IN_C)},
               {HEAD "y = !(a | b) & c';", ~(IN_A | IN_B) & ~IN_C},
               {HEAD "y = a ^ b * c + a * b;", (IN_A ^ (IN_B & IN_C)) | (IN_A & IN_B)},
               {HEAD "y=!!a*1+0 # ; comment\n;", IN_A},
               {"y = n<1>;\nn<1> = !b;\n" HEAD, ~IN_B}};
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_int_equal(output_values(scope, parsed(scope, cases[i].text, NULL), 0), cases[i].values);
}

static void a_file_keeps_its_ports(Scope *scope) {
  Format format;
  Netlist *netlist = netlist_read(scope, TEST_DATA "adder.eqn", &format, NULL);
  assert_int_equal(format, FORMAT_EQN);
  assert_string_equal(port_names(scope, netlist, PORT_INPUT), "a|b|carry_in");
  assert_string_equal(port_names(scope, netlist, PORT_OUTPUT), "sum|carry");
  assert_int_equal(output_values(scope, netlist, 0), IN_A ^ IN_B ^ IN_C);
}

static void parentheses_nest_without_limit(Scope *scope) {
  enum { DEPTH = 200001 };
  Sink *text = sink_to_memory(scope);
  sink_printf(text, HEAD "y = ");
  for (int i = 0; i < 2 * DEPTH + 1; i++)
    sink_printf(text, "%s", i < DEPTH ? "!(" : i == DEPTH ? "a" : ")");
  sink_printf(text, ";");
  Netlist *netlist = netlist_parse(scope, "in", sink_content(text), NULL, NULL);
  assert_int_equal(output_values(scope, netlist, 0), ~IN_A);
}

static void faults_are_refused(Scope *scope) {
  static const Refusal cases[] = {{HEAD "n = a\ny = n;", "in:3: this statement does not end"},
                                  {HEAD "y = a b;", "in:3: expected an operator or ';'"},
                                  {HEAD "y = a *;", "expected a name before the end"},
                                  {HEAD "y = (a;", "expected ')'"},
                                  {HEAD "y = a);", "a ')' without a '('"},
                                  {HEAD "y = d;", "'d'"},
                                  {HEAD "y = a;\ny = b;", "in:4: 'y' has more than one driver"},
                                  {HEAD "y = !y;", "loop"},
                                  {HEAD "y a;", "expected a name and '='"},
                                  {"INORDER = 1 2;", "'1' is no name"},
                                  {"INORDER = a;", "no OUTORDER"}};
  assert_all_refused(scope, cases, COUNT_OF(cases));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(operators_have_their_precedence), SCOPED_TEST(a_file_keeps_its_ports),
      SCOPED_TEST(parentheses_nest_without_limit), SCOPED_TEST(faults_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
