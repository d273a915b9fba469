// Decides whether the pairs of an excerpt are equal: by trying all values of its inputs if they are
// few, and otherwise by CaDiCaL, on an excerpt that grows until it suffices.
#pragma once

#include "base/control.h"
#include "certificate/check/excerpt.h"

enum { EXHAUSTIVE_INPUTS = 16 };

typedef enum { CLAIM_HOLDS, CLAIM_FAILS, CLAIM_OPEN } ClaimVerdict;

typedef struct {
  uint64_t by_table, by_sat;
  uint64_t grown; // of the latter, those for which the hint was not enough
} ClaimCounts;

typedef struct Decider Decider;

// A decider keeps what it has been told, so it must serve one replay only: it would prove anything
// once it had been given a later excerpt that rests on a false claim.
Decider *decider_new(Scope *scope, Control *control, int conflict_limit, ClaimCounts *counts);
// CLAIM_OPEN means that a limit was reached.
ClaimVerdict decide(Decider *decider, Excerpt *excerpt);
