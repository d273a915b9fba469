#include "fuzz/pattern_harness.h"

void fuzz_one(Scope *scope, Span input) {
  fuzz_pattern_file(scope, input);
}
