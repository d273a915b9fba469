#include "fuzz/harness.h"
#include "io/stream/text.h"

void fuzz_one(Scope *scope, Span input) {
  Warnings warnings = warnings_new(scope);
  if (span_starts(input, "aig ") || span_starts(input, "aag "))
    check_round_trips(scope, netlist_parse(scope, "input", input, NULL, &warnings));
}
