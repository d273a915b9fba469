#include "sim/patterns.h"

#include <string.h>

Patterns *patterns_new(Scope *parent, uint32_t inputs, uint32_t count, uint64_t seed) {
  Scope *scope = scope_child(parent);
  Patterns *patterns = NEW(scope, Patterns);
  *patterns =
      (Patterns){.scope = scope, .seed = seed, .inputs = inputs, .count = count, .entry_count = 1};
  patterns->first = NEW_ZEROED(scope, uint32_t, inputs);
  patterns->keys = NEW_ARRAY(scope, uint32_t, inputs);
  for (uint32_t input = 0; input < inputs; input++)
    patterns->keys[input] = input;
  patterns->entries = NEW(scope, PatternEntry);
  patterns->entry_capacity = 1;
  return patterns;
}

Patterns *patterns_copy(Scope *parent, const Patterns *patterns) {
  Patterns *copy = patterns_new(parent, patterns->inputs, patterns->count, patterns->seed);
  memcpy(copy->first, patterns->first, patterns->inputs * sizeof *copy->first);
  memcpy(copy->keys, patterns->keys, patterns->inputs * sizeof *copy->keys);
  RESIZE(copy->scope, copy->entries, patterns->entry_count);
  memcpy(copy->entries, patterns->entries, patterns->entry_count * sizeof *copy->entries);
  copy->entry_count = copy->entry_capacity = patterns->entry_count;
  return copy;
}

Patterns *patterns_rewire(Scope *parent, const Patterns *patterns, const uint32_t *sources,
                          uint32_t inputs) {
  Patterns *copy = patterns_new(parent, inputs, patterns->count, patterns->seed);
  Vec chain = vec_new(copy->scope);
  uint32_t unused_key = 0;
  for (uint32_t input = 0; input < patterns->inputs; input++)
    unused_key = max_u32(unused_key, patterns->keys[input] + 1);
  for (uint32_t input = 0; input < inputs; input++) {
    bool known = sources[input] < patterns->inputs;
    copy->keys[input] = known ? patterns->keys[sources[input]] : unused_key++;
    for (uint32_t at = known ? patterns->first[sources[input]] : 0; at;
         at = patterns->entries[at].next)
      vec_push(&chain, at);
    while (chain.count) {
      const PatternEntry *entry = &patterns->entries[vec_pop(&chain)];
      patterns_fix(copy, input, entry->word, entry->care, entry->values);
    }
  }
  scope_free(chain.at);
  return copy;
}

Patterns *patterns_select(Scope *parent, const Patterns *patterns, const uint32_t *columns,
                          uint32_t count) {
  Patterns *copy = patterns_new(parent, patterns->inputs, count, patterns->seed);
  Word *row = NEW_ARRAY(copy->scope, Word, patterns_words(patterns));
  for (uint32_t input = 0; input < patterns->inputs; input++) {
    patterns_values(patterns, input, 0, patterns_words(patterns), row);
    for (uint32_t word = 0; word < patterns_words(copy); word++) {
      Word values = 0;
      for (uint32_t i = word * WORD_BITS; i < min_u32(count, (word + 1) * WORD_BITS); i++)
        values |= (row[columns[i] / WORD_BITS] >> columns[i] % WORD_BITS & 1) << i % WORD_BITS;
      patterns_fix(copy, input, word, patterns_used(copy, word), values);
    }
  }
  scope_free(row);
  return copy;
}

void patterns_release(Patterns *patterns) {
  scope_release(patterns->scope);
}

// Each input's entries are listed by falling word, so work on the newest words ends early.

void patterns_values(const Patterns *patterns, uint32_t input, uint32_t first_word, uint32_t words,
                     Word *values) {
  const Patterns seeded = {.seed = patterns->seed}; // which `values` cannot alias
  for (uint32_t i = 0; i < words; i++)
    values[i] = patterns_background(&seeded, patterns->keys[input], first_word + i);
  for (uint32_t at = patterns->first[input]; at; at = patterns->entries[at].next) {
    const PatternEntry *entry = &patterns->entries[at];
    if (entry->word < first_word)
      break;
    if (entry->word - first_word < words) {
      Word *value = &values[entry->word - first_word];
      *value = (*value & ~entry->care) | entry->values;
    }
  }
}

