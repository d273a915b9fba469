#include "api/formats.h"

#include "api/options.h"
#include "io/stream/text.h"

const char *simresub_format_of(const char *path) {
  Format format = path ? format_from_path(path) : FORMAT_UNKNOWN;
  return format == FORMAT_UNKNOWN ? NULL : format_name(format);
}

static Format named_format(Call *call, const char *name) {
  Format format = format_from_name(name);
  if (format == FORMAT_UNKNOWN || format_to_write(format) != format)
    scope_fail(call->scope, STATUS_BAD_USAGE,
               "format takes aig|aag|blif|bench|verilog|xaig, not '%s'", name);
  return format;
}

static bool holds(Format format, ResultKind kind) {
  return kind == RESULT_GATES || format_holds_mapping(format) ||
         (kind == RESULT_TABLES && format == FORMAT_XAIGER);
}

static void require_mapping(Call *call, const char *subject, Format format, ResultKind kind) {
  if (!holds(format, kind))
    scope_fail(call->scope, STATUS_BAD_USAGE, "%s: %s cannot hold %s: write BLIF or Verilog",
               subject, format_name(format), format == FORMAT_XAIGER ? "cells" : "tables or cells");
}

// An extension such as .out may stand for anything, but these promise what we cannot write.
static Format fallback_format(Call *call, FormatWish wish) {
  static const char *const foreign[] = {
      ".btor", ".btor2", ".bz2",  ".cnf", ".dot",   ".edf", ".edif", ".edn", ".il",  ".json",
      ".lib",  ".rtlil", ".smt2", ".smv", ".spice", ".vhd", ".vhdl", ".xz",  ".zip", ".zst"};
  Format format = holds(wish.original, wish.kind) ? format_to_write(wish.original) : FORMAT_BLIF;
  Span stem = path_without_gz(wish.path);
  const char *dot = memrchr(stem.at, '.', stem.size);
  if (!dot || strchr(dot, '/'))
    return format;
  for (size_t i = 0; i < sizeof foreign / sizeof *foreign; i++)
    if (span_is(span_between(dot, span_end(stem)), foreign[i]))
      scope_fail(call->scope, STATUS_BAD_USAGE,
                 "%s: %s files cannot be written: use .aig, .aag, .blif, .bench or .v", wish.path,
                 foreign[i]);
  warnings_add(&call->warnings, "%s: the extension names no format; writing %s", wish.path,
               format_name(format));
  return format;
}

Format output_format(Call *call, const Netlist *netlist, const Sink *sink, FormatWish wish) {
  Format format = wish.name ? named_format(call, wish.name) : format_from_path(wish.path);
  if (format == FORMAT_UNKNOWN)
    format = fallback_format(call, wish);
  format = format_for(netlist, format);
  require_mapping(call, wish.path, format, wish.kind);
  if (format == FORMAT_AIGER || format == FORMAT_XAIGER)
    sink_refuse_terminal(sink, "redirect it, or add --format aag");
  netlist_check_format(call->scope, wish.path, netlist, format);
  return format;
}

typedef struct {
  const char *name;
  const simresub_options *options;
} Question;

static void check_body(Call *call, void *argument) {
  const Question *question = argument;
  call_require(call, question->name, "format");
  Format format = named_format(call, question->name);
  require_mapping(call, "format", format, options_result_kind(question->options));
}

simresub_status simresub_format_check(const char *format, const simresub_options *options,
                                      simresub_messages *messages) {
  return call_run(NULL, check_body, &(Question){format, options}, messages);
}
