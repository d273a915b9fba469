#include "sim/patterns.h"

#include <string.h>

Patterns *patterns_new(Scope *parent, uint32_t inputs, uint32_t count, uint64_t seed) {
  Scope *scope = scope_child(parent);
  Patterns *patterns = NEW(scope, Patterns);
  *patterns = (Patterns){.scope = scope, .seed = seed, .inputs = inputs, .count = count};
  patterns->rows = NEW_ZEROED(scope, PatternRow, inputs);
  patterns->keys = NEW_ARRAY(scope, uint32_t, inputs);
  for (uint32_t input = 0; input < inputs; input++)
    patterns->keys[input] = input;
  patterns->entries = NEW(scope, PatternEntry);
  patterns->entry_capacity = 1;
  return patterns;
}

static const PatternEntry *row_begin(const Patterns *patterns, uint32_t input) {
  return patterns->entries + patterns->rows[input].first;
}

static const PatternEntry *row_end(const Patterns *patterns, uint32_t input) {
  return row_begin(patterns, input) + patterns->rows[input].count;
}

// The input's first entry for this word or a later one. The search is short in a row with few gaps.
static const PatternEntry *row_find(const Patterns *patterns, uint32_t input, uint32_t word) {
  const PatternEntry *row = row_begin(patterns, input);
  uint32_t count = patterns->rows[input].count;
  if (!count || word <= row->word)
    return row;
  if (word > row[count - 1].word)
    return row + count;
  uint32_t low = count - 1 - min_u32(count - 1, row[count - 1].word - word);
  for (uint32_t high = min_u32(count - 1, word - row->word); low < high;) {
    uint32_t middle = (low + high) / 2;
    if (row[middle].word < word)
      low = middle + 1;
    else
      high = middle;
  }
  return row + low;
}

Patterns *patterns_copy(Scope *parent, const Patterns *patterns) {
  Patterns *copy = patterns_new(parent, patterns->inputs, patterns->count, patterns->seed);
  memcpy(copy->rows, patterns->rows, patterns->inputs * sizeof *copy->rows);
  memcpy(copy->keys, patterns->keys, patterns->inputs * sizeof *copy->keys);
  copy->entries = scope_reserve(copy->scope, copy->entries, &copy->entry_capacity,
                                patterns->entry_count, sizeof(PatternEntry));
  memcpy(copy->entries, patterns->entries, patterns->entry_count * sizeof *copy->entries);
  copy->entry_count = patterns->entry_count;
  return copy;
}