void patterns_flips(const Patterns *patterns, uint32_t input, Vec *columns) {
  vec_clear(columns);
  for (uint32_t at = patterns->first[input]; at; at = patterns->entries[at].next) {
    const PatternEntry *entry = &patterns->entries[at];
    Word flips = entry->values ^ patterns_background(patterns, patterns->keys[input], entry->word);
    for (flips &= entry->care & patterns_used(patterns, entry->word); flips;) {
      uint32_t bit = WORD_BITS - 1 - (uint32_t)__builtin_clzll(flips);
      vec_push(columns, entry->word * WORD_BITS + bit);
      flips ^= (Word)1 << bit;
    }
  }
}

void patterns_fix(Patterns *patterns, uint32_t input, uint32_t word, Word care, Word values) {
  if (patterns->entry_count == UINT32_MAX)
    scope_fail(patterns->scope, STATUS_NO_MEMORY, "out of memory: too many patterns");
  patterns->entries = scope_reserve(patterns->scope, patterns->entries, &patterns->entry_capacity,
                                    patterns->entry_count + 1, sizeof(PatternEntry));
  uint32_t *link = &patterns->first[input];
  while (*link && patterns->entries[*link].word > word)
    link = &patterns->entries[*link].next;
  if (!*link || patterns->entries[*link].word != word) {
    patterns->entries[patterns->entry_count] = (PatternEntry){.next = *link, .word = word};
    *link = (uint32_t)patterns->entry_count++;
  }
  PatternEntry *entry = &patterns->entries[*link];
  entry->care |= care;
  entry->values = (entry->values & ~care) | (values & care);
}

uint32_t patterns_first_fit(Patterns *patterns, const Lit *cube, uint32_t size, uint32_t from) {
  if (from >= patterns->count)
    return from;
  uint32_t first_word = from / WORD_BITS, words = patterns_words(patterns) - first_word + 1;
  Word *conflicts = patterns->conflicts = scope_reserve(
      patterns->scope, patterns->conflicts, &patterns->conflict_capacity, words, sizeof(Word));
  memset(conflicts, 0, words * sizeof(Word));
  conflicts[0] = ((Word)1 << from % WORD_BITS) - 1;
  for (uint32_t i = 0; i < size; i++) {
    Word wanted = lit_negated(cube[i]) ? 0 : ~(Word)0;
    for (uint32_t at = patterns->first[lit_node(cube[i])]; at; at = patterns->entries[at].next) {
      const PatternEntry *entry = &patterns->entries[at];
      if (entry->word < first_word)
        break;
      conflicts[entry->word - first_word] |= entry->care & (entry->values ^ wanted);
    }
  }
  uint32_t word = 0;
  while (!~conflicts[word])
    word++;
  return min_u32((first_word + word) * WORD_BITS + (uint32_t)__builtin_ctzll(~conflicts[word]),
                 patterns->count);
}

uint32_t patterns_pack(Patterns *patterns, const Lit *cube, uint32_t size, uint32_t from) {
  uint32_t column = patterns_first_fit(patterns, cube, size, from);
  Word bit = (Word)1 << column % WORD_BITS;
  for (uint32_t i = 0; i < size; i++)
    patterns_fix(patterns, lit_node(cube[i]), column / WORD_BITS, bit,
                 lit_negated(cube[i]) ? 0 : bit);
  patterns->count = max_u32(patterns->count, column + 1);
  return column;
}

// A cube goes back to the column that it was found in if it can, since the random values around it
// have refuted candidates too.
void patterns_pack_log(Patterns *patterns, const Vec *log, uint32_t first_word, uint32_t words) {
  if (words)
    patterns->count = max_u32(patterns->count, (first_word + words) * WORD_BITS);
  for (uint32_t at = 0; at < log->count; at += 2 + log->at[at + 1])
    patterns_pack(patterns, &log->at[at + 2], log->at[at + 1],
                  first_word * WORD_BITS + log->at[at]);
}
