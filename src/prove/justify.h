// Bounded backward justification: a small SAT solver that works on the graph itself.
//
// It sets the goal to 1 and works towards the inputs, giving each gate that must be 0 a fanin that
// is 0, and learning a clause from each conflict. It touches only the nodes that it needs, so a
// refutation comes out as a cube of care bits; a search that runs out of choices is a proof.
#pragma once

#include "prove/verdict.h"
#include "sim/signatures.h"

typedef struct Justifier Justifier;

typedef struct {
  uint32_t conflicts, assignments;
} JustifyLimits;

Justifier *justifier_new(Scope *scope, const Signatures *signatures);
// Choices follow bit `guide` of the signatures' first word, which drafts must have too. That
// pattern justifies, without a conflict, every value that agrees with it. If the graph has a
// proof log, a proof leaves in `cube` the nodes that it rests on.
Verdict justify(Justifier *justifier, Lit goal, JustifyLimits limits, unsigned guide, Vec *cube);
// Assignments made by the last call.
uint32_t justifier_work(const Justifier *justifier);
