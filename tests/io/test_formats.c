// What all formats share: detection, encodings, gzip, names, losses and large shapes.
#include "base/random.h"
#include "io/stream/limits.h"
#include "io/stream/text.h"
#include "io/stream/zlib_memory.h"
#include "support/files.h"

#include <pthread.h>

static const char *const TEXT_SAMPLES[] = {TEST_DATA "properties.aag", TEST_DATA "clocks.blif",
                                           TEST_DATA "adder.blif", TEST_DATA "gates.bench",
                                           TEST_DATA "buses.v"};

static void paths_and_names_give_formats(Scope *scope) {
  (void)scope;
  assert_int_equal(format_from_path("a.b/c.AIG"), FORMAT_AIGER);
  assert_int_equal(format_from_path("c.aag.gz"), FORMAT_AIGER_ASCII);
  assert_int_equal(format_from_path("c.v.GZ"), FORMAT_VERILOG);
  assert_int_equal(format_from_path("a.blif/c"), FORMAT_UNKNOWN);
  assert_int_equal(format_from_path("c.gz"), FORMAT_UNKNOWN);
  for (Format format = FORMAT_AIGER; format <= FORMAT_VERILOG; format++)
    assert_int_equal(format_from_name(format_name(format)), format);
}

static void other_content_is_named(Scope *scope) {
  static const Refusal cases[] = {{"", "in: the file is empty"},
                                  {"# nothing\n", "holds no netlist"},
                                  {"\nhello \x1b[0m", "it starts with 'hello ?[0m'"},
                                  {"BZh91AY", "compressed with bzip2"},
                                  {"\xef\xbb\xbf"
                                   "aig 0 0 0 0 0\n",
                                   "damaged by saving it as text"}};
  assert_all_refused(scope, cases, COUNT_OF(cases));
  assert_refused(scope, BYTES(".model m\n.inputs a\0"), "in:2: a NUL byte");
  assert_refused(scope, BYTES("\xff\xfe.\0\n\0\x00\xd8.\0"), "in:2: invalid UTF-16");
}

typedef struct {
  const char *start, *line_end;
  size_t width;
  bool big_endian;
} Habit;

static Span saved_with(Scope *scope, Span text, Habit habit) {
  Sink *narrow = sink_to_memory(scope), *wide = sink_to_memory(scope);
  for (size_t i = 0; i + 1 < text.size; i++) { // The final newline goes too.
    const char plain[] = {text.at[i], '\0'};
    sink_text(narrow, *plain == '\n' ? habit.line_end : plain);
  }
  sink_text(wide, habit.start);
  for (const char *c = narrow->start; c < narrow->at; c++)
    for (size_t i = 0; i < habit.width; i++)
      sink_char(wide, (char)(i == (habit.big_endian ? habit.width - 1 : 0) ? *c : 0));
  return sink_content(wide);
}

static const char *as_blif(Scope *scope, Span content) {
  return written(scope, netlist_parse(scope, "in", content, NULL, NULL), FORMAT_BLIF, NULL).at;
}

static void text_is_read_however_it_was_saved(Scope *scope) {
  static const Habit habits[] = {{"", "\r\n", 1, false},
                                 {"", "\r", 1, false},
                                 {"", "\r\r\n", 1, false},
                                 {"\n \n", " \t\n\n\t", 1, false},
                                 {"\xef\xbb\xbf", "\n", 1, false},
                                 {"\xff\xfe", "\r\n", 2, false},
                                 {"\xfe\xff", "\n", 2, true},
                                 {"", "\n", 2, false},
                                 {"", "\n", 4, true}};
  for (size_t i = 0; i < COUNT_OF(TEXT_SAMPLES); i++) {
    Span clean = file_content(scope, TEXT_SAMPLES[i]);
    for (size_t k = 0; k < COUNT_OF(habits); k++)
      assert_string_equal(as_blif(scope, saved_with(scope, clean, habits[k])),
                          as_blif(scope, clean));
  }
  assert_contains(
      as_blif(scope, BYTES("\xff\xfeI\0N\0P\0U\0T\0(\0\xe9\0\xac\x20\x3d\xd8\x00\xde)\0")),
      ".inputs \xc3\xa9\xe2\x82\xac\xf0\x9f\x98\x80\n");
}

