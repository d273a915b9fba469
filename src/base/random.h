// Seeded random numbers (SplitMix64), the same on every platform.
#pragma once

#include <stdint.h>

typedef struct {
  uint64_t state;
} Random;

// A bijection that spreads every bit of `x` over the result. Pattern files depend on its values.
static inline uint64_t random_mix(uint64_t x) {
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

// Element `index` of the sequence that `seed` starts. Pattern files depend on its values.
static inline uint64_t random_at(uint64_t seed, uint64_t index) {
  return random_mix(random_mix(seed) + (index + 1) * 0x9e3779b97f4a7c15);
}

static inline uint64_t random_next(Random *random) {
  return random_mix(random->state += 0x9e3779b97f4a7c15);
}

static inline uint32_t random_below(Random *random, uint32_t bound) {
  return (uint32_t)((random_next(random) >> 32) * bound >> 32);
}

static inline void random_shuffle(Random *random, uint32_t *values, uint32_t count) {
  for (; count > 1; count--) {
    uint32_t *chosen = &values[random_below(random, count)], value = *chosen;
    *chosen = values[count - 1];
    values[count - 1] = value;
  }
}
