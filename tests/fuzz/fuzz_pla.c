#include "fuzz/harness.h"
#include "io/pla/pla.h"

void fuzz_one(Scope *scope, Span input) {
  fuzz_text_reader(scope, input, pla_read);
}
