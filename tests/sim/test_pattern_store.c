// The sparse pattern store beside a plain table.
#include "patgen/distinct.h"
#include "support/files.h"

#include <string.h>

enum { INPUTS = 12, COLUMNS = 6000, WORDS = COLUMNS / WORD_BITS + 1, FREE = 2, SEED = 7 };

typedef uint8_t Column[INPUTS];

static bool value_at(const Patterns *patterns, uint32_t input, uint32_t column) {
  Word values;
  patterns_values(patterns, input, column / WORD_BITS, 1, &values);
  return values >> column % WORD_BITS & 1;
}

static bool fits(const Column column, const Lit *cube, uint32_t size) {
  for (uint32_t i = 0; i < size; i++)
    if (column[lit_node(cube[i])] == lit_negated(cube[i]))
      return false;
  return true;
}

static uint32_t random_cube(Random *random, Lit cube[INPUTS]) {
  uint32_t size = 0;
  // The last inputs are seldom fixed, so their rows have gaps.
  for (uint32_t input = 0; input < INPUTS; input++)
    if (input < INPUTS - 2 || !random_below(random, 100))
      cube[size++] = lit_not_if(lit_of(input), random_below(random, 2));
  return size;
}

static void cubes_go_to_the_first_column_that_fits(Scope *scope) {
  Column *table = NEW_ARRAY(scope, Column, COLUMNS);
  memset(table, FREE, COLUMNS * sizeof *table);
  Patterns *patterns = patterns_new(scope, INPUTS, 0, SEED);
  Random random = {SEED};
  for (uint32_t round = 0; round < COLUMNS; round++) {
    Lit cube[INPUTS];
    uint32_t size = random_cube(&random, cube);
    uint32_t from = round % 2 ? patterns->count : random_below(&random, patterns->count + 1);
    uint32_t column = from;
    while (!fits(table[column], cube, size))
      column++;
    assert_int_equal(patterns_pack(patterns, cube, size, from), column);
    for (uint32_t i = 0; i < size; i++)
      table[column][lit_node(cube[i])] = !lit_negated(cube[i]);
  }
  const Patterns *copy = patterns_copy(scope, patterns);
  const Patterns *background = patterns_new(scope, INPUTS, COLUMNS, SEED);
  for (uint32_t input = 0; input < INPUTS; input++) {
    Word row[WORDS];
    patterns_values(copy, input, 0, WORDS, row);
    for (uint32_t column = 0; column < COLUMNS; column++) {
      uint8_t fixed = table[column][input];
      bool expected = fixed == FREE ? value_at(background, input, column) : fixed;
      assert_int_equal(value_at(patterns, input, column), expected);
      assert_int_equal(row[column / WORD_BITS] >> column % WORD_BITS & 1, expected);
    }
  }
}

static void only_the_first_of_equal_columns_is_distinct(Scope *scope) {
  const Patterns *patterns = patterns_new(scope, INPUTS, COLUMNS, SEED);
  const Word *distinct = distinct_columns(scope, patterns);
  bool *met = NEW_ZEROED(scope, bool, 1 << INPUTS);
  for (uint32_t column = 0; column < COLUMNS; column++) {
    uint32_t number = 0;
    for (uint32_t input = 0; input < INPUTS; input++)
      number = 2 * number + value_at(patterns, input, column);
    assert_int_equal(distinct[column / WORD_BITS] >> column % WORD_BITS & 1, !met[number]);
    met[number] = true;
  }
  assert_int_equal(distinct[WORDS - 1] >> COLUMNS % WORD_BITS, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {SCOPED_TEST(cubes_go_to_the_first_column_that_fits),
                                     SCOPED_TEST(only_the_first_of_equal_columns_is_distinct)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
