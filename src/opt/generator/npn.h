// Truth tables of four variables, and their classes under permutation and negation.
#pragma once

#include "opt/library.h"

#include <stdbool.h>

typedef uint16_t Truth;

enum { TRUTHS = 1 << 16, TRANSFORMS = 24 * 16, CLASSES = 222, OUTPUT_NEGATION = 16 };

typedef struct {
  uint8_t sources, negations; // as in LibraryMatch
  Truth of_byte[2][256];      // the image of each half of a truth table
} Transform;

typedef struct {
  Transform transforms[TRANSFORMS];
  Truth representatives[CLASSES]; // the least truth table of each class
  LibraryMatch matches[TRUTHS];
  uint16_t transform_to[TRUTHS]; // from the representative, up to the output's polarity
} Npn;

// `npn` must be zeroed.
void npn_init(Npn *npn);

static inline Truth transform_apply(const Transform *transform, Truth f) {
  return transform->of_byte[0][f & 0xff] | transform->of_byte[1][f >> 8];
}

// The value of node 0 (false) or of nodes 1 to 4 (the variables).
static inline Truth truth_of_leaf(unsigned node) {
  static const Truth leaves[LIBRARY_FIRST_GATE] = {0, 0xaaaa, 0xcccc, 0xf0f0, 0xff00};
  return leaves[node];
}

static inline Truth truth_not_if(Truth f, bool negate) {
  return negate ? (Truth)~f : f;
}

// The lesser of a function and its complement.
static inline Truth truth_regular(Truth f) {
  return truth_not_if(f, f >= TRUTHS / 2);
}
