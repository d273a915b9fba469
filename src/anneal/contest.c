#include "anneal/contest.h"

// Some functions do best at a high temperature and others at a low one, so runs take turns.
enum { HOT = 80, COOL = 30 };
// A start this many times the size of the smallest circuit does not catch up. Nor does, after its
// round, an entrant that is larger than the best by one gate in HOPELESS_AFTER.
enum { HOPELESS_START = 8, HOPELESS_AFTER = 4 };

Contest contest_new(Scope *scope, const Specification *wanted, const Circuit *original) {
  return (Contest){scope, wanted, {circuit_tidied(scope, original)}, 1};
}

// The later of two that are equal goes behind.
static void enter(Contest *contest, Circuit *circuit) {
  uint32_t at = contest->count++;
  for (; at && contest->entrants[at - 1]->count > circuit->count; at--)
    contest->entrants[at] = contest->entrants[at - 1];
  contest->entrants[at] = circuit;
}

static void keep_best(Contest *contest, uint32_t most, uint32_t most_gates) {
  while (contest->count > 1 &&
         (contest->count > most ||
          circuit_gate_count(contest->entrants[contest->count - 1]) > most_gates))
    circuit_release(contest->entrants[--contest->count]);
}

static uint32_t least_gates(const Contest *contest) {
  return circuit_gate_count(contest->entrants[0]);
}

static uint32_t largest_start(const Contest *contest) {
  return HOPELESS_START * min_u32(least_gates(contest), MOST_CONTEST_GATES / HOPELESS_START);
}

void contest_add_starts(Contest *contest, uint32_t orders, Random *random, Control *control) {
  Starts starts =
      starts_of(contest->scope, contest->wanted, orders, largest_start(contest), random, control);
  for (uint32_t i = 0; i < starts.count; i++)
    enter(contest, starts.circuits[i]);
  keep_best(contest, MOST_STARTS, largest_start(contest));
}

Circuit *contest_run(Scope *scope, const Contest *contest, uint32_t run, Annealing plan) {
  plan.temperature = run / contest->count % 2 ? COOL : HOT;
  return anneal(scope, contest->wanted, contest->entrants[run % contest->count], &plan);
}

void contest_end_round(Contest *contest, Circuit **results, uint32_t runs) {
  uint32_t places = (contest->count + 1) / 2;
  while (contest->count)
    circuit_release(contest->entrants[--contest->count]);
  for (uint32_t run = 0; run < runs; run++) {
    enter(contest, circuit_tidied(contest->scope, results[run]));
    circuit_release(results[run]);
    keep_best(contest, places, UINT32_MAX);
  }
  keep_best(contest, places, least_gates(contest) + least_gates(contest) / HOPELESS_AFTER);
}
