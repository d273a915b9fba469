// The terms that could be split off a partly specified function, ranked by what they cover.
#pragma once

#include "aig/literal.h"
#include "base/vec.h"
#include "simd/simd.h"

// A side is one of the two ways to read a function: an OR of terms that cover the on-set and avoid
// the off-set, or the complement of one that does the opposite.
enum { ON, OFF };
// Gates that a term takes, with the OR that joins it to the rest.
enum { DIVISOR_TERM = 1, AND_TERM = 2, XOR_TERM = 4 };
enum { MOST_TERMS = 16 };

typedef struct {
  const Word *sets[2]; // neither is empty
  Vec divisors;        // operands that are not constant within the sets
} Function;

typedef struct {
  OperandPair pair; // a divisor alone stands twice
  int side, gates;
  uint32_t score;
} Term;

typedef struct {
  Term best[MOST_TERMS]; // the best first
  uint32_t count;

  const Kernels *kernels;
  Matrix matrix;
  const Function *function;
  int budget;
  uint32_t breadth, least_score;
  uint32_t sizes[2], shares[2]; // per side: its bits, and the score of one
  Vec ones[2];                  // per side and divisor: its ones there
  Vec picked;
} Terms;

Terms terms_new(Scope *scope);
// Finds up to `breadth` terms that fit in `budget` gates.
void terms_rank(Terms *terms, const Kernels *kernels, Matrix matrix, const Function *function,
                int budget, uint32_t breadth);

// Binate divisors to split the function on, or LIT_NONE.
typedef struct {
  uint32_t telling; // agrees or disagrees with it most often
  uint32_t
      neutral; // the first that tells little by itself, as the selects of a multiplexer tree do
} Splitters;

// Only after ranking.
Splitters terms_splitters(const Terms *terms);
