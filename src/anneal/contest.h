// A contest among circuits of one small function. In each round the entrants are annealed, and the
// larger half drops out, so that the time goes to the structures that shrink best.
#pragma once

#include "anneal/anneal.h"
#include "start/starts.h"

// Beyond this many gates a move takes too long for annealing to pay.
enum { MOST_CONTEST_GATES = 4000 };

typedef struct {
  Scope *scope;
  const Specification *wanted;
  Circuit *entrants[MOST_STARTS + 1]; // the smallest first; each meets the specification
  uint32_t count;
} Contest;

Contest contest_new(Scope *scope, const Specification *wanted, const Circuit *original);
// Adds the function's starts, under this many orders of its inputs.
void contest_add_starts(Contest *contest, uint32_t orders, Random *random, Control *control);
// One run of a round. Runs share the entrants out in turn, and may be on different threads. The
// result belongs to `scope`. The plan's temperature is chosen here.
Circuit *contest_run(Scope *scope, const Contest *contest, uint32_t run, Annealing plan);
// Makes the better half of the runs' results the entrants, and releases the results.
void contest_end_round(Contest *contest, Circuit **results, uint32_t runs);
