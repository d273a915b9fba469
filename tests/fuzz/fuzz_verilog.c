#include "fuzz/harness.h"
#include "io/verilog/verilog.h"

void fuzz_one(Scope *scope, Span input) {
  fuzz_text_reader(scope, input, verilog_read);
}
