#include "anneal/anneal.h"

#include "anneal/move.h"

enum { PERCENT = 100, PROGRESS_SCALE = 1 << 10, MOST_RISE = 2, MOVES_PER_POLL = 32 };
// Changes between proofs. The number follows how often proofs fail.
enum { LEAST_STRIDE = 2, MOST_STRIDE = 1024 };
// Most functions are pinned down by this many words of minterms. The sample is doubled if a run of
// failed proofs comes with fewer changes between them than this.
enum { FIRST_WORDS = 16, FAILURES_PER_RUN = 256, LEAST_CHANGES_PER_FAILURE = 8 };

typedef struct {
  const Specification *wanted;
  Random *random;
  Scope *scope, *sample_scope;
  uint32_t most_gates;
  Sample *sample;
  Mover *mover;
  SimulationRows scratch;
  Circuit *trial, *proved, *best;
  uint32_t stride, unproved, proofs;
  uint64_t changes, failures; // in the present run
} Walk;

static void draw_sample(Walk *walk, size_t words) {
  scope_release(walk->sample_scope);
  walk->sample_scope = scope_child(walk->scope);
  words = words < walk->wanted->sets.words ? words : walk->wanted->sets.words;
  walk->sample =
      sample_new(walk->sample_scope, walk->wanted, walk->most_gates, words, walk->random);
  walk->mover = mover_new(walk->sample_scope, walk->sample, walk->random);
}

static void go_back(Walk *walk, uint32_t counterexample) {
  walk->stride = max_u32(walk->stride * 3 / 4, LEAST_STRIDE);
  sample_add(walk->sample, counterexample);
  if (++walk->failures == FAILURES_PER_RUN) {
    if (walk->changes < walk->failures * LEAST_CHANGES_PER_FAILURE)
      draw_sample(walk, 2 * walk->sample->matrix.words);
    walk->changes = walk->failures = 0;
  }
  sample_load(walk->sample, walk->proved);
}

static void prove(Walk *walk) {
  walk->changes += walk->unproved;
  walk->unproved = 0;
  sample_save(walk->sample, walk->trial);
  uint32_t minterm =
      specification_refute(walk->wanted, walk->trial, &walk->scratch, walk->proofs++);
  if (minterm != NO_MINTERM) {
    go_back(walk, minterm);
    return;
  }
  walk->stride = min_u32(walk->stride + 1 + walk->stride / 32, MOST_STRIDE);
  Circuit *spare = walk->proved;
  walk->proved = walk->trial;
  walk->trial = spare;
  if (sample_gates(walk->sample) <= circuit_gate_count(walk->best))
    sample_save(walk->sample, walk->best);
}

static bool step(Walk *walk, uint32_t temperature) {
  uint32_t rise = 0;
  while (rise < MOST_RISE && sample_gates(walk->sample) + rise < walk->most_gates &&
         random_below(walk->random, PERCENT * PROGRESS_SCALE) < temperature)
    rise++;
  if (!mover_move(walk->mover, rise))
    return false;
  if (++walk->unproved >= walk->stride ||
      sample_gates(walk->sample) < circuit_gate_count(walk->best))
    prove(walk);
  return true;
}

Circuit *anneal(Scope *scope, const Specification *wanted, const Circuit *start,
                const Annealing *plan) {
  Scope *work = scope_child(scope);
  Walk walk = {.wanted = wanted,
               .random = plan->random,
               .scope = work,
               .most_gates = 2 * circuit_gate_count(start) + MOST_RISE,
               .scratch = {.scope = work},
               .trial = circuit_with_inputs(work, wanted->inputs),
               .proved = circuit_tidied(work, start),
               .best = circuit_tidied(work, start),
               .stride = LEAST_STRIDE};
  uint64_t begun = clock_nanoseconds();
  draw_sample(&walk, FIRST_WORDS);
  sample_load(walk.sample, walk.proved);
  for (uint64_t moves = 0; sample_gates(walk.sample) && !control_stopped(plan->control);
       moves += MOVES_PER_POLL) {
    uint64_t progress =
        plan->sweeps ? moves * PROGRESS_SCALE / plan->sweeps / (circuit_gate_count(walk.best) + 1)
                     : (clock_nanoseconds() - begun) * PROGRESS_SCALE / (plan->nanoseconds + 1);
    if (progress >= PROGRESS_SCALE)
      break;
    for (int i = 0; i < MOVES_PER_POLL && sample_gates(walk.sample); i++)
      plan->stats->replacements +=
          step(&walk, plan->temperature * (uint32_t)(PROGRESS_SCALE - progress));
    plan->stats->roots += MOVES_PER_POLL;
  }
  prove(&walk);
  Circuit *result = circuit_tidied(scope, walk.best);
  scope_release(work);
  return result;
}
