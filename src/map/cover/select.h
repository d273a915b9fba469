// Chooses how both phases of a node are made: the least late, and then the smallest.
#pragma once

#include "base/random.h"
#include "map/cover/cover.h"

typedef enum {
  BY_DELAY,      // as if every slot were required at once
  BY_AREA_FLOW,  // references are left as they were
  BY_EXACT_AREA, // the area that nothing else in the covering needs; references are kept up
} Measure;

typedef struct {
  const Cover *cover;
  uint32_t *stamps, stamp; // per slot
  Vec stack, released;
  Area temperature; // by exact area, a match may seem this much larger than it is, at random
  Random random;
} Selector;

Selector selector_new(Scope *scope, const Cover *cover);
// Not by exact area. Threads may share the selector.
void select_matches(Selector *selector, Node node, Measure measure);
void select_by_exact_area(Selector *selector, Node node);
