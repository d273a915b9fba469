// The input is given the magic and a right checksum, which the fuzzer would not get past.
#include "fuzz/pattern_harness.h"

#include "io/stream/sink.h"

#include <limits.h>
#include <zlib.h>

void fuzz_one(Scope *scope, Span input) {
  Sink *sink = sink_to_memory(scope);
  sink_text(sink, "\x89SRP\r\n\x1a\n");
  sink_write(sink, input.at, input.size);
  uLong sum = crc32_z(0, (const Bytef *)sink_content(sink).at, sink_content(sink).size);
  for (size_t i = 0; i < sizeof(uint32_t); i++)
    sink_char(sink, (char)(sum >> i * CHAR_BIT));
  fuzz_pattern_file(scope, sink_content(sink));
}
