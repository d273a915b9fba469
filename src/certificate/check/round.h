// A round: a circuit, and the parts that replace runs of its gates by others of the same functions.
#pragma once

#include "base/workers.h"
#include "certificate/check/part.h"

typedef struct {
  Workers *workers;
  Control *control;
  int conflict_limit;
  ClaimCounts counts; // of the rounds that were replayed whole; the rest depends on timing
  Replayer *replayers[WORKERS_MAX];
} Checkers;

typedef struct {
  Scope *scope;
  Listing listing;
  Vec known; // literals of the listing, two by two, that are equal
  Part *parts;
  size_t count, capacity;
} Round;

// Takes a part's record, from its second number on.
void round_add_part(Round *round, Cursor cursor);
// Checks the parts, and builds the circuit that they leave. Returns, for each node of the listing,
// an equal literal of the graph, or LIT_NONE if its part has dropped it.
const Lit *round_replay(Round *round, Checkers *checkers, Graph *graph);
// Threads may each meet another fault. Returns the first in the file, which is the one that a
// single thread would have met, or NULL if no replay has failed.
const Error *checkers_first_fault(const Checkers *checkers);
