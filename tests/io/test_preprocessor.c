#include "io/stream/limits.h"
#include "support/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define HEADER "module m(input a, b, c, output y);\n"
#define ASSIGN(value) HEADER "assign y = " value ";\nendmodule\n"

static void macros_and_conditionals_choose_the_text(Scope *scope) {
  static const struct {
    const char *text;
    uint64_t value;
  } cases[] = {
      {"`define X a // b\n" ASSIGN("`X & c"), IN_A & IN_C},
      {"`define X a \\ \n | /* ` */ b\n" ASSIGN("`X"), IN_A | IN_B},
      {"`define X a\n`define Y `X\n`undef X\n`define X b\n" ASSIGN("`Y"), IN_B},
      {"`define W 1\n" ASSIGN("`W'b1 ^ a"), ~IN_A},
      {"`define F(p, q) (p & ~q)\n" ASSIGN("`F(`F(a, b), // ,\n &{c, c})"), IN_A & ~IN_B & ~IN_C},
      {"`define F(p, q = c) p ^ q\n" ASSIGN("(`F(a)) & (`F (b, ))"), (IN_A ^ IN_C) & (IN_B ^ IN_C)},
      {"`define F(a) ~a\n`define G `F\n`define E() c\n" ASSIGN("`G(b) & `E()"), ~IN_B & IN_C},
      {"`define F (a)\n" ASSIGN("`F"), IN_A},
      {"`define N(p) \\p \n`define I(p) p\n" ASSIGN("`I(\\a )&c"), IN_A & IN_C},
      {"`define W(n) wire w``n = n;\n" HEADER "`W(b) assign y = wb; endmodule", IN_B},
      {"`define B\n" ASSIGN("`ifdef A a `elsif B b `elsif B c `else c `endif"), IN_B},
      {ASSIGN("`ifdef A `ifdef B a `else `NONE `endif `else `ifndef A c `endif `endif"), IN_C},
      {ASSIGN("`ifdef A // `else\n \"`else\" `define X `endif\n a `else b `endif"), IN_B},
      {ASSIGN("`ifndef SYNTHESIS a `else b `endif"), IN_B},
      {"`define A\n`undefineall\n`define X `ifdef A a `else b `endif\n" ASSIGN("`X"), IN_B},
      {"`define U 1ns\n`timescale `U / 1ps\n`delay_mode_path\n" HEADER
       "wire \\`w = c; assign y = \\`w ; endmodule",
       IN_C}};
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    if (output_values(scope, parsed(scope, cases[i].text, NULL), 0) != cases[i].value)
      fail_msg("%s", cases[i].text);
}

static void text_that_an_unknown_macro_hides_is_warned_of(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  parsed(scope, "`ifndef GUARD\n`define GUARD\n" ASSIGN("a") "`endif", &warnings);
  assert_int_equal(warnings_count(&warnings), 0);
  parsed(scope, ASSIGN("a `ifdef POWER & b `endif"), &warnings);
  assert_warned(&warnings, "in:2: `POWER is not defined");
}

static void faults_are_refused_with_their_line(Scope *scope) {
  static const Refusal cases[] = {
      {"`define F(p) p \\\n\n`ifdef X\n\n`endif\n" HEADER "assign y = `F(\na);\n%", "in:9: exp"},
      {"\n`X", "in:2: '`X' is neither a macro"},
      {"`pragma protect begin", "'`pragma' is neither"},
      {"\n`ifdef A\n\n", "in:2: this conditional has no `endif"},
      {"\n`endif", "in:2: this `endif has no `ifdef"},
      {"`ifdef A `else `elsif B `endif", "this `elsif comes after the `else"},
      {"`ifdef\nA", "expected a macro's name after `ifdef"},
      {"`define\n", "expected a name after `define"},
      {"`define F(p, p)", "a name of its own"},
      {"`define F(p) p\n`F(a, b)", "in:2: `F takes 1 arguments, not 2"},
      {"`define F(p) p\n`F;", "expected the arguments of `F"},
      {"`define F(p) p\n`F((a)", "have no ')'"},
      {"`define A `B\n`define B `A\n`A", "in:3: macros and includes nest deeper"},
      {"`define D(p) `D(p p)\n`D(a)", "in:2: macros and includes expand to more"},
      {"`include cells.v", "expected a file's name in quotes"},
      {"`include \"cells.v\"", "read from memory cannot include 'cells.v'"}};
  assert_all_refused(scope, cases, COUNT_OF(cases));
}

