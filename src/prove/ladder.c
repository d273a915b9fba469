#include "prove/ladder.h"

Ladder *ladder_new(Scope *scope, Signatures *signatures, Stats *stats, Control *control) {
  Ladder *ladder = NEW(scope, Ladder);
  ladder->signatures = signatures;
  ladder->tables = tables_new(scope, signatures->kernels);
  ladder->justifier = justifier_new(scope, signatures);
  ladder->cnf = cnf_new(scope, signatures->aig, control);
  ladder->stats = stats;
  ladder->hard_credit = &ladder->sat_credit;
  ladder->cube = vec_new(scope);
  return ladder;
}

void ladder_start(Ladder *ladder, const Effort *effort, uint64_t seed) {
  cnf_reset(ladder->cnf);
  ladder->effort = *effort;
  ladder->random = (Random){seed};
  ladder->justify_credit =
      (int64_t)effort->justify_income.per_root * STARTING_ROOTS + effort->justify_start;
  ladder->sat_credit = (int64_t)effort->sat_income.per_root * STARTING_ROOTS + effort->sat_start;
}

void ladder_earn_root(Ladder *ladder) {
  ladder->justify_credit += ladder->effort.justify_income.per_root;
  ladder->sat_credit += ladder->effort.sat_income.per_root;
}

void ladder_earn_gain(Ladder *ladder, uint32_t gates) {
  if (ladder->last_rung >= RUNG_JUSTIFY)
    ladder->justify_credit += (int64_t)ladder->effort.justify_income.per_gate_saved * gates;
  if (ladder->was_hard)
    ladder->sat_credit += (int64_t)ladder->effort.sat_income.per_gate_saved * gates;
}

// Books a rung's call that began at `*start`, and moves that on to now.
static Verdict book(Ladder *ladder, Rung rung, Verdict verdict, uint64_t *start) {
  RungStats *stats = &ladder->stats->rungs[rung];
  uint64_t now = clock_nanoseconds();
  stats->nanoseconds += now - *start;
  stats->calls++;
  stats->proved += verdict == PROVED;
  stats->refuted += verdict == REFUTED;
  ladder->last_rung = rung;
  *start = now;
  return verdict;
}

static Verdict try_justification(Ladder *ladder, Lit goal) {
  JustifyLimits limits = ladder->effort.justify;
  uint32_t easy = ladder->effort.easy_assignments;
  if (easy && *ladder->hard_credit <= 0)
    limits.assignments = easy;
  Verdict verdict = justify(ladder->justifier, goal, limits,
                            random_below(&ladder->random, WORD_BITS), &ladder->cube);
  uint32_t work = justifier_work(ladder->justifier);
  ladder->justify_credit -= work;
  if (verdict == UNDECIDED)
    ladder->justify_credit -= (int64_t)work * ladder->effort.failure_surcharge;
  ladder->was_hard = easy && work > easy;
  if (ladder->was_hard && *ladder->hard_credit > 0)
    *ladder->hard_credit -= work - easy;
  return verdict;
}

static Verdict try_sat(Ladder *ladder, Lit goal) {
  uint64_t work = 0;
  Verdict verdict = cnf_prove(ladder->cnf, goal, ladder->effort.sat, &ladder->cube, &work);
  ladder->sat_credit -= (int64_t)work;
  ladder->was_hard = true;
  return verdict;
}

Verdict ladder_prove(Ladder *ladder, Lit goal, const Cut *cut) {
  uint64_t start = clock_nanoseconds();
  Verdict verdict = UNDECIDED;
  ladder->was_hard = false;
  vec_clear(&ladder->cube);
  if (cut)
    verdict = book(ladder, RUNG_TABLE,
                   tables_prove(ladder->tables, ladder->signatures->aig, goal, *cut), &start);
  if (verdict == UNDECIDED && ladder_can_search(ladder))
    verdict = book(ladder, RUNG_JUSTIFY, try_justification(ladder, goal), &start);
  if (verdict == UNDECIDED && ladder->effort.sat.conflicts && ladder->sat_credit > 0)
    verdict = book(ladder, RUNG_SAT, try_sat(ladder, goal), &start);
  return verdict;
}

void ladder_refine(Ladder *ladder) {
  enum { EVALUATIONS_PER_ASSIGNMENT = 4 };
  uint64_t before = ladder->signatures->work;
  signatures_insert(ladder->signatures, &ladder->cube);
  ladder->justify_credit -=
      (int64_t)(ladder->signatures->work - before) / EVALUATIONS_PER_ASSIGNMENT;
}
