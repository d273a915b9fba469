#include "fuzz/harness.h"
#include "io/truth/truth.h"

void fuzz_one(Scope *scope, Span input) {
  fuzz_text_reader(scope, input, truth_read);
}
