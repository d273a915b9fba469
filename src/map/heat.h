// Heat lets a search take steps that are no better, or a little worse: each gets a random bonus.
#pragma once

#include "base/random.h"
#include "netlist/cost.h"

// From 0 up to the heat. Without heat it draws no number.
static inline Area heat_draw(Area heat, Random *random) {
  enum { STEPS = 1 << 10 };
  return heat ? heat * random_below(random, STEPS) / STEPS : 0;
}