static void append_gzip(Sink *sink, Span text) {
  z_stream stream = zlib_stream(sink->scope);
  assert_int_equal(deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW_BITS, 8, Z_RLE),
                   Z_OK);
  stream.next_in = (const Bytef *)text.at;
  stream.avail_in = (uInt)text.size;
  for (int result = Z_OK; result == Z_OK; sink->at = (char *)stream.next_out) {
    stream.next_out = (Bytef *)sink_room(sink, SINK_ROOM_LIMIT);
    stream.avail_out = SINK_ROOM_LIMIT;
    result = deflate(&stream, Z_FINISH);
  }
}

static Span blank_lines(Scope *scope, size_t size) {
  return (Span){memset(NEW_ARRAY(scope, char, size), '\n', size), size};
}

static void gzip_may_have_several_members(Scope *scope) {
  Span text = file_content(scope, TEST_DATA "gates.bench");
  Sink *packed = sink_to_memory(scope);
  append_gzip(packed, blank_lines(scope, 300000));
  append_gzip(packed, text);
  Span whole = sink_content(packed);
  assert_string_equal(as_blif(scope, whole), as_blif(scope, text));
  assert_refused(scope, (Span){whole.at, whole.size - 1}, "cut short");
  sink_write(packed, "\0\0", 2);
  assert_string_equal(as_blif(scope, sink_content(packed)), as_blif(scope, text));
  sink_char(packed, 'x');
  assert_refused(scope, sink_content(packed), "other data follows");
  packed->start[whole.size - 6] ^= 1;
  assert_refused(scope, sink_content(packed), "damaged gzip data (incorrect data check)");
}

static void expansion_is_limited(Scope *scope) {
  enum { MEMBER = 1 << 20 };
  Sink *member = sink_to_memory(scope), *packed = sink_to_memory(scope);
  append_gzip(member, blank_lines(scope, MEMBER));
  for (int i = 0; i <= INFLATE_EXEMPT_SIZE / MEMBER; i++)
    sink_write(packed, member->start, sink_content(member).size);
  assert_refused(scope, sink_content(packed), "expands to more than 256 MiB");
}

static void names_are_limited(Scope *scope) {
  static const char *const starts[] = {"aag 1 1 0 0 0\n2\ni0 ", ".inputs ", "INPUT(", "module m("};
  for (size_t i = 0; i < COUNT_OF(starts); i++) {
    Sink *text = sink_to_memory(scope);
    sink_printf(text, "%sa%0*d)", starts[i], NAME_SIZE_LIMIT, 0);
    assert_refused(scope, sink_content(text), "a name is longer than the limit");
  }
}

static Netlist *copy_through(Scope *scope, const Netlist *netlist, Format format,
                             Warnings *warnings) {
  Format found;
  Netlist *copy =
      netlist_parse(scope, "copy", written(scope, netlist, format, warnings), &found, warnings);
  assert_int_equal(found, format);
  const char *difference = function_difference(scope, netlist, copy);
  if (difference)
    fail_msg("%s: the %s differ", format_name(format), difference);
  return copy;
}

static void names_survive_every_format(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist = parsed(scope,
                                  ".inputs n3 a[0] 7 and\n.outputs q x.y $z\n.latch x.y q 1\n"
                                  ".latch 7 n_4n 3\n.names n3 and x.y\n10 1\n.names $z\n",
                                  NULL);
  for (Format format = FORMAT_AIGER; format <= FORMAT_VERILOG; format++) {
    netlist = copy_through(scope, netlist, format, &warnings);
    assert_string_equal(port_names(scope, netlist, PORT_INPUT), "n3|a[0]|7|and");
    assert_string_equal(port_names(scope, netlist, PORT_OUTPUT), "q|x.y|$z");
    assert_string_equal(port_names(scope, netlist, PORT_LATCH), "q|n_4n");
    assert_int_equal(warnings_count(&warnings), format == FORMAT_VERILOG); // the added clock
  }
}

