// Temperature lets a search take steps that are no better, or a little worse: each gets a random
// bonus.
#pragma once

#include "base/random.h"
#include "netlist/cost.h"

// From 0 up to the temperature. Without temperature it draws no number.
static inline Area random_bonus(Area temperature, Random *random) {
  enum { STEPS = 1 << 10 };
  return temperature ? temperature * random_below(random, STEPS) / STEPS : 0;
}
