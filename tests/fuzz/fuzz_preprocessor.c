// Text from memory can include nothing, so each line must stay where it was.
#include "fuzz/harness.h"
#include "io/stream/text.h"
#include "io/verilog/preprocessor.h"

#include <stdlib.h>

void fuzz_one(Scope *scope, Span input) {
  Source source = {scope, "input", .content = input};
  Warnings warnings = warnings_new(scope);
  source_decode_text(&source);
  Source result = verilog_preprocess(&source, &warnings);
  if (source_line_at(&result, span_end(result.content)) !=
      source_line_at(&source, span_end(source.content)))
    abort();
}
