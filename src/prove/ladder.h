// The proof ladder: decides each goal on the cheapest rung that can. Undecided means unchanged.
//
// The searching rungs spend credit, counted in work and not in time. Each root brings some, and so
// does each gate saved, so a rung keeps running exactly where it pays.
#pragma once

#include "base/random.h"
#include "base/stats.h"
#include "prove/cnf.h"
#include "prove/justify.h"
#include "prove/table.h"

typedef struct {
  uint32_t per_root, per_gate_saved; // in assignments
} Income;
#define UNLIMITED_INCOME                                                                           \
  { UINT32_MAX, 0 }

// Credit that a pass starts with, in roots' worth of income: enough to find out whether a rung
// pays.
enum { STARTING_ROOTS = 300 };

typedef struct {
  JustifyLimits justify;
  SatLimits sat; // 0 conflicts leaves CaDiCaL out
  Income justify_income, sat_income;
  // If not 0, a justification of more assignments than this is hard work, as CaDiCaL's is: it needs
  // that rung's credit too, spends it, and earns it.
  uint32_t easy_assignments;
  uint32_t
      failure_surcharge; // a justification that ends undecided pays its work so many times more
  uint32_t justify_start, sat_start; // more credit at the start of a pass
} Effort;

typedef struct {
  Signatures *signatures;
  Tables *tables;
  Justifier *justifier;
  Cnf *cnf;
  Stats *stats;
  Random random;
  Effort effort;
  int64_t justify_credit, sat_credit;
  int64_t *hard_credit; // for hard justifications: `sat_credit`, unless the user keeps it apart
  Rung last_rung;       // the one that gave the last verdict
  bool was_hard;
  Vec cube; // the last refutation, as literals of input nodes, or what `justify` says
} Ladder;

Ladder *ladder_new(Scope *scope, Signatures *signatures, Stats *stats, Control *control);
// Starts a pass over a graph that may have been renumbered.
void ladder_start(Ladder *ladder, const Effort *effort, uint64_t seed);
// Whether the goal is always false. Drafts must have been simulated. `cut` may be NULL.
Verdict ladder_prove(Ladder *ladder, Lit goal, const Cut *cut);
// Adds the last refutation to the signatures, at justification's expense.
void ladder_refine(Ladder *ladder);

void ladder_earn_root(Ladder *ladder);
// Rewards the rungs that the last verdict needed.
void ladder_earn_gain(Ladder *ladder, uint32_t gates);
static inline bool ladder_can_search(const Ladder *ladder) {
  return ladder->justify_credit > 0;
}
