// What the logic below each gate looks like, and how roots of each shape have fared in this pass.
//
// Netlists repeat a few local structures many times, and most of those are as small as they can be.
// A shape that keeps yielding nothing is tried ever more rarely; one gain makes it worth trying
// again. This only chooses roots, so a wrong guess costs a gain and never correctness.
#pragma once

#include "aig/aig.h"

enum { SHAPE_BITS = 13 };

typedef struct {
  uint8_t failures, skips; // since the last gain, and since the last try
} ShapeRecord;

typedef struct {
  const Aig *aig;
  Vec hashes; // per node: a byte for each depth
  ShapeRecord records[1 << SHAPE_BITS];
  ShapeRecord *current;
} Shapes;

void shapes_reset(Shapes *shapes);
// Gates must come after their fanins.
void shapes_describe(Shapes *shapes, Node gate);
// After `patience` tries without a gain, the gaps between tries start to grow.
bool shapes_worth_trying(Shapes *shapes, Node gate, uint32_t patience);
// The root that was last worth trying has given a gain.
void shapes_reward(Shapes *shapes);