static void names_that_cannot_stay_are_mended(Scope *scope) {
  Warnings warnings = warnings_new(scope);
  const Netlist *netlist = parsed(scope,
                                  "aag 3 3 0 4 0\n2\n4\n6\n2\n2\n5\n7\n"
                                  "i0 a\ni1 b c\no0 a\no1 a\no2 b_c\no3 i2\n",
                                  NULL);
  const Netlist *copy = copy_through(scope, netlist, FORMAT_BLIF, &warnings);
  assert_string_equal(port_names(scope, copy, PORT_INPUT), "a|b_c_1|i2_2");
  assert_string_equal(port_names(scope, copy, PORT_OUTPUT), "a|a_3|b_c|i2");
  assert_warned(&warnings, "(2 in all): input 'b c' is now 'b_c_1'");
}

static Lit random_lit(Random *random, const Netlist *netlist) {
  return random_below(random, lit_of(netlist->logic->count));
}

static Netlist *random_netlist(Scope *scope, Random *random) {
  static const char *const names[] = {
      "a",    "a",    "n1",  "n_2n",  "i0",  "o1", "a b",   "#",     "x\\",  "\\",
      ".end", "NIL",  "gnd", "vdd",   "(",   "=",  "INPUT", "end",   "//",   "/*",
      "a;\n", "a[0]", "1",   "$true", "aig", "`x", "(*",    "clock", "wire", "\xe9"};
  Netlist *netlist = netlist_new(scope);
  netlist_add_input(netlist);
  netlist_set_model(netlist, span_of(names[random_below(random, COUNT_OF(names))]));
  for (uint32_t steps = random_below(random, 30); steps--;) {
    Lit lits[2];
    for (int i = 0; i < 2; i++)
      lits[i] = random_lit(random, netlist);
    PortKind kind = random_below(random, 2 * PORT_CLOCK);
    if (kind >= PORT_CLOCK) {
      circuit_append(netlist->logic, lits[0], lits[1]);
      continue;
    }
    Port port = {kind, netlist_count(netlist, kind)};
    if (kind == PORT_INPUT)
      netlist_add_input(netlist);
    else if (kind == PORT_LATCH)
      netlist_add_latch(netlist, random_below(random, RESET_UNKNOWN + 1));
    else if (kind == PORT_JUSTICE)
      netlist_add_justice(netlist, lits, random_below(random, 3));
    else
      netlist_add_sink(netlist, kind, lits[0]);
    if (random_below(random, 4))
      netlist_set_name(netlist, port, span_of(names[random_below(random, COUNT_OF(names))]));
  }
  for (uint32_t i = 0; i < netlist_count(netlist, PORT_LATCH); i++)
    netlist_set_next(netlist, i, random_lit(random, netlist));
  return netlist;
}

static void awkward_netlists_survive_every_format(Scope *scope) {
  Random random = {1};
  for (int round = 0; round < 2000; round++) {
    Scope *local = scope_child(scope);
    const Netlist *netlist = random_netlist(local, &random);
    for (Format format = FORMAT_AIGER; format <= FORMAT_VERILOG; format++)
      copy_through(local, netlist, format, NULL);
    scope_release(local);
  }
}

typedef struct {
  const char *text;
  Format format;
  const char *message;
} Conversion;

static void check_conversion(Scope *scope, void *argument) {
  const Conversion *conversion = argument;
  netlist_check_format(scope, "out", parsed(scope, conversion->text, NULL), conversion->format);
}

