#include "opt/sweep/pair_prover.h"

#include "certificate/write/proof.h"

// Neighbouring pairs share their cones, so a job is a run of them: long enough to be worth a
// thread's waking and a solver, and short enough that threads end together.
enum { LEAST_JOB = 4, LONGEST_JOB = 64, USUAL_JOBS = 16 };

// One thread's solvers.
typedef struct Solvers {
  Ladder *ladder;
  Vec cubes;
  int64_t hard_credit, justify_spent, hard_spent, sat_spent;
} Solvers;

PairProver *pair_prover_new(Scope *scope, SweepGraph *graph, SweepThreads *threads,
                            Control *control, uint64_t seed) {
  PairProver *prover = NEW(scope, PairProver);
  prover->graph = graph;
  prover->threads = threads;
  prover->control = control;
  prover->random.state = seed;
  prover->pairs = NEW_ARRAY(scope, Pair, MOST_PAIRS);
  return prover;
}

void pair_prover_open(PairProver *prover, const Effort *effort, uint32_t gates) {
  prover->effort = *effort;
  prover->justify_credit =
      (int64_t)effort->justify_income.per_root * (STARTING_ROOTS + gates) + effort->justify_start;
  prover->sat_credit = prover->hard_credit =
      (int64_t)effort->sat_income.per_root * STARTING_ROOTS + effort->sat_start;
}

void pair_prover_earn_gain(PairProver *prover, const Pair *decided, uint32_t gates) {
  prover->justify_credit += (int64_t)prover->effort.justify_income.per_gate_saved * gates;
  if (decided->was_hard)
    *(decided->rung == RUNG_SAT ? &prover->sat_credit : &prover->hard_credit) +=
        (int64_t)prover->effort.sat_income.per_gate_saved * gates;
}

static Solvers *solvers_of(PairProver *prover, SweepThread *thread) {
  Solvers **solvers = &prover->solvers[thread->worker];
  if (!*solvers) {
    *solvers = NEW(thread->scope, Solvers);
    (*solvers)->ladder =
        ladder_new(thread->scope, &prover->graph->guides, &thread->stats, prover->control);
    (*solvers)->cubes = vec_new(thread->scope);
  }
  return *solvers;
}

static void prove_pairs(SweepThread *thread, size_t job, void *argument) {
  PairProver *prover = argument;
  Solvers *solvers = solvers_of(prover, thread);
  Ladder *ladder = solvers->ladder;
  if (!prover->same_solver)
    cnf_reset(ladder->cnf);
  ladder->effort = prover->effort;
  ladder->random.state = random_at(prover->seed, job);
  solvers->justify_spent += ladder->justify_credit = prover->justify_credit / prover->jobs + 1;
  solvers->sat_spent += ladder->sat_credit = prover->sat_credit / prover->jobs;
  ladder->hard_credit = &solvers->hard_credit;
  solvers->hard_spent += solvers->hard_credit = prover->hard_credit / prover->jobs;
  Pair *end = &prover->pairs[(job + 1) * prover->count / prover->jobs];
  for (Pair *next = &prover->pairs[job * prover->count / prover->jobs];
       next < end && ladder_can_search(ladder) && !control_stopped(prover->control); next++) {
    ladder->effort.sat.conflicts = next->with_sat ? prover->effort.sat.conflicts : 0;
    next->verdict = ladder_prove(ladder, next->goal, NULL);
    next->rung = ladder->last_rung;
    next->tried = true;
    next->was_hard = ladder->was_hard;
    thread->stats.phases[PHASE_SWEEP].roots++;
    thread->stats.counterexamples += next->verdict == REFUTED;
    next->worker = thread->worker;
    next->cube = solvers->cubes.count;
    next->cube_size = ladder->cube.count;
    vec_append(&solvers->cubes, ladder->cube.at, ladder->cube.count);
  }
  solvers->justify_spent -= ladder->justify_credit;
  solvers->hard_spent -= solvers->hard_credit;
  solvers->sat_spent -= ladder->sat_credit;
}

static void record_proofs(const PairProver *prover) {
  for (const Pair *next = prover->pairs; next < prover->pairs + prover->count; next++)
    if (next->verdict == PROVED)
      proof_equality(
          &prover->graph->bare, next->a, next->b,
          &(ProofHints){.core = pair_prover_cube(prover, next), .core_count = next->cube_size});
}

void pair_prover_run(PairProver *prover) {
  if (!prover->count)
    return;
  prover->graph->bare.draft_end = prover->graph->bare.count;
  for (Pair *next = prover->pairs; next < prover->pairs + prover->count; next++)
    next->goal = sweep_graph_draft_xor(prover->graph, next->a, next->b);
  uint32_t length = min_u32(max_u32(prover->count / USUAL_JOBS, LEAST_JOB), LONGEST_JOB);
  uint32_t jobs = max_u32(prover->count / length, 1);
  prover->same_solver = jobs == 1 && prover->jobs == 1;
  prover->jobs = jobs;
  if (prover->sat_credit < INT64_MAX / 2) {
    prover->sat_credit += (int64_t)prover->effort.sat_income.per_root * prover->count;
    prover->hard_credit += (int64_t)prover->effort.sat_income.per_root * prover->count;
  }
  prover->seed = random_next(&prover->random);
  sweep_threads_run(prover->threads, jobs > 1 ? "prove pairs" : "prove pairs alone", jobs,
                    prove_pairs, prover);
  // Which proofs a stop lets finish is chance. Without them, a later stop always knows more.
  for (uint32_t i = prover->control->halted ? 0 : prover->count; i < prover->count; i++)
    if (prover->pairs[i].verdict == PROVED)
      prover->pairs[i].verdict = UNDECIDED;
  if (prover->graph->bare.proof)
    record_proofs(prover);
  for (unsigned worker = 0; worker < prover->threads->count; worker++) {
    Solvers *solvers = prover->solvers[worker];
    if (!solvers)
      continue;
    prover->justify_credit -= solvers->justify_spent;
    prover->sat_credit -= solvers->sat_spent;
    prover->hard_credit -= solvers->hard_spent;
    solvers->justify_spent = solvers->hard_spent = solvers->sat_spent = 0;
    vec_clear(&solvers->cubes);
  }
}

const Lit *pair_prover_cube(const PairProver *prover, const Pair *refuted) {
  return refuted->cube_size ? prover->solvers[refuted->worker]->cubes.at + refuted->cube : NULL;
}
