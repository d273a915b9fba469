// Truth tables. Variable v is bit v of the minterm, and a table repeats over the variables that it
// does not have. A Truth has eight variables; the table_ functions take any power of two of words.
#pragma once

#include "simd/simd.h"

#include <assert.h>

enum { TRUTH_VARIABLES = 8, TRUTH_WORDS = 4, VARIABLES_IN_WORD = 6 };

typedef struct {
  Word words[TRUTH_WORDS];
} Truth;

static inline uint32_t table_words(uint32_t variables) {
  return variables <= VARIABLES_IN_WORD ? 1 : 1U << (variables - VARIABLES_IN_WORD);
}

static inline Word word_variable(uint32_t variable) {
  static const Word within[VARIABLES_IN_WORD] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                                 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                                 0xffff0000ffff0000, 0xffffffff00000000};
  return within[variable];
}

static inline Word table_variable(uint32_t variable, size_t word) {
  return variable < VARIABLES_IN_WORD ? word_variable(variable)
                                      : -(Word)(word >> (variable - VARIABLES_IN_WORD) & 1);
}

static inline bool table_bit(const Word *table, uint32_t minterm) {
  return table[minterm / WORD_BITS] >> minterm % WORD_BITS & 1;
}

// The table's word with the variable complemented.
static inline Word table_flipped(const Word *table, uint32_t variable, size_t word) {
  if (variable >= VARIABLES_IN_WORD)
    return table[word ^ (size_t)1 << (variable - VARIABLES_IN_WORD)];
  Word ones = table_variable(variable, 0);
  return (table[word] & ones) >> (1U << variable) | (table[word] & ~ones) << (1U << variable);
}

static inline bool table_depends(const Word *table, size_t words, uint32_t variable) {
  for (size_t word = 0; word < words; word++)
    if (table[word] != table_flipped(table, variable, word))
      return true;
  return false;
}

// Exchanges two variables of a table of one word, of which `low` is not the higher.
static inline Word word_swap(Word table, uint32_t low, uint32_t high) {
  assert(low <= high && high < VARIABLES_IN_WORD);
  uint32_t distance = (1U << high) - (1U << low);
  Word change = (table ^ table >> distance) & word_variable(low) & ~word_variable(high);
  return table ^ change ^ change << distance;
}

// The same for a table of any size.
static inline void table_swap(Word *table, size_t words, uint32_t low, uint32_t high) {
  for (size_t word = 0; word < words; word++) {
    Word moving = table_variable(low, word) & ~table_variable(high, word);
    uint32_t distance = (1U << high) - (1U << low);
    if (!moving)
      continue;
    Word *partner = &table[word + (distance + (high >= VARIABLES_IN_WORD ? 32 : 0)) / WORD_BITS];
    if (high < VARIABLES_IN_WORD) {
      Word change = (table[word] ^ table[word] >> distance) & moving;
      table[word] ^= change | change << distance;
    } else {
      uint32_t shift = low < VARIABLES_IN_WORD ? 1U << low : 0;
      Word change = (table[word] ^ *partner << shift) & moving;
      table[word] ^= change;
      *partner ^= change >> shift;
    }
  }
}

static inline Truth truth_of_table(const Word *table, size_t words) {
  Truth truth;
  for (size_t word = 0; word < TRUTH_WORDS; word++)
    truth.words[word] = table[word & (words - 1)];
  return truth;
}

static inline Truth truth_constant(bool value) {
  Word word = -(Word)value;
  return truth_of_table(&word, 1);
}

static inline Truth truth_variable(uint32_t variable) {
  Truth truth;
  for (size_t word = 0; word < TRUTH_WORDS; word++)
    truth.words[word] = table_variable(variable, word);
  return truth;
}

static inline Truth truth_and(Truth a, Truth b) {
  for (size_t word = 0; word < TRUTH_WORDS; word++)
    a.words[word] &= b.words[word];
  return a;
}

static inline Truth truth_xor(Truth a, Truth b) {
  for (size_t word = 0; word < TRUTH_WORDS; word++)
    a.words[word] ^= b.words[word];
  return a;
}

static inline Truth truth_not_if(Truth a, bool negate) {
  return truth_xor(a, truth_constant(negate));
}
static inline Truth truth_not(Truth a) {
  return truth_not_if(a, true);
}
static inline Truth truth_minus(Truth a, Truth b) {
  return truth_and(a, truth_not(b));
}
static inline Truth truth_or(Truth a, Truth b) {
  return truth_xor(a, truth_minus(b, a));
}
static inline Truth truth_mux(Truth select, Truth then, Truth otherwise) {
  return truth_xor(otherwise, truth_and(select, truth_xor(then, otherwise)));
}
static inline bool truth_is_false(Truth a) {
  return !(a.words[0] | a.words[1] | a.words[2] | a.words[3]);
}
static inline bool truth_equal(Truth a, Truth b) {
  return truth_is_false(truth_xor(a, b));
}

static inline Truth truth_flip(Truth a, uint32_t variable) {
  Truth flipped;
  for (size_t word = 0; word < TRUTH_WORDS; word++)
    flipped.words[word] = table_flipped(a.words, variable, word);
  return flipped;
}

static inline bool truth_depends(Truth a, uint32_t variable) {
  return table_depends(a.words, TRUTH_WORDS, variable);
}

static inline Truth truth_cofactor(Truth a, uint32_t variable, bool value) {
  if (variable >= VARIABLES_IN_WORD)
    return truth_mux(truth_not_if(truth_variable(variable), value), truth_flip(a, variable), a);
  uint32_t distance = 1U << variable;
  for (size_t word = 0; word < TRUTH_WORDS; word++) {
    Word half = a.words[word] >> (value ? distance : 0) & ~table_variable(variable, 0);
    a.words[word] = half | half << distance;
  }
  return a;
}
