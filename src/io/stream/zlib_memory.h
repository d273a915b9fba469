// Lets a scope own zlib's state, so that a stream needs no inflateEnd or deflateEnd.
#pragma once

#include "base/scope.h"

#define ZLIB_CONST
#include <zlib.h>

// zlib's way of asking for the largest window, inside a gzip header and trailer.
enum { GZIP_WINDOW_BITS = MAX_WBITS + 16 };

static inline void *zlib_allocate(void *scope, unsigned count, unsigned size) {
  return scope_alloc(scope, count, size);
}

static inline void zlib_free(void *scope, void *block) {
  (void)scope;
  scope_free(block);
}

static inline z_stream zlib_stream(Scope *scope) {
  return (z_stream){.zalloc = zlib_allocate, .zfree = zlib_free, .opaque = scope};
}
