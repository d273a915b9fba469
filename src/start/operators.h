// Circuits for the arithmetic of unsigned words. The first `split` inputs are one operand and the
// others the second, each with its lowest bit first.
#pragma once

#include "aig/circuit.h"

typedef enum {
  ARITHMETIC_SQUARE, // these two take all inputs as one operand
  ARITHMETIC_ROOT,
  ARITHMETIC_SUM,
  ARITHMETIC_DIFFERENCE,
  ARITHMETIC_PRODUCT,
  ARITHMETIC_DIVISION, // the quotient and the remainder, also as they are with 0 for a divisor of 0
  ARITHMETIC_KINDS
} Arithmetic;

// Adds the gates and the outputs to a circuit that has its inputs. `chain` is as for addends_sum.
void operator_build(Circuit *circuit, Arithmetic kind, uint32_t split, bool chain);
