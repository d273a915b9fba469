#include "region/bounds.h"

// Regions are equal, and their number is even, so that two threads finish together.
Vec region_bounds(Scope *scope, Node first, Node end, uint32_t size, bool shifted) {
  uint64_t gates = end - first, regions = (gates + size - 1) / size;
  regions += regions > 1 && regions % 2;
  Vec bounds = vec_new(scope);
  vec_push(&bounds, first);
  for (uint64_t half = shifted ? 1 : 2; regions > 1 && half < 2 * regions; half += 2)
    vec_push(&bounds, first + (Node)(gates * half / (2 * regions)));
  vec_push(&bounds, end);
  return bounds;
}
