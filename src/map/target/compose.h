// The table of a function of up to six inputs, given a table for each input.
#pragma once

#include "netlist/library.h"

static inline uint64_t cell_compose(uint64_t table, const uint64_t *inputs, uint32_t count) {
  uint64_t values[1 << CELL_TABLE_INPUTS];
  for (uint32_t minterm = 0; minterm < 1U << count; minterm++)
    values[minterm] = -(table >> minterm & 1);
  for (uint32_t input = count; input-- > 0;)
    for (uint32_t low = 0; low < 1U << input; low++)
      values[low] ^= inputs[input] & (values[low] ^ values[low + (1U << input)]);
  return values[0];
}
