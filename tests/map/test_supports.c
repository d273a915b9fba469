// The search for supports, on random signatures in which a known one is planted.
#include "map/resub/supports.h"
#include "support/files.h"
#include "support/graphs.h"

enum { DIVISORS = 40, ROOT = DIVISORS + 1, CARE, ROWS, WORDS = 2 * SIMD_BLOCK_WORDS };

typedef struct {
  Matrix matrix;
  Lit divisors[DIVISORS];
  Supports *search;
  Support planted;
} Problem;

static uint32_t bit_of(const Problem *problem, Lit lit, uint32_t pattern) {
  return table_bit(matrix_row(problem->matrix, lit_node(lit)), pattern) != lit_negated(lit);
}

static uint32_t minterm_of(const Problem *problem, const Support *support, uint32_t pattern) {
  uint32_t minterm = 0;
  for (uint32_t i = 0; i < support->count; i++)
    minterm |= bit_of(problem, problem->divisors[support->members[i]], pattern) << i;
  return minterm;
}

// The root is the parity of `size` divisors where it is cared for, and random elsewhere.
static Problem *problem_new(Scope *scope, Random *random, uint32_t size) {
  Problem *problem = NEW(scope, Problem);
  Matrix matrix = problem->matrix = (Matrix){NEW_ZEROED(scope, Word, (size_t)ROWS * WORDS), WORDS};
  for (size_t word = WORDS; word < (size_t)ROWS * WORDS; word++)
    matrix.rows[word] = random_next(random);
  uint32_t order[DIVISORS];
  for (uint32_t i = 0; i < DIVISORS; i++) {
    problem->divisors[i] = lit_not_if(lit_of(1 + i), one_in(random, 2));
    order[i] = i;
  }
  random_shuffle(random, order, DIVISORS);
  for (size_t word = 0; word < WORDS; word++)
    matrix_row(matrix, ROOT)[word] &= ~matrix_row(matrix, CARE)[word];
  for (uint32_t i = 0; i < size; i++) {
    problem->planted.members[problem->planted.count++] = (uint8_t)order[i];
    for (size_t word = 0; word < WORDS; word++)
      matrix_row(matrix, ROOT)[word] ^= matrix_row(matrix, 1 + order[i])[word];
  }
  problem->search = supports_new(scope, simd_kernels(SIMD_AUTO), random);
  supports_start(problem->search, matrix, problem->divisors, DIVISORS, lit_of(ROOT), lit_of(CARE));
  return problem;
}

// The tables have what the patterns that are cared for show, and nothing else.
static void assert_tables(const Problem *problem, const Support *support) {
  bool seen[2][1 << TRUTH_VARIABLES] = {{false}};
  for (uint32_t pattern = 0; pattern < WORDS * WORD_BITS; pattern++)
    seen[bit_of(problem, lit_of(ROOT), pattern)][minterm_of(problem, support, pattern)] |=
        bit_of(problem, lit_of(CARE), pattern);
  for (uint32_t minterm = 0; minterm < 1 << TRUTH_VARIABLES; minterm++) {
    assert_int_equal(table_bit(support->on.words, minterm),
                     seen[1][minterm % (1U << support->count)]);
    assert_int_equal(table_bit(support->off.words, minterm),
                     seen[0][minterm % (1U << support->count)]);
  }
}

static uint64_t set_of(const Support *support) {
  uint64_t set = 0;
  for (uint32_t i = 0; i < support->count; i++)
    set |= (uint64_t)1 << support->members[i];
  return set;
}

static void check_at_random(Scope *scope, Random *random) {
  const Problem *problem = problem_new(scope, random, random_between(random, 1, TRUTH_VARIABLES));
  Support support = problem->planted;
  assert_true(supports_check(problem->search, &support));
  assert_tables(problem, &support);
  support.count--;
  assert_false(supports_check(problem->search, &support));
  assert_tables(problem, &support);
}

static void the_tables_are_read_off_the_care_set(Scope *scope) {
  for_each_seed(scope, 30, check_at_random);
}

static void drop_at_random(Scope *scope, Random *random) {
  const Problem *problem = problem_new(scope, random, random_between(random, 2, 5));
  Support support = problem->planted;
  uint32_t spare = (uint32_t)__builtin_ctzll(~set_of(&support));
  support.members[support.count++] = support.members[0];
  support.members[0] = (uint8_t)spare;
  assert_true(supports_check(problem->search, &support));
  assert_false(support_try_without(&support, 1));
  assert_true(support_try_without(&support, 0));
  assert_int_equal(set_of(&support), set_of(&problem->planted));
  assert_tables(problem, &support);
}

static void only_a_needless_member_is_dropped(Scope *scope) {
  for_each_seed(scope, 20, drop_at_random);
}

static void search_at_random(Scope *scope, Random *random) {
  uint32_t missing = random_between(random, 1, 2);
  const Problem *problem = problem_new(scope, random, missing + random_below(random, 4));
  Support base = problem->planted, found;
  base.count -= missing;
  assert_false(supports_check(problem->search, &base));

  supports_open(problem->search, &base, 2, DIVISORS);
  assert_true(supports_next(problem->search, &found));
  assert_int_equal(found.count, problem->planted.count);
  assert_int_equal(set_of(&found), set_of(&problem->planted));
  assert_memory_equal(found.members, base.members, base.count);
  assert_tables(problem, &found);

  // With too little room, or without one of its members, there is none.
  supports_open(problem->search, &base, missing - 1, DIVISORS);
  assert_false(supports_next(problem->search, &found));
  supports_open(problem->search, &base, 2, DIVISORS);
  supports_ban(problem->search, problem->planted.members[base.count]);
  assert_false(supports_next(problem->search, &found));
  supports_open(problem->search, &base, 2, problem->planted.members[base.count]);
  assert_false(supports_next(problem->search, &found));
}

static void the_missing_members_are_found(Scope *scope) {
  for_each_seed(scope, 40, search_at_random);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SCOPED_TEST(the_tables_are_read_off_the_care_set),
      SCOPED_TEST(only_a_needless_member_is_dropped),
      SCOPED_TEST(the_missing_members_are_found),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