static void losses_are_refused_or_told(Scope *scope) {
  Conversion refused[] = {
      {".inputs a b\n.latch a p re a\n.latch a q re b\n", FORMAT_AIGER, "different clocks"},
      {".inputs a\n.latch a p re a\n.latch a q fe a\n", FORMAT_BENCH, "different clocks or edges"},
      {".inputs a\n.latch a p re p\n", FORMAT_AIGER_ASCII, "driven by logic"},
      {".inputs a\n.latch a p ah a\n", FORMAT_AIGER, "out: AIGER output cannot hold level"},
      {".inputs a\n.latch a p as a\n", FORMAT_VERILOG, "cannot hold asynchronous latches"},
      {".inputs a\n.subckt ram d=a\n", FORMAT_BENCH, "cannot hold a black box ('ram')"},
      {".inputs a\n.subckt $_DFF_PN0_ C=a R=a D=a Q=q\n", FORMAT_AIGER, "asynchronous reset"},
      {"module m(input a); \\r#m u(a); endmodule", FORMAT_BLIF, "cannot hold the name 'r#m'"},
      {".model empty\n", FORMAT_BENCH, "a design without ports"},
      {".inputs a\n", FORMAT_UNKNOWN, "cannot tell which format"}};
  for (size_t i = 0; i < COUNT_OF(refused); i++)
    assert_fails(scope, check_conversion, &refused[i], STATUS_BAD_USAGE, refused[i].message);
  Warnings warnings = warnings_new(scope);
  written(scope, parsed(scope, ".inputs a\n.latch a p re a\n", NULL), FORMAT_AIGER, &warnings);
  assert_warned(&warnings, "common clock becomes implicit");
  written(scope, netlist_read(scope, TEST_DATA "properties.aag", NULL, NULL), FORMAT_BENCH,
          &warnings);
  assert_warned(&warnings, "each constraint becomes a plain output");
}

enum { CHAIN = 200000, SMALL_STACK = 512 << 10 };

// The last gate comes first, so that sorting has to walk the whole chain.
static void read_deep_shapes(Scope *scope, void *depths) {
  Sink *chain = sink_to_memory(scope), *nested = sink_to_memory(scope);
  sink_printf(chain, "aag %d 2 0 1 %d\n2\n4\n%d\n", CHAIN + 2, CHAIN, 2 * CHAIN + 4);
  for (int node = CHAIN + 2; node > 2; node--)
    sink_printf(chain, "%d %d 2\n", 2 * node, 2 * node - 1);
  const Netlist *netlist = netlist_parse(scope, "in", sink_content(chain), NULL, NULL);
  for (Format format = FORMAT_AIGER; format <= FORMAT_VERILOG; format++) {
    Scope *local = scope_child(scope);
    Span text = written(local, netlist, format, NULL);
    ((uint32_t *)depths)[format] =
        circuit_depth(local, netlist_parse(local, "in", text, NULL, NULL)->logic);
    scope_release(local);
  }
  sink_text(nested, "module m(input a, output y); assign y = ");
  for (int level = 1; level < 2 * NESTING_LIMIT; level++)
    sink_char(nested, "{a}"[(level >= NESTING_LIMIT) + (level > NESTING_LIMIT)]);
  sink_text(nested, "; endmodule");
  netlist_parse(scope, "in", sink_content(nested), NULL, NULL);
}

typedef struct {
  Scope *scope;
  uint32_t depths[FORMAT_VERILOG + 1];
  Error error;
} DeepRun;

static void *deep_thread(void *argument) {
  DeepRun *run = argument;
  scope_try(run->scope, read_deep_shapes, run->depths, &run->error);
  return NULL;
}

static void deep_shapes_fit_a_small_stack(Scope *scope) {
  DeepRun run = {.scope = scope};
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  assert_int_equal(pthread_attr_setstacksize(&attributes, SMALL_STACK), 0);
  assert_int_equal(pthread_create(&thread, &attributes, deep_thread, &run), 0);
  pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
  assert_string_equal(run.error.message, "");
  for (Format format = FORMAT_AIGER; format <= FORMAT_VERILOG; format++)
    assert_int_equal(run.depths[format], CHAIN);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(paths_and_names_give_formats),
      SCOPED_TEST(other_content_is_named),
      SCOPED_TEST(text_is_read_however_it_was_saved),
      SCOPED_TEST(gzip_may_have_several_members),
      SCOPED_TEST(expansion_is_limited),
      SCOPED_TEST(names_are_limited),
      SCOPED_TEST(names_survive_every_format),
      SCOPED_TEST(names_that_cannot_stay_are_mended),
      SCOPED_TEST(awkward_netlists_survive_every_format),
      SCOPED_TEST(losses_are_refused_or_told),
      SCOPED_TEST(deep_shapes_fit_a_small_stack),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
