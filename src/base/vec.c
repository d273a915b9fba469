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

void vec_lengthen(Vec *vec, size_t count, uint32_t value) {
  enum { WORTH_A_CALL = 16 };
  vec_reserve(vec, count);
  uint32_t *at = vec->at;
  if (count - vec->count >= WORTH_A_CALL && (!value || value == UINT32_MAX))
    memset(at + vec->count, (uint8_t)value, (count - vec->count) * sizeof *at);
  else
    for (size_t i = vec->count; i < count; i++)
      at[i] = value;
  vec->count = (uint32_t)count;
}

void vec_append(Vec *vec, const uint32_t *values, size_t count) {
  if (!count)
    return;
  vec_reserve(vec, vec->count + count);
  memcpy(vec->at + vec->count, values, count * sizeof *values);
  vec->count += (uint32_t)count;
}

void vec_sort(Vec *vec, Vec *spare) {
  enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS, VALUE_BITS = 32 };
  vec_reserve(spare, vec->count);
  uint32_t *from = vec->at, *to = spare->at;
  for (int shift = 0; shift < VALUE_BITS; shift += DIGIT_BITS) { // an even number of turns
    uint32_t starts[DIGITS + 1] = {0};
    for (uint32_t i = 0; i < vec->count; i++)
      starts[(from[i] >> shift) % DIGITS + 1]++;
    for (int digit = 1; digit < DIGITS; digit++)
      starts[digit] += starts[digit - 1];
    for (uint32_t i = 0; i < vec->count; i++)
      to[starts[(from[i] >> shift) % DIGITS]++] = from[i];
    uint32_t *sorted = to;
    to = from;
    from = sorted;
  }
}
