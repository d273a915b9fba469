// Counters and timers. Each worker fills its own Stats, and the sum is the run's report. The names
// are JSON keys, so they may be added to but not changed.
#pragma once

#include "base/clock.h"
#include "base/trace.h"

// Phases do not overlap on one thread. A phase's time includes the rungs that it called.
#define PHASES(X)                                                                                  \
  X(PARTITION, "partition")                                                                        \
  X(LOAD, "load")                                                                                  \
  X(SIMULATE, "simulate")                                                                          \
  X(PATTERNS, "patterns")                                                                          \
  X(SWEEP, "sweep")                                                                                \
  X(RESUB, "resub")                                                                                \
  X(REWRITE, "rewrite")                                                                            \
  X(REASSOCIATE, "reassociate")                                                                    \
  X(BALANCE, "balance")                                                                            \
  X(REWIRE, "rewire")                                                                              \
  X(STARTS, "starts")                                                                              \
  X(ANNEAL, "anneal")                                                                              \
  X(CHOICES, "choices")                                                                            \
  X(MAP, "map")                                                                                    \
  X(MAPPED_RESUB, "mapped_resub")                                                                  \
  X(SIZE, "size")                                                                                  \
  X(MERGE, "merge")

#define RUNGS(X)                                                                                   \
  X(TABLE, "truth_table")                                                                          \
  X(JUSTIFY, "justification")                                                                      \
  X(SAT, "sat")

#define X(id, name) PHASE_##id,
typedef enum { PHASES(X) PHASE_COUNT } Phase;
#undef X
#define X(id, name) RUNG_##id,
typedef enum { RUNGS(X) RUNG_COUNT } Rung;
#undef X

typedef struct {
  uint64_t nanoseconds; // summed over threads
  uint64_t runs;
  uint64_t roots;        // nodes examined
  uint64_t replacements; // changes made
  int64_t removed;       // AND nodes saved
} PhaseStats;

typedef struct {
  uint64_t nanoseconds;
  uint64_t calls, proved, refuted; // the other calls were left undecided
} RungStats;

typedef struct {
  PhaseStats phases[PHASE_COUNT];
  RungStats rungs[RUNG_COUNT];
  uint64_t counterexamples; // candidates refuted, on any rung
  uint64_t regions;
} Stats;

const char *phase_name(Phase phase);
const char *rung_name(Rung rung);
void stats_add(Stats *sum, const Stats *part);
// Books the time since the span's start to a phase, and returns the time now.
uint64_t book_phase(Stats *stats, Trace *trace, Phase phase, TraceSpan span);
