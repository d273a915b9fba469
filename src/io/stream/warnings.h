// What a reader had to assume, or a writer could not keep, collected for the caller to show.
#pragma once

#include "io/stream/source.h"

typedef struct {
  NamePool pool;
  Vec offsets;
} Warnings;

static inline Warnings warnings_new(Scope *scope) {
  return (Warnings){pool_new(scope), vec_new(scope)};
}
static inline uint32_t warnings_count(const Warnings *warnings) {
  return warnings->offsets.count;
}
// One line that starts with the file's name. Valid until the next warning is added.
static inline const char *warnings_text(const Warnings *warnings, uint32_t index) {
  return warnings->pool.bytes + warnings->offsets.at[index];
}
// `warnings` may be NULL.
void warnings_add(Warnings *warnings, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
// The same, after the file's name and the line that holds this byte of the content.
void warnings_add_at(Warnings *warnings, const Source *source, const char *at, const char *format,
                     ...) __attribute__((format(printf, 4, 5)));
