#include "patgen/distinct.h"

// The columns that agree with another in all inputs so far, in rising order.
typedef struct {
  Vec columns, classes;
  Vec sizes, numbers; // per class and value of the next input
  uint32_t class_count;
} Ties;

static void split(Ties *ties, const Word *row) {
  vec_fill(&ties->sizes, 2 * (size_t)ties->class_count, 0);
  vec_fill(&ties->numbers, 2 * (size_t)ties->class_count, UINT32_MAX);
  for (uint32_t i = 0; i < ties->columns.count; i++) {
    uint32_t column = ties->columns.at[i], *class = &ties->classes.at[i];
    *class = 2 * *class + (row[column / WORD_BITS] >> column % WORD_BITS & 1);
    ties->sizes.at[*class]++;
  }
  uint32_t kept = ties->class_count = 0;
  for (uint32_t i = 0; i < ties->columns.count; i++) {
    uint32_t class = ties->classes.at[i];
    if (ties->sizes.at[class] == 1)
      continue;
    if (ties->numbers.at[class] == UINT32_MAX)
      ties->numbers.at[class] = ties->class_count++;
    ties->columns.at[kept] = ties->columns.at[i];
    ties->classes.at[kept++] = ties->numbers.at[class];
  }
  ties->columns.count = kept;
}

// A few dozen inputs usually tell all columns apart, and the others are then never looked at.
Word *distinct_columns(Scope *scope, const Patterns *patterns) {
  uint32_t words = patterns_words(patterns);
  Word *distinct = NEW_ARRAY(scope, Word, words);
  Scope *work = scope_child(scope);
  Word *row = NEW_ARRAY(work, Word, words);
  Ties ties = {vec_new(work), vec_new(work), vec_new(work), vec_new(work), 1};
  for (uint32_t column = 0; column < patterns->count; column++)
    vec_push(&ties.columns, column);
  vec_fill(&ties.classes, patterns->count, 0);
  for (uint32_t input = 0; input < patterns->inputs && ties.columns.count; input++) {
    patterns_values(patterns, input, 0, words, row);
    split(&ties, row);
  }
  for (uint32_t word = 0; word < words; word++)
    distinct[word] = patterns_used(patterns, word);
  vec_fill(&ties.sizes, ties.class_count, 0);
  for (uint32_t i = 0; i < ties.columns.count; i++)
    if (ties.sizes.at[ties.classes.at[i]]++)
      distinct[ties.columns.at[i] / WORD_BITS] ^= (Word)1 << ties.columns.at[i] % WORD_BITS;
  scope_release(work);
  return distinct;
}
