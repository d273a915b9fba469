// A growing array of 32-bit numbers: nodes, literals or indices.
#pragma once

#include "base/scope.h"

#include <stdint.h>

typedef struct {
  uint32_t *at;
  uint32_t count, capacity;
  Scope *scope;
} Vec;

static inline Vec vec_new(Scope *scope) {
  return (Vec){.scope = scope};
}

void vec_grow(Vec *vec, size_t capacity);
void vec_lengthen(Vec *vec, size_t count, uint32_t value);

static inline void vec_reserve(Vec *vec, size_t capacity) {
  if (__builtin_expect(capacity > vec->capacity, 0))
    vec_grow(vec, capacity);
}

static inline void vec_push(Vec *vec, uint32_t value) {
  vec_reserve(vec, (size_t)vec->count + 1);
  vec->at[vec->count++] = value;
}

static inline uint32_t vec_pop(Vec *vec) {
  return vec->at[--vec->count];
}
static inline uint32_t vec_top(const Vec *vec) {
  return vec->at[vec->count - 1];
}
static inline void vec_clear(Vec *vec) {
  vec->count = 0;
}

// Makes the vector at least `count` long; new elements are `value`.
static inline void vec_extend(Vec *vec, size_t count, uint32_t value) {
  if (count > vec->count)
    vec_lengthen(vec, count, value);
}
// Makes the vector `count` copies of `value`.
static inline void vec_fill(Vec *vec, size_t count, uint32_t value) {
  vec_clear(vec);
  vec_extend(vec, count, value);
}
void vec_append(Vec *vec, const uint32_t *values, size_t count);
// Sorts into rising order, in linear time. Spoils `spare`.
void vec_sort(Vec *vec, Vec *spare);

static inline uint32_t min_u32(uint32_t a, uint32_t b) {
  return a < b ? a : b;
}
static inline uint32_t max_u32(uint32_t a, uint32_t b) {
  return a > b ? a : b;
}
static inline int64_t min_i64(int64_t a, int64_t b) {
  return a < b ? a : b;
}
static inline int64_t max_i64(int64_t a, int64_t b) {
  return a > b ? a : b;
}
