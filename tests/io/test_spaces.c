#include "support/cells.h"

#include <string.h>

// Each '~' of the text becomes the space.
static const char *spaced(Scope *scope, const char *text, const char *space) {
  Sink *sink = sink_to_memory(scope);
  for (; *text; text++)
    sink_write(sink, *text == '~' ? space : text, *text == '~' ? strlen(space) : 1);
  sink_char(sink, '\0');
  return sink_content(sink).at;
}

static const char *const SPACES[] = {"\xc2\xa0", "\xe2\x80\xaf", "\xa0"};

static void no_break_spaces_part_words(Scope *scope) {
  static const char *const texts[] = {
      "~INORDER~=~a~b;\nOUTORDER = y;\ny = a~*~b;",
      ".model~m\n.inputs a~b\n.outputs y~\n.names a b y\n11~1\n",
      "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny~=~AND(a,~b)\n",
      "module~m(input~a, b, output y);\n~~assign y = \\a~& b; endmodule",
      ".i~2\n.o 1\n.ilb a~b\n11~1\n"};
  for (size_t i = 0; i < COUNT_OF(texts) * COUNT_OF(SPACES); i++) {
    const Netlist *netlist = parsed(
        scope, spaced(scope, texts[i / COUNT_OF(SPACES)], SPACES[i % COUNT_OF(SPACES)]), NULL);
    assert_string_equal(port_names(scope, netlist, PORT_INPUT), "a|b");
    assert_int_equal(output_values(scope, netlist, 0), IN_A & IN_B);
  }
}

static void so_they_do_in_libraries(Scope *scope) {
  static const char *const texts[] = {"GATE~g 1~y=a~*~b;",
                                      "library~(l)~{cell(g){area~:~1;pin(A,~B){direction:input}pin("
                                      "Y){direction:output;function:\"A~B\"}}}"};
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    assert_int_equal(
        function_of(parsed_library(scope, spaced(scope, texts[i], *SPACES), NULL), "g", 0)->table,
        IN_A & IN_B);
}

static void letters_strings_and_symbols_stay(Scope *scope) {
  assert_string_equal(
      port_names(scope, parsed(scope, ".inputs voil\xc3\xa0 \xa0\xa1\n", NULL), PORT_INPUT),
      "voil\xc3\xa0|\xa0\xa1");
  const Netlist *netlist =
      parsed(scope, spaced(scope, "module m; box~#(\"x~y\") u(); endmodule", *SPACES), NULL);
  assert_contains(written(scope, netlist, FORMAT_VERILOG, NULL).at, "\"x\xc2\xa0y\"");
  netlist = parsed(scope, spaced(scope, "aag 1 1 0 0 0\n2\ni0 x~y\n", *SPACES), NULL);
  assert_string_equal(port_names(scope, netlist, PORT_INPUT), "x\xc2\xa0y");
  assert_contains(written(scope, netlist, FORMAT_BLIF, NULL).at, ".inputs x__y");
}

static void elsewhere_the_message_names_them(Scope *scope) {
  assert_refused(scope, span_of(spaced(scope, "aag 1~1 0 0 0\n2\n", *SPACES)), "no-break space");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(no_break_spaces_part_words), SCOPED_TEST(so_they_do_in_libraries),
      SCOPED_TEST(letters_strings_and_symbols_stay), SCOPED_TEST(elsewhere_the_message_names_them)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