static void growth_and_nesting_are_limited(Scope *scope) {
  Sink *text = sink_to_memory(scope);
  sink_text(text, "`define M0\n");
  for (int i = 0; i < 60; i++)
    sink_printf(text, "`define M%d `M%d`M%d\n", i + 1, i, i);
  sink_text(text, "`M60");
  assert_refused(scope, sink_content(text), "expand to more than the limit");
  text = sink_to_memory(scope);
  for (int i = 0; i <= NESTING_LIMIT; i++)
    sink_text(text, "`ifndef A\n");
  assert_refused(scope, sink_content(text), "conditionals nest deeper");
}

static void remove_path(void *path) {
  remove(path);
}

// A folder if `text` is NULL.
static char *put(Scope *scope, const char *folder, const char *name, const char *text) {
  char *path = NEW_ARRAY(scope, char, 100);
  snprintf(path, 100, "%s/%s", folder, name);
  scope_defer(scope, remove_path, path);
  if (!text) {
    assert_int_equal(mkdir(path, 0700), 0);
    return path;
  }
  FILE *file = fopen(path, "w");
  fputs(text, file);
  fclose(file);
  return path;
}

static char *new_folder(Scope *scope) {
  char *folder = COPY_ARRAY(scope, "/tmp/simresub-XXXXXX", sizeof "/tmp/simresub-XXXXXX");
  scope_defer(scope, remove_path, mkdtemp(folder));
  return folder;
}

static void read_path(Scope *scope, void *path) {
  netlist_read(scope, path, NULL, NULL);
}

static void includes_are_found_beside_their_file(Scope *scope) {
  char *folder = new_folder(scope), *inner = put(scope, folder, "inner", NULL);
  put(scope, inner, "not.v",
      "`ifndef NOT\r\n`define NOT\r\n`include \"op.vh\"\r\n"
      "module n(input i, output o); assign o = `OP i; endmodule\r\n`endif // NOT");
  put(scope, inner, "op.vh", "`define OP ~");
  char *top = put(scope, folder, "top.v",
                  "`include \"inner/not.v\"\n`define FILE \"inner/not.v\"\n`include `FILE\n" HEADER
                  "n u(b, y); endmodule");
  assert_int_equal(output_values(scope, netlist_read(scope, top, NULL, NULL), 0), ~IN_B);
}

static void faults_around_includes_name_their_file(Scope *scope) {
  static const char *const cases[][3] = {
      {HEADER "`include \"inner.v\"\n", "\n\n%", "/inner.v:3: expected a statement"},
      {HEADER "`include \"inner.v\"\n%", "\n\n\n\n", "/top.v:3: expected a statement"},
      {"`include \"inner.v\"\n`endif", "`ifdef A", "/inner.v:1: this conditional has no"},
      {"`include \"inner.v\"\n*/", "/*/", "/inner.v:1: this comment is never closed"},
      {"`include \"inner.v\"", "`include \"top.v\"", "nest deeper than the limit"},
      {"`include \"none.v\"", "", "/top.v:1: cannot include 'none.v'"},
      {"`include \".\"", "", "it is no regular file"},
      {"`define A(p) p p p p p p p p p p p\n`A(`A(`A(`A(`include \"inner.v\"))))", "",
       "more includes than the limit"}};
  char *folder = new_folder(scope);
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    put(scope, folder, "inner.v", cases[i][1]);
    assert_fails(scope, read_path, put(scope, folder, "top.v", cases[i][0]), STATUS_BAD_INPUT,
                 cases[i][2]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(macros_and_conditionals_choose_the_text),
                                     SCOPED_TEST(text_that_an_unknown_macro_hides_is_warned_of),
                                     SCOPED_TEST(faults_are_refused_with_their_line),
                                     SCOPED_TEST(growth_and_nesting_are_limited),
                                     SCOPED_TEST(includes_are_found_beside_their_file),
                                     SCOPED_TEST(faults_around_includes_name_their_file)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
