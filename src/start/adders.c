#include "start/adders.h"

Addends addends_new(Circuit *circuit) {
  Addends addends = {.circuit = circuit};
  for (uint32_t column = 0; column < SUM_BITS; column++)
    addends.columns[column] = vec_new(circuit->scope);
  return addends;
}

// Takes the lowest digit, -1, 0 or 1, off a number. No two neighbouring digits are both in use.
static int32_t take_digit(int32_t *number) {
  int32_t digit = *number % 2 ? 2 - (int32_t)((uint32_t)*number % 4) : 0;
  *number = (*number - digit) / 2;
  return digit;
}

uint32_t signed_digits(int32_t weight) {
  uint32_t count = 0;
  while (weight)
    count += take_digit(&weight) != 0;
  return count;
}

// Minus a bit is its complement, minus 1.
void addends_put(Addends *addends, Lit lit, int32_t weight) {
  for (uint32_t column = 0; column < SUM_BITS && weight; column++) {
    int32_t digit = take_digit(&weight);
    if (digit)
      vec_push(&addends->columns[column], lit_not_if(lit, digit < 0));
    addends->constant -= (uint32_t)(digit < 0) << column;
  }
}

// Returns the XOR, by way of the AND.
static Lit half_adder(Circuit *circuit, Lit a, Lit b, Lit *carry) {
  *carry = circuit_and(circuit, a, b);
  return circuit_and(circuit, lit_not(*carry), circuit_or(circuit, a, b));
}

Lit full_adder(Circuit *circuit, Lit a, Lit b, Lit *carry) {
  Lit first, second, half = half_adder(circuit, a, b, &first);
  Lit sum = half_adder(circuit, half, *carry, &second);
  *carry = circuit_or(circuit, first, second);
  return sum;
}

void addends_sum(Addends *addends, bool chain, Lit bits[SUM_BITS]) {
  for (uint32_t column = 0; column < SUM_BITS; column++) {
    Vec *lits = &addends->columns[column];
    if (addends->constant >> column & 1)
      vec_push(lits, LIT_TRUE);
    if (lits->count % 2 == 0)
      vec_push(lits, LIT_FALSE);
    uint32_t first = 0;
    for (; first + 1 < lits->count; first += 2) {
      Lit carry = lits->at[first];
      Lit sum = full_adder(addends->circuit, lits->at[first + 1], lits->at[first + 2], &carry);
      if (chain) {
        lits->at[first + 2] = sum;
      } else {
        first++;
        vec_push(lits, sum);
      }
      if (column + 1 < SUM_BITS)
        vec_push(&addends->columns[column + 1], carry);
    }
    bits[column] = lits->at[first];
    scope_free(lits->at);
  }
}
