#include "start/operators.h"

#include "start/adders.h"

static Lit input_at(uint32_t position) {
  return lit_of(1 + position);
}

static void add_up(Circuit *circuit, Arithmetic kind, uint32_t split, bool chain) {
  uint32_t count = circuit->inputs.count;
  Addends addends = addends_new(circuit);
  for (uint32_t j = 0; j < count; j++) {
    bool second = j >= split;
    if (kind == ARITHMETIC_SQUARE) {
      for (uint32_t i = 0; i <= j; i++)
        if (i + j < SUM_BITS)
          addends_put(&addends, circuit_and(circuit, input_at(i), input_at(j)),
                      (i < j ? 2 : 1) << (i + j));
    } else if (kind == ARITHMETIC_PRODUCT) {
      for (uint32_t i = 0; second && i < split; i++)
        addends_put(&addends, circuit_and(circuit, input_at(i), input_at(j)), 1 << (i + j - split));
    } else {
      int32_t weight = 1 << (second ? j - split : j);
      addends_put(&addends, input_at(j),
                  second && kind == ARITHMETIC_DIFFERENCE ? -weight : weight);
    }
  }
  Lit bits[SUM_BITS];
  addends_sum(&addends, chain, bits);
  vec_append(&circuit->outputs, bits, SUM_BITS);
}

// Subtracts if the `width` bits of the rest are enough and `allowed` is 1. Returns whether it did.
static Lit try_to_subtract(Circuit *circuit, Lit *rest, const Lit *amount, uint32_t width,
                           Lit allowed) {
  Lit carry = LIT_TRUE, difference[SUM_BITS];
  for (uint32_t i = 0; i < width; i++)
    difference[i] = full_adder(circuit, rest[i], lit_not(amount[i]), &carry);
  Lit fits = circuit_and(circuit, carry, allowed);
  for (uint32_t i = 0; i < width; i++)
    rest[i] = circuit_mux(circuit, fits, difference[i], rest[i]);
  return fits;
}

static void divide(Circuit *circuit, uint32_t split) {
  uint32_t width = circuit->inputs.count - split;
  Lit rest[SUM_BITS], divisor[SUM_BITS], short_as[SUM_BITS + 1];
  for (uint32_t i = 0; i < SUM_BITS; i++) {
    rest[i] = i < split ? input_at(i) : LIT_FALSE;
    divisor[i] = i < width ? input_at(split + i) : LIT_FALSE;
  }
  short_as[SUM_BITS] = LIT_TRUE;
  for (uint32_t i = SUM_BITS; i-- > 0;)
    short_as[i] = circuit_and(circuit, short_as[i + 1], lit_not(divisor[i]));
  for (uint32_t place = split; place-- > 0;)
    vec_push(&circuit->outputs, try_to_subtract(circuit, rest + place, divisor, split - place,
                                                short_as[split - place]));
  vec_append(&circuit->outputs, rest, split);
  for (uint32_t i = 0; i < 2 * split; i++)
    vec_push(&circuit->outputs, circuit_and(circuit, circuit->outputs.at[i], lit_not(short_as[0])));
}

// Digit by digit: with the root r so far, the next digit is 1 if 4r + 1 fits into the rest.
static void take_root(Circuit *circuit) {
  uint32_t count = circuit->inputs.count, digits = (count + 1) / 2;
  Lit rest[SUM_BITS], amount[SUM_BITS] = {LIT_TRUE};
  for (uint32_t i = 0; i < SUM_BITS; i++)
    rest[i] = i < count ? input_at(i) : LIT_FALSE;
  for (uint32_t found = 0; found < digits; found++) {
    uint32_t place = 2 * (digits - 1 - found), width = min_u32(found + 3, 2 * digits - place);
    Lit digit = try_to_subtract(circuit, rest + place, amount, width, LIT_TRUE);
    for (uint32_t i = found + 2; i > 2; i--)
      amount[i] = amount[i - 1];
    amount[2] = digit;
    vec_push(&circuit->outputs, digit);
  }
  vec_append(&circuit->outputs, rest, min_u32(digits + 1, count));
}

void operator_build(Circuit *circuit, Arithmetic kind, uint32_t split, bool chain) {
  if (kind == ARITHMETIC_ROOT)
    take_root(circuit);
  else if (kind == ARITHMETIC_DIVISION)
    divide(circuit, split);
  else
    add_up(circuit, kind, split, chain);
}
