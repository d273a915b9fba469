// Times the insertion of counter-examples, which re-simulates a TFO in one word, beside a full
// simulation, and checks that both give the same signatures. Prints CSV.
//
// The counter-examples are those of a stuck-at check from 64 random patterns, for gates picked at
// random.
//
// Usage: bench_resimulate NETLIST
#include "aig/load.h"
#include "base/clock.h"
#include "bench/program.h"
#include "io/formats.h"
#include "prove/justify.h"

#include <string.h>

enum {
  SIGNATURE_WORDS = 16,
  // Several times the columns, so that the mean includes the opening of new words.
  MOST_INSERTIONS = 5000,
  // The least of several trials leaves out the time that other processes took.
  TRIALS = 5,
  // Gates that are harder to justify are passed over.
  JUSTIFY_CONFLICTS = 10,
  JUSTIFY_ASSIGNMENTS = 10000,
};

static Aig *load(Scope *scope, const Circuit *logic) {
  Aig *aig = aig_new(scope);
  aig_load(aig, logic, NEW_ARRAY(scope, Lit, logic->count));
  return aig;
}

static Signatures *simulate(Scope *scope, Aig *aig) {
  uint32_t *keys = NEW_ARRAY(scope, uint32_t, aig->inputs);
  for (uint32_t i = 0; i < aig->inputs; i++)
    keys[i] = i;
  PatternSources sources = {.given = patterns_new(scope, aig->inputs, WORD_BITS, 1),
                            .least_words = SIGNATURE_WORDS};
  Signatures *signatures = signatures_new(scope, aig, simd_kernels(SIMD_AUTO));
  signatures_start(signatures, &sources, keys);
  signatures_simulate(signatures);
  return signatures;
}

typedef struct {
  uint32_t count;
  uint64_t nanoseconds;
} Insertions;

static Insertions time_insertions(Scope *scope, Signatures *signatures) {
  const Aig *aig = signatures->aig;
  const JustifyLimits limits = {JUSTIFY_CONFLICTS, JUSTIFY_ASSIGNMENTS};
  Justifier *justifier = justifier_new(scope, signatures);
  Random random = {1};
  Vec cube = vec_new(scope);
  Insertions done = {0};
  for (uint32_t tries = 0; tries < aig->gates && done.count < MOST_INSERTIONS; tries++) {
    Node gate = aig->first_gate + random_below(&random, aig->gates);
    Lit value = signature_constant(signatures, gate);
    if (value == LIT_NONE || justify(justifier, lit_not_if(lit_of(gate), value == LIT_TRUE), limits,
                                     tries % WORD_BITS, &cube) != REFUTED)
      continue;
    uint64_t start = clock_nanoseconds();
    signatures_insert(signatures, &cube);
    done.nanoseconds += clock_nanoseconds() - start;
    done.count++;
  }
  return done;
}

static uint64_t time_simulation(Scope *scope, Signatures *signatures) {
  size_t words = signatures->aig->count * signatures->matrix.words;
  Word *before = NEW_ARRAY(scope, Word, words);
  memcpy(before, signatures->matrix.rows, words * sizeof(Word));
  uint64_t best = UINT64_MAX;
  for (int trial = 0; trial < TRIALS; trial++) {
    uint64_t start = clock_nanoseconds();
    signatures_simulate(signatures);
    uint64_t elapsed = clock_nanoseconds() - start;
    best = elapsed < best ? elapsed : best;
  }
  if (memcmp(before, signatures->matrix.rows, words * sizeof(Word)) != 0)
    scope_fail(scope, STATUS_BAD_INPUT, "the insertions and the full simulation disagree");
  return best;
}

static void measure(Scope *scope, void *path) {
  if (!path)
    scope_fail(scope, STATUS_BAD_USAGE, "give one netlist");
  Aig *aig = load(scope, netlist_read(scope, path, NULL, NULL)->logic);
  Signatures *signatures = simulate(scope, aig);
  Insertions insertions = time_insertions(scope, signatures);
  uint64_t full = time_simulation(scope, signatures);
  puts("gates,bits,insertions,all_insertions_nanoseconds,one_simulation_nanoseconds");
  printf("%u,%zu,%u,%.0f,%.0f\n", aig->gates, signatures->matrix.words * WORD_BITS,
         insertions.count, (double)insertions.nanoseconds, (double)full);
}

int main(int argc, char **argv) {
  return program_run("bench_resimulate", measure, argc == 2 ? argv[1] : NULL);
}
