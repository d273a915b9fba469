// Replays a part: the steps that replace one run of a round's gates.
//
// Several threads may replay one part. Each takes every claim as true, and proves those that it is
// the first to reach. So a part holds only if all its replays end, and then the first false claim
// would have been tried against true facts alone.
#pragma once

#include "certificate/check/decide.h"
#include "certificate/check/record.h"

#include <stdatomic.h>

typedef struct {
  Cursor steps;
  Node begin, end;         // the run
  _Atomic uint64_t taken;  // claims that some thread has undertaken to prove
  atomic_bool is_replayed; // once, to its end, so that all its claims are taken

  // What replaces the run, in a scope of its own. Its gates are numbered from the listing's end.
  Scope *scope;
  Vec gates;   // two fanins each
  Vec exports; // a node of the run and a literal that equals it, two by two
} Part;

// What ended a replay early.
typedef struct {
  uint64_t record, step; // 0 if nothing has
  Error error;
} Fault;

// What a thread keeps from one part to the next.
typedef struct {
  Scope *scope;
  Control *control;
  int conflict_limit;
  Facts facts;
  Excerpt excerpt;
  Vec pairs, exports;
  ClaimCounts counts;
  Fault fault;
} Replayer;

Replayer *replayer_new(Scope *scope, Control *control, int conflict_limit);
// `known` has literals of the listing, two by two, that are equal.
void part_replay(Replayer *replayer, Part *part, Listing listing, const Vec *known);
// Follows one of the part's replays, and sets what replaces the run.
void part_take_result(const Replayer *replayer, Part *part);
