// Sums of weighted bits, by full and half adders.
#pragma once

#include "aig/circuit.h"

enum { SUM_BITS = 16 };

// Column c holds bits of weight 2^c. The sum is taken modulo 2^SUM_BITS.
typedef struct {
  Circuit *circuit;
  Vec columns[SUM_BITS];
  uint32_t constant;
} Addends;

Addends addends_new(Circuit *circuit);
// Adds `lit` times `weight`, with as few bits as signed digits allow.
void addends_put(Addends *addends, Lit lit, int32_t weight);
// The number of bits that such a weight takes.
uint32_t signed_digits(int32_t weight);
// Uses the addends up. Each column becomes a chain of adders, or else a tree.
void addends_sum(Addends *addends, bool chain, Lit bits[SUM_BITS]);
// Returns the sum, in seven gates with the carry. `carry` is the third input too.
Lit full_adder(Circuit *circuit, Lit a, Lit b, Lit *carry);
