// The kernel that unites the mapper's cuts.
#pragma once

#include "simd/lanes.h"

// All ones where a is less than b. Both are signed, and far from overflowing.
INLINE Lanes is_less(Lanes a, Lanes b) {
  return -((a - b) >> (WORD_BITS - 1));
}

INLINE Lanes lanes_ones(Lanes x) {
  x = lanes_byte_ones(x);
  x += x >> 32;
  x += x >> 16;
  return (x + (x >> 8)) & UINT8_MAX;
}

KERNEL uint32_t unite_cuts(const CutQuery *query, const CutColumns *others, size_t count,
                           CutColumns *unions) {
  uint32_t wanted = 0;
  for (size_t i = 0; i < count; i += LANE_WORDS) {
    Lanes other = load(others->leaves + i), leaves = other | query->leaves;
    Lanes fits = is_less(lanes_ones(leaves), splat(query->most_leaves + 1));
    if (!any(fits))
      continue;
    Lanes arrival = load(others->arrivals + i), flow = load(others->flows + i);
    arrival ^= (arrival ^ (Word)query->arrival) & is_less(arrival, splat((Word)query->arrival));
    for (Word left = query->leaves; left; left &= left - 1)
      flow += ((other >> __builtin_ctzll(left) & 1) - 1) &
              (Word)query->leaf_flows[__builtin_ctzll(left)];
    store(unions->leaves + i, leaves);
    store(unions->arrivals + i, arrival);
    store(unions->flows + i, flow);
    wanted |= lanes_zero(~(fits & (is_less(arrival, splat((Word)query->too_late)) |
                                   is_less(flow, splat((Word)query->too_large)))))
              << i;
  }
  return wanted & (uint32_t)(((Word)1 << count) - 1);
}
