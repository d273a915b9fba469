// Powers of two by additions and multiplications alone, since C libraries round theirs differently.
#pragma once

#include <stdint.h>
#include <string.h>

#define LN_2 0.6931471805599453
#define MOST_EXPONENT 1000.0F

// Right to four parts in a million. It is 0 below -MOST_EXPONENT and for what is no number, and
// stops rising at MOST_EXPONENT.
static inline double power_of_two(float exponent) {
  enum { BIAS = 1023, FRACTION_BITS = 52 };
  if (!(exponent > -MOST_EXPONENT))
    return 0;
  double biased = (exponent < MOST_EXPONENT ? exponent : MOST_EXPONENT) + (double)BIAS, scale;
  int64_t whole = (int64_t)biased, bits = whole << FRACTION_BITS;
  double x = biased - (double)whole, square = x * x;
  memcpy(&scale, &bits, sizeof scale);
  return scale *
         (1 + 0.69303212 * x + square * (0.24137976 + 0.05203237 * x + 0.01355575 * square));
}
