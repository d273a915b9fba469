// The pattern store. A pattern is a column of input values, and 64 columns make a word. Values
// come from a seeded random background, which takes no room, except where they have been fixed.
// A cube is a partial pattern: literals whose "nodes" are input positions, counted from 0.
#pragma once

#include "aig/literal.h"
#include "base/random.h"
#include "base/vec.h"
#include "simd/simd.h"

// Of a file. Every pattern widens every signature, so this is also the most signature bits.
enum { PATTERN_LIMIT = 1 << 20 };

// The fixed values of one input in one word. `values` has no bit outside `care`.
typedef struct {
  uint32_t word;
  Word care, values;
} PatternEntry;

// One input's entries, by rising word. It has room for the next power of two.
typedef struct {
  uint32_t first, count;
} PatternRow;

typedef struct {
  Scope *scope; // its own, a child of the one given to patterns_new
  uint64_t seed;
  uint32_t inputs;
  uint32_t count;   // columns; those beyond it in the last word are not patterns
  PatternRow *rows; // per input
  uint32_t *keys;   // per input: which background it has; at first its position
  PatternEntry *entries;
  size_t entry_count, entry_capacity;
} Patterns;

// `count` random patterns. With the same seed, a smaller set is the start of a larger one.
Patterns *patterns_new(Scope *parent, uint32_t inputs, uint32_t count, uint64_t seed);
Patterns *patterns_copy(Scope *parent, const Patterns *patterns);
// The same patterns over other inputs: input i has the values of `sources[i]`, or random ones if
// there is no such input.
Patterns *patterns_rewire(Scope *parent, const Patterns *patterns, const uint32_t *sources,
                          uint32_t inputs);
// The listed columns, in that order. They leave their background, so all their values take room.
Patterns *patterns_select(Scope *parent, const Patterns *patterns, const uint32_t *columns,
                          uint32_t count);
void patterns_release(Patterns *patterns);

static inline uint32_t patterns_words(const Patterns *patterns) {
  return (uint32_t)(((size_t)patterns->count + WORD_BITS - 1) / WORD_BITS);
}

// The bits of a word that are patterns.
static inline Word patterns_used(const Patterns *patterns, uint32_t word) {
  if (word == patterns->count / WORD_BITS)
    return ((Word)1 << patterns->count % WORD_BITS) - 1;
  return word < patterns->count / WORD_BITS ? ~(Word)0 : 0;
}

static inline Word patterns_background(const Patterns *patterns, uint32_t key, uint32_t word) {
  return random_at(patterns->seed, (uint64_t)word << 32 | key);
}

// Writes one input's values in the `words` words from `first_word` on.
void patterns_values(const Patterns *patterns, uint32_t input, uint32_t first_word, uint32_t words,
                     Word *values);
// The columns in which the input differs from its background, in rising order.
void patterns_flips(const Patterns *patterns, uint32_t input, Vec *columns);
// Fixes the bits in `care`. Quick when each input's words come in rising order.
void patterns_fix(Patterns *patterns, uint32_t input, uint32_t word, Word care, Word values);
// The first column from `from` on whose fixed values agree with the cube. It may be a new one.
uint32_t patterns_first_fit(const Patterns *patterns, const Lit *cube, uint32_t size,
                            uint32_t from);
// Fixes the cube in that column, adding columns if it must, and returns the column.
uint32_t patterns_pack(Patterns *patterns, const Lit *cube, uint32_t size, uint32_t from);
// Adds the `words` words from `first_word` on, and in them the cubes of a log as in signatures.h.
void patterns_pack_log(Patterns *patterns, const Vec *log, uint32_t first_word, uint32_t words);
