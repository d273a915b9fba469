// The input is tried as a library of tables, and as one of boxes.
#include "fuzz/harness.h"
#include "io/abc9/abc9.h"

#include <stdlib.h>

static void read_tables(Scope *scope, void *input) {
  LutLibrary library = lut_library_read(&(Source){scope, "input", .content = *(Span *)input}, NULL);
  for (uint32_t size = 2; size <= library.largest; size++)
    if (library.delays[size][0] < 0 || library.delays[size][size - 1] < library.delays[size][0])
      abort();
}

void fuzz_one(Scope *scope, Span input) {
  Error error;
  scope_try(scope, read_tables, &input, &error);
  PortTiming *timing = port_timing_new(scope, 0, 0);
  port_timing_add_model(timing, 1, 2, 2);
  box_library_apply(box_library_read(&(Source){scope, "input", .content = input}), timing);
}
