#include "opt/generator/npn.h"

enum { MINTERMS = 1 << LIBRARY_VARIABLES };

static unsigned source_of(unsigned sources, unsigned variable) {
  return sources >> 2 * variable & 3;
}

static bool is_permutation(unsigned sources) {
  unsigned seen = 0;
  for (unsigned k = 0; k < LIBRARY_VARIABLES; k++)
    seen |= 1U << source_of(sources, k);
  return seen == MINTERMS - 1;
}

static void make_transform(Transform *transform, unsigned sources, unsigned negations) {
  transform->sources = (uint8_t)sources;
  transform->negations = (uint8_t)negations;
  for (unsigned minterm = 0; minterm < MINTERMS; minterm++) {
    unsigned from = negations;
    for (unsigned k = 0; k < LIBRARY_VARIABLES; k++)
      from ^= (minterm >> source_of(sources, k) & 1) << k;
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++)
      transform->of_byte[from / 8][byte] |= (Truth)((byte >> from % 8 & 1) << minterm);
  }
}

void npn_init(Npn *npn) {
  Transform *next = npn->transforms;
  for (unsigned sources = 0; sources <= UINT8_MAX; sources++)
    for (unsigned negations = 0; is_permutation(sources) && negations < MINTERMS; negations++)
      make_transform(next++, sources, negations);

  uint8_t classes = 0;
  for (unsigned f = 0; f < TRUTHS; f++) {
    if (npn->matches[f].sources) // no permutation is written as 0
      continue;
    for (unsigned t = 0; t < TRANSFORMS; t++) {
      const Transform *transform = &npn->transforms[t];
      Truth g = transform_apply(transform, (Truth)f), opposite = (Truth)~g;
      if (npn->matches[g].sources)
        continue;
      npn->matches[g] = npn->matches[opposite] =
          (LibraryMatch){classes, transform->sources, transform->negations};
      npn->matches[opposite].negations |= OUTPUT_NEGATION;
      npn->transform_to[g] = npn->transform_to[opposite] = (uint16_t)t;
    }
    npn->representatives[classes++] = (Truth)f;
  }
}
