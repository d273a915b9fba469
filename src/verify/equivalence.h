// Combinational equivalence checking by SAT sweeping.
#pragma once

#include "aig/circuit.h"
#include "certificate/write/proof.h"
#include "run/run.h"
#include "sim/patterns.h"

typedef enum { EQUIVALENT, NOT_EQUIVALENT, EQUIVALENCE_UNDECIDED } EquivalenceVerdict;

typedef struct {
  EquivalenceVerdict verdict;
  uint32_t pair;       // the first pair found to differ, or else the first left undecided
  uint32_t undecided;  // how many pairs were left undecided
  uint8_t *assignment; // for NOT_EQUIVALENT: a value per input under which that pair differs
  Lit *classes; // if asked for, per node of the miter: two literals that lit_map takes to the same
                // value were proved equal; LIT_NONE for nodes of which nothing is known
} Equivalence;

// `miter` holds both designs over shared inputs, which come first; outputs 2i and 2i + 1 are to be
// equal. `patterns` may be NULL. `saved`, if not NULL, receives them with all counter-examples
// added. The results belong to `scope`.
Equivalence check_equivalence(Scope *scope, Run *run, const Circuit *miter,
                              const Patterns *patterns, Patterns **saved, bool want_classes);
// The same search without a limit on conflicts, for a log whose names are the miter's nodes.
MiterProver prove_equivalence;
