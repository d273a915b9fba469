#include "io/patterns/pattern_file.h"

#include "io/detect.h"
#include "io/stream/text.h"

typedef struct {
  Source source;
  PatternFile file;
} Trial;

static void read_as_pat(Scope *scope, void *argument) {
  (void)scope;
  Trial *trial = argument;
  source_decode_text(&trial->source);
  source_unify_spaces(&trial->source, false);
  trial->file = pat_read(&trial->source);
}

static void detect_netlist(Scope *scope, void *source) {
  (void)scope;
  if (detect_format(source) == FORMAT_TRUTH) // These look like patterns, so the fault is elsewhere.
    source_fail(source, 0, "a truth table");
}

PatternFile pattern_file_read(Source *source) {
  if (srp_detect(source->content))
    return srp_read(source);
  Trial trial = {.source = *source};
  Error fault, other;
  if (scope_try(source->scope, read_as_pat, &trial, &fault) == STATUS_OK)
    return trial.file;
  if (fault.status == STATUS_BAD_INPUT &&
      scope_try(source->scope, detect_netlist, source, &other) == STATUS_OK)
    source_fail(source, 0,
                "this is a netlist, not a pattern file; 'simresub patterns' makes one from it");
  scope_fail(source->scope, fault.status, "%s", fault.message);
}

static bool wants_pat(const Sink *sink) {
  Span stem = path_without_gz(sink->name);
  const char *dot = memrchr(stem.at, '.', stem.size);
  return dot && span_is(span_between(dot, span_end(stem)), ".pat");
}

void pattern_file_check_sink(const Sink *sink) {
  if (!wants_pat(sink))
    sink_refuse_terminal(sink, "redirect it, or name a .srp or .pat file");
}

void pattern_file_write(Sink *sink, const Patterns *patterns, const Netlist *netlist) {
  if (patterns->count > PATTERN_LIMIT)
    scope_fail(sink->scope, STATUS_CANNOT_WRITE, "%s: %u patterns are more than the limit of %d",
               sink->name, patterns->count, PATTERN_LIMIT);
  if (wants_pat(sink))
    pat_write(sink, patterns);
  else
    srp_write(sink, patterns, netlist);
}
