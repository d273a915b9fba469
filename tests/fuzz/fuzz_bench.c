#include "fuzz/harness.h"
#include "io/bench/bench.h"

void fuzz_one(Scope *scope, Span input) {
  fuzz_text_reader(scope, input, bench_read);
}
