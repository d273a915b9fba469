// Gzip, text encodings and the detection of formats.
#include "fuzz/harness.h"

void fuzz_one(Scope *scope, Span input) {
  Warnings warnings = warnings_new(scope);
  check_round_trips(scope, netlist_parse(scope, "input", input, NULL, &warnings));
}
