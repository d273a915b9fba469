#include "io/verilog/refusals.h"

#include "io/stream/sink.h"
#include "io/stream/text.h"

// Whether a shell takes the path as one word, and Yosys takes it for a Verilog file.
static bool is_plain_path(const char *path) {
  Span stem = path_without_gz(path);
  for (const char *c = path; *c; c++)
    if (!is_letter(*c) && !is_digit(*c) && !strchr("_./+-", *c))
      return false;
  return *path != '-' && stem.size < QUOTE_LIMIT && stem.size > strlen(".v") &&
         span_starts(span_between(span_end(stem) - strlen(".v"), span_end(stem)), ".v");
}

void verilog_refuse_behaviour(const Source *source, const char *at, const char *format, ...) {
  char construct[ERROR_MESSAGE_SIZE / 4];
  FORMAT_MESSAGE(construct, format);
  source_fail_at(source, at,
                 "%s is not supported, as it is no part of a netlist; make one with: "
                 "yosys -p 'synth -flatten -auto-top' -o netlist.v %s",
                 construct, is_plain_path(source->name) ? source->name : "design.v");
}

typedef struct {
  const char *keywords, *meaning;
  bool is_behaviour;
} Construct;

static const Construct CONSTRUCTS[] = {
    {" case casex casez ", "a case statement", true},
    {" for while repeat forever ", "a loop", true},
    {" function ", "a function", true},
    {" task ", "a task", true},
    {" generate genvar if ", "generated hardware", true},
    {" integer real realtime time ", "a variable", true},
    {" event wait fork disable force release deassign ", "a statement for simulation", false},
    {" nmos pmos cmos rnmos rpmos rcmos tran tranif0 tranif1 rtran rtranif0 rtranif1 ",
     "a transistor", false},
    {" trireg ", "a transistor-level net that stores charge", false},
    {" pullup pulldown tri0 tri1 ", "a pull resistor", false},
    {" wand wor triand trior ", "wired logic", false},
    {" strong0 strong1 pull0 pull1 weak0 weak1 highz0 highz1 ", "a drive strength", false},
    {" primitive ", "a user-defined primitive", false}};

void verilog_check_keyword(const Source *source, Span keyword) {
  char padded[QUOTE_LIMIT + sizeof "  "];
  (void)snprintf(padded, sizeof padded, " %.*s ", QUOTED(keyword));
  for (size_t i = 0; i < sizeof CONSTRUCTS / sizeof *CONSTRUCTS; i++) {
    const Construct *construct = &CONSTRUCTS[i];
    if (!strstr(construct->keywords, padded))
      continue;
    if (construct->is_behaviour)
      verilog_refuse_behaviour(source, keyword.at, "%s ('%.*s')", construct->meaning,
                               QUOTED(keyword));
    source_fail_at(source, keyword.at, "%s ('%.*s') is not supported", construct->meaning,
                   QUOTED(keyword));
  }
}
