#include "io/patterns/pattern_file.h"

#include "io/stream/text.h"

PatternFile pattern_file_read(Source *source) {
  if (srp_detect(source->content))
    return srp_read(source);
  source_decode_text(source);
  return pat_read(source);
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
