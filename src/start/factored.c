#include "start/factored.h"

#include <string.h>

typedef struct {
  Circuit *circuit;
  Lit variables[MOST_SPECIFIED_INPUTS];
  uint32_t most_gates;
} Factoring;

static bool is_empty(const Word *table, size_t words) {
  while (words && !table[words - 1])
    words--;
  return !words;
}

// A table of fewer variables than a word has repeats within it.
static Word half_of(const Word *table, uint32_t top, bool value, size_t word) {
  if (top >= VARIABLES_IN_WORD)
    return table[value * (size_t)table_words(top) + word];
  Word kept = table_variable(top, 0) ^ -(Word)!value;
  return (*table & kept) | (table_flipped(table, top, 0) & ~kept);
}

// Covers `on` and nothing of `off`, and leaves the cover's table in `on`. `space` is for the calls
// below.
// NOLINTNEXTLINE(misc-no-recursion): once per variable.
static Lit cover(const Factoring *factoring, Word *on, const Word *off, uint32_t count,
                 Word *space) {
  if (is_empty(on, table_words(count)) ||
      circuit_gate_count(factoring->circuit) > factoring->most_gates)
    return LIT_FALSE;
  if (!count || is_empty(off, table_words(count))) {
    memset(on, -1, table_words(count) * sizeof(Word));
    return LIT_TRUE;
  }
  uint32_t top = count - 1;
  size_t words = table_words(top);
  Word *parts[3] = {space, space + words, space + 2 * words}, *outside = space + 3 * words;
  Lit sum = LIT_FALSE;
  for (int value = 0; value < 2; value++) {
    for (size_t word = 0; word < words; word++) {
      parts[value][word] = half_of(on, top, value, word) & half_of(off, top, !value, word);
      outside[word] = half_of(off, top, value, word);
    }
    Lit quotient = cover(factoring, parts[value], outside, top, outside + words);
    Lit divisor = lit_not_if(factoring->variables[top], !value);
    sum = circuit_or(factoring->circuit, sum, circuit_and(factoring->circuit, divisor, quotient));
  }
  for (size_t word = 0; word < words; word++) {
    parts[2][word] = (half_of(on, top, false, word) & ~parts[0][word]) |
                     (half_of(on, top, true, word) & ~parts[1][word]);
    outside[word] |= half_of(off, top, false, word);
  }
  Lit rest = cover(factoring, parts[2], outside, top, outside + words);
  for (size_t word = 0; word < table_words(count); word++) {
    Word set = table_variable(top, word);
    size_t at = word % words;
    on[word] = (parts[0][at] & ~set) | (parts[1][at] & set) | parts[2][at];
  }
  return circuit_or(factoring->circuit, sum, rest);
}

// The sparser of an output's two sets tends to have the shorter cover.
static bool is_mostly_one(const Specification *wanted, uint32_t output) {
  int64_t balance = 0;
  for (size_t word = 0; word < wanted->sets.words; word++)
    balance += __builtin_popcountll(specified_ones(wanted, output)[word]) -
               __builtin_popcountll(specified_zeros(wanted, output)[word]);
  return balance > 0;
}

void start_from_covers(StartPool *pool, uint32_t most_gates) {
  enum { TABLES_PER_CALL = 4 };
  const Specification *wanted = pool->wanted;
  Factoring factoring = {start_pool_blank(pool), .most_gates = most_gates};
  size_t words = wanted->sets.words;
  Word *sets = NEW_ARRAY(factoring.circuit->scope, Word,
                         2 * words + TABLES_PER_CALL * (words + MOST_SPECIFIED_INPUTS));
  uint32_t swaps[MOST_SPECIFIED_INPUTS];
  for (uint32_t i = 0; i < wanted->inputs; i++) {
    swaps[i] = random_below(pool->random, i + 1);
    factoring.variables[i] = factoring.variables[swaps[i]];
    factoring.variables[swaps[i]] = pool->inputs[i];
  }
  for (uint32_t output = 0; output < wanted->outputs; output++) {
    memcpy(sets, specified_ones(wanted, output), 2 * words * sizeof(Word));
    for (uint32_t i = 0; i < wanted->inputs; i++)
      table_swap(sets, 2 * words, swaps[i], i);
    bool negate = is_mostly_one(wanted, output);
    Lit sum = cover(&factoring, sets + negate * words, sets + !negate * words, wanted->inputs,
                    sets + 2 * words);
    vec_push(&factoring.circuit->outputs, lit_not_if(sum, negate));
  }
  start_pool_add(pool, factoring.circuit);
}
