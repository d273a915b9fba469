// Seeded circuits that give an optimiser something to find and something to get wrong.
#pragma once

#include "base/random.h"
#include "support/model.h"

static inline bool one_in(Random *random, uint32_t times) {
  return !random_below(random, times);
}
static inline uint32_t random_between(Random *random, uint32_t least, uint32_t most) {
  return least + random_below(random, most - least + 1);
}

// About `gates` gates of random logic, redundancy, rare conditions, multiplexers and arithmetic.
Model generate_mixture(Scope *scope, Random *random, uint32_t sources, uint32_t gates);
// Outputs that are each true for one assignment, so that no two counter-examples share a column.
Model generate_decoder(Scope *scope, Random *random, uint32_t sources, uint32_t outputs);
// The bits of a * b, each followed by the same bit of b * a: equal, and hard to prove so.
Model generate_products(Scope *scope, uint32_t bits);
// A run of a sample's gates, with all that lies before it folded onto `sources` sources.
Model generate_excerpt(Scope *scope, Random *random, const Model *sample, uint32_t sources,
                       uint32_t gates);

// Complements or moves one connection.
void mutate(Random *random, Model *model);
