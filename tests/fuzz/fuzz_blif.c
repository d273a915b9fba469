#include "fuzz/harness.h"
#include "io/blif/blif.h"

void fuzz_one(Scope *scope, Span input) {
  fuzz_text_reader(scope, input, blif_read);
}
