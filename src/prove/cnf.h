// Incremental CNF generation for CaDiCaL: cones are encoded on demand, variables are numbered
// densely, and the solver is recycled before it grows.
//
// Every clause defines a variable as a function of the inputs, so clauses never become wrong. What
// can go stale is the link from a node to its variable, when the node's function changes.
#pragma once

#include "aig/aig.h"
#include "base/control.h"
#include "prove/verdict.h"

typedef struct Cnf Cnf;

typedef struct {
  int conflicts;
  uint32_t variables; // a larger cone is cut off, and can then be proved but not refuted
} SatLimits;

Cnf *cnf_new(Scope *scope, const Aig *aig, Control *control);
// Call when nodes have been renumbered.
void cnf_reset(Cnf *cnf);
// Call when the node's function may have changed.
void cnf_forget(Cnf *cnf, Node node);
// A refutation is reduced to the input literals that justify it. Adds its effort, in units of about
// one assignment, to `*work`.
Verdict cnf_prove(Cnf *cnf, Lit goal, SatLimits limits, Vec *cube, uint64_t *work);
