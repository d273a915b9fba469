#include "fuzz/harness.h"
#include "io/eqn/eqn.h"

void fuzz_one(Scope *scope, Span input) {
  fuzz_text_reader(scope, input, eqn_read);
}
