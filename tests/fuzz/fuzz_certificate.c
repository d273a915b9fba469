// Any certificate for x & y & z and x & z is wrong. The input is records, each after a byte for its
// length. They get right checksums, which the fuzzer would not get past, and are also tried
// without.
#include "fuzz/harness.h"

#include "certificate/check/check.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static size_t read_span(Scope *scope, void *source, void *bytes, size_t size) {
  (void)scope;
  Span *left = source;
  size = size < left->size ? size : left->size;
  memcpy(bytes, left->at, size);
  *left = (Span){left->at + size, left->size - size};
  return size;
}

static void put_word(Sink *sink, uLong word) {
  for (size_t i = 0; i < sizeof(uint32_t); i++)
    sink_char(sink, (char)(word >> i * CHAR_BIT));
}

static void check(Scope *scope, Span content) {
  static const Lit fanins[] = {[8] = 2, 4, 6, 8, 2, 6};
  Vec pairs = vec_new(scope);
  vec_append(&pairs, (Lit[]){10, 12}, 2);
  Control control;
  control_init(&control, 0, NULL, NULL);
  CertificateCheck checking = {{read_span, .source = &content}, {fanins, 4, 7}, &pairs, &control, 1,
                               .conflict_limit = INT_MAX};
  if (certificate_check(scope, &checking))
    abort();
}

void fuzz_one(Scope *scope, Span input) {
  Sink *sealed = sink_to_memory(scope), *raw = sink_to_memory(scope);
  sink_text(sealed, CERTIFICATE_MAGIC CERTIFICATE_VERSION);
  sink_text(raw, CERTIFICATE_MAGIC CERTIFICATE_VERSION);
  sink_write(raw, input.at, input.size);
  uLong checksum = 0;
  for (size_t at = 0, size; at < input.size; at += size) {
    size = (uint8_t)input.at[at++];
    size = size < input.size - at ? size : input.size - at;
    put_word(sealed, size);
    sink_write(sealed, input.at + at, size);
    put_word(sealed, checksum = crc32_z(checksum, (const Bytef *)input.at + at, size));
  }
  check(scope, sink_content(sealed));
  check(scope, sink_content(raw));
}
