// Expressive patterns: the paper's StuckAtCheck with b patterns a value, and its
// ObservablePatternGeneration, for some gates at a time.
//
// Patterns come in waves. A wave counts what the last wave's columns give each gate, and then finds
// one cube for each value that still lacks something. Columns that have been counted never change,
// so the counts are true of the final set however cubes are packed.
#pragma once

#include "patgen/slice.h"
#include "prove/ladder.h"

enum {
  OBSERVED = 1,
  // No further pattern gives the value at all, or gives it observably.
  VALUE_EXHAUSTED = 2,
  OBSERVABLE_EXHAUSTED = 4,
  // The search for one ran into a limit.
  VALUE_ABANDONED = 8,
  OBSERVABLE_ABANDONED = 16,
  NEVER_OCCURS = 32,
};

// What the patterns do for one value of a gate, that is for a literal being true.
typedef struct {
  uint32_t repeats; // the first of its list in Wave.repeats, or 0
  uint16_t seen;    // in distinct patterns; counting stops at what is wanted
  uint8_t flags;
} Coverage;

typedef struct {
  uint32_t wanted;    // distinct patterns for each value
  uint32_t depth;     // of the TFO within which to be observable; 0 for no such demand
  int conflict_limit; // 0 for justification alone
  Coverage *coverage; // per literal of the subject
  const Patterns *patterns;
  uint32_t first_new;   // the columns before it have been counted
  const Word *distinct; // as distinct_columns gives
  // Lists of columns in which a value's cube became a repeated pattern, so that the next cube must
  // avoid them: pairs of a column and the position of the next pair, or 0.
  Vec repeats;
} Wave;

// Whether the value has all that was asked for, or all that there is.
bool wave_satisfies(const Wave *wave, Lit lit);
// Whether a further pattern should be looked for.
bool wave_wants(const Wave *wave, Lit lit);

// One thread's working state.
typedef struct Generator Generator;

Generator *generator_new(Scope *scope, const Subject *subject, const Kernels *kernels, Stats *stats,
                         Control *control);
// Loads the gates' slice and brings their coverage up to date.
void generator_count(Generator *generator, const Wave *wave, const Node *gates, uint32_t count);
// Then appends cubes for them, each as the literal that it serves, its size and its literals as in
// patterns.h.
void generator_search(Generator *generator, uint64_t seed, Vec *cubes);