Patterns *patterns_rewire(Scope *parent, const Patterns *patterns, const uint32_t *sources,
                          uint32_t inputs) {
  Patterns *copy = patterns_new(parent, inputs, patterns->count, patterns->seed);
  uint32_t unused_key = 0;
  for (uint32_t input = 0; input < patterns->inputs; input++)
    unused_key = max_u32(unused_key, patterns->keys[input] + 1);
  for (uint32_t input = 0; input < inputs; input++) {
    bool known = sources[input] < patterns->inputs;
    copy->keys[input] = known ? patterns->keys[sources[input]] : unused_key++;
    if (!known)
      continue;
    for (const PatternEntry *entry = row_begin(patterns, sources[input]);
         entry < row_end(patterns, sources[input]); entry++)
      patterns_fix(copy, input, entry->word, entry->care, entry->values);
  }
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

void patterns_values(const Patterns *patterns, uint32_t input, uint32_t first_word, uint32_t words,
                     Word *values) {
  const Patterns seeded = {.seed = patterns->seed}; // which `values` cannot alias
  for (uint32_t i = 0; i < words; i++)
    values[i] = patterns_background(&seeded, patterns->keys[input], first_word + i);
  for (const PatternEntry *entry = row_find(patterns, input, first_word),
                          *end = row_end(patterns, input);
       entry < end && entry->word - first_word < words; entry++) {
    Word *value = &values[entry->word - first_word];
    *value = (*value & ~entry->care) | entry->values;
  }
}

void patterns_flips(const Patterns *patterns, uint32_t input, Vec *columns) {
  vec_clear(columns);
  for (const PatternEntry *entry = row_begin(patterns, input); entry < row_end(patterns, input);
       entry++) {
    Word flips = entry->values ^ patterns_background(patterns, patterns->keys[input], entry->word);
    for (flips &= entry->care & patterns_used(patterns, entry->word); flips; flips &= flips - 1)
      vec_push(columns, entry->word * WORD_BITS + (uint32_t)__builtin_ctzll(flips));
  }
}

// A full row doubles its room: in place if it is the last, or else by moving to the end.
static void make_room(Patterns *patterns, PatternRow *row) {
  if (row->count & (row->count - 1))
    return;
  size_t first =
      row->first + row->count == patterns->entry_count ? row->first : patterns->entry_count;
  size_t end = first + max_u32(2 * row->count, 1);
  if (end > UINT32_MAX)
    scope_fail(patterns->scope, STATUS_NO_MEMORY, "out of memory: too many patterns");
  patterns->entries = scope_reserve(patterns->scope, patterns->entries, &patterns->entry_capacity,
                                    end, sizeof(PatternEntry));
  memmove(patterns->entries + first, patterns->entries + row->first,
          row->count * sizeof(PatternEntry));
  row->first = (uint32_t)first;
  patterns->entry_count = end;
}

void patterns_fix(Patterns *patterns, uint32_t input, uint32_t word, Word care, Word values) {
  PatternRow *row = &patterns->rows[input];
  size_t at = (size_t)(row_find(patterns, input, word) - row_begin(patterns, input));
  if (at == row->count || patterns->entries[row->first + at].word != word) {
    make_room(patterns, row);
    PatternEntry *gap = &patterns->entries[row->first + at];
    memmove(gap + 1, gap, (row->count++ - at) * sizeof *gap);
    *gap = (PatternEntry){.word = word};
  }
  PatternEntry *entry = &patterns->entries[row->first + at];
  entry->care |= care;
  entry->values = (entry->values & ~care) | (values & care);
}

// Words searched at a time, so that the search can end at the first that have room.
enum { SEARCH_WORDS = 32 };

static void find_conflicts(const Patterns *patterns, const Lit *cube, uint32_t size,
                           uint32_t first_word, Word conflicts[SEARCH_WORDS]) {
  uint32_t words = min_u32(patterns_words(patterns) - first_word, SEARCH_WORDS);
  for (uint32_t i = 0, full = 0; i < size && full < words; i++) {
    Word wanted = lit_negated(cube[i]) ? 0 : ~(Word)0;
    uint32_t input = lit_node(cube[i]);
    for (const PatternEntry *entry = row_find(patterns, input, first_word + full),
                            *end = row_end(patterns, input);
         entry < end && entry->word - first_word < SEARCH_WORDS; entry++)
      conflicts[entry->word - first_word] |= entry->care & (entry->values ^ wanted);
    while (full < SEARCH_WORDS && !~conflicts[full])
      full++;
  }
}

uint32_t patterns_first_fit(const Patterns *patterns, const Lit *cube, uint32_t size,
                            uint32_t from) {
  if (from >= patterns->count)
    return from;
  Word before = ((Word)1 << from % WORD_BITS) - 1;
  // Nothing is fixed beyond the last column, so the search ends there at the latest.
  for (uint32_t first_word = from / WORD_BITS;; first_word += SEARCH_WORDS, before = 0) {
    Word conflicts[SEARCH_WORDS] = {before};
    find_conflicts(patterns, cube, size, first_word, conflicts);
    for (uint32_t i = 0; i < SEARCH_WORDS; i++)
      if (~conflicts[i])
        return min_u32((first_word + i) * WORD_BITS + (uint32_t)__builtin_ctzll(~conflicts[i]),
                       patterns->count);
  }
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
