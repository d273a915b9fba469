#include "opt/sweep/court.h"

#include "record/edits.h"

// Neighbouring cases share their cones, so a job is a run of them: long enough to be worth a
// thread's waking and a solver, and short enough that threads end together.
enum { LEAST_JOB = 4, LONGEST_JOB = 64, USUAL_JOBS = 16 };

// One thread's solvers.
typedef struct Bench {
  Ladder *ladder;
  Vec cubes;
  int64_t hard_credit, justify_spent, hard_spent, sat_spent;
} Bench;

Court *court_new(Scope *scope, SweepGraph *graph, Hands *hands, Control *control, uint64_t seed) {
  Court *court = NEW(scope, Court);
  court->graph = graph;
  court->hands = hands;
  court->control = control;
  court->random.state = seed;
  court->cases = NEW_ARRAY(scope, Case, MOST_CASES);
  return court;
}

void court_open(Court *court, const Effort *effort, uint32_t gates) {
  court->effort = *effort;
  court->justify_credit =
      (int64_t)effort->justify_income.per_root * (STARTING_ROOTS + gates) + effort->justify_start;
  court->sat_credit = court->hard_credit =
      (int64_t)effort->sat_income.per_root * STARTING_ROOTS + effort->sat_start;
}

void court_earn_gain(Court *court, const Case *decided, uint32_t gates) {
  court->justify_credit += (int64_t)court->effort.justify_income.per_gate_saved * gates;
  if (decided->was_hard)
    *(decided->rung == RUNG_SAT ? &court->sat_credit : &court->hard_credit) +=
        (int64_t)court->effort.sat_income.per_gate_saved * gates;
}

static Bench *bench_of(Court *court, Hand *hand) {
  Bench **bench = &court->benches[hand->worker];
  if (!*bench) {
    *bench = NEW(hand->scope, Bench);
    (*bench)->ladder = ladder_new(hand->scope, &court->graph->guides, &hand->stats, court->control);
    (*bench)->cubes = vec_new(hand->scope);
  }
  return *bench;
}

static void hear_cases(Hand *hand, size_t job, void *argument) {
  Court *court = argument;
  Bench *bench = bench_of(court, hand);
  Ladder *ladder = bench->ladder;
  if (!court->same_solver)
    cnf_reset(ladder->cnf);
  ladder->effort = court->effort;
  ladder->random.state = random_at(court->seed, job);
  bench->justify_spent += ladder->justify_credit = court->justify_credit / court->jobs + 1;
  bench->sat_spent += ladder->sat_credit = court->sat_credit / court->jobs;
  ladder->hard_credit = &bench->hard_credit;
  bench->hard_spent += bench->hard_credit = court->hard_credit / court->jobs;
  Case *end = &court->cases[(job + 1) * court->count / court->jobs];
  for (Case *next = &court->cases[job * court->count / court->jobs];
       next < end && ladder_can_search(ladder) && !control_stopped(court->control); next++) {
    ladder->effort.sat.conflicts = next->with_sat ? court->effort.sat.conflicts : 0;
    next->verdict = ladder_prove(ladder, next->goal, NULL);
    next->rung = ladder->last_rung;
    next->tried = true;
    next->was_hard = ladder->was_hard;
    hand->stats.phases[PHASE_SWEEP].roots++;
    hand->stats.counterexamples += next->verdict == REFUTED;
    next->worker = hand->worker;
    next->cube = bench->cubes.count;
    next->cube_size = ladder->cube.count;
    vec_append(&bench->cubes, ladder->cube.at, ladder->cube.count);
  }
  bench->justify_spent -= ladder->justify_credit;
  bench->hard_spent -= bench->hard_credit;
  bench->sat_spent -= ladder->sat_credit;
}

static void record_proofs(const Court *court) {
  for (const Case *next = court->cases; next < court->cases + court->count; next++)
    if (next->verdict == PROVED)
      record_equality(&court->graph->bare, next->a, next->b,
                      &(Grounds){.core = court_cube(court, next), .core_count = next->cube_size});
}

void court_sit(Court *court) {
  if (!court->count)
    return;
  court->graph->bare.draft_end = court->graph->bare.count;
  for (Case *next = court->cases; next < court->cases + court->count; next++)
    next->goal = sweep_graph_draft_xor(court->graph, next->a, next->b);
  uint32_t length = min_u32(max_u32(court->count / USUAL_JOBS, LEAST_JOB), LONGEST_JOB);
  uint32_t jobs = max_u32(court->count / length, 1);
  court->same_solver = jobs == 1 && court->jobs == 1;
  court->jobs = jobs;
  if (court->sat_credit < INT64_MAX / 2) {
    court->sat_credit += (int64_t)court->effort.sat_income.per_root * court->count;
    court->hard_credit += (int64_t)court->effort.sat_income.per_root * court->count;
  }
  court->seed = random_next(&court->random);
  hands_run(court->hands, jobs > 1 ? "prove pairs" : "prove pairs alone", jobs, hear_cases, court);
  // Which proofs a stop lets finish is chance. Without them, a later stop always knows more.
  for (uint32_t i = court->control->stop ? 0 : court->count; i < court->count; i++)
    if (court->cases[i].verdict == PROVED)
      court->cases[i].verdict = UNDECIDED;
  if (court->graph->bare.ledger)
    record_proofs(court);
  for (unsigned worker = 0; worker < court->hands->count; worker++) {
    Bench *bench = court->benches[worker];
    if (!bench)
      continue;
    court->justify_credit -= bench->justify_spent;
    court->sat_credit -= bench->sat_spent;
    court->hard_credit -= bench->hard_spent;
    bench->justify_spent = bench->hard_spent = bench->sat_spent = 0;
    vec_clear(&bench->cubes);
  }
}

const Lit *court_cube(const Court *court, const Case *refuted) {
  return refuted->cube_size ? court->benches[refuted->worker]->cubes.at + refuted->cube : NULL;
}
