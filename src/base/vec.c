#include "base/vec.h"

#include <string.h>

enum { FIRST_CAPACITY = 64 };

void vec_grow(Vec *vec, size_t capacity) {
  if (capacity > UINT32_MAX)
    scope_fail(vec->scope, STATUS_NO_MEMORY, "out of memory: an array outgrew 32-bit indices");
  size_t doubled = vec->capacity ? 2 * (size_t)vec->capacity : FIRST_CAPACITY;
  if (capacity < doubled && doubled <= UINT32_MAX)
    capacity = doubled;
  RESIZE(vec->scope, vec->at, capacity);
  vec->capacity = (uint32_t)capacity;
}

void vec_extend(Vec *vec, size_t count, uint32_t value) {
  if (count <= vec->count)
    return;
  vec_reserve(vec, count);
  uint32_t *at = vec->at;
  for (size_t i = vec->count; i < count; i++)
    at[i] = value;
  vec->count = (uint32_t)count;
}

void vec_fill(Vec *vec, size_t count, uint32_t value) {
  vec_clear(vec);
  vec_extend(vec, count, value);
}

void vec_append(Vec *vec, const uint32_t *values, size_t count) {
  if (!count)
    return;
  vec_reserve(vec, vec->count + count);
  memcpy(vec->at + vec->count, values, count * sizeof *values);
  vec->count += (uint32_t)count;
}
