#include "io/nets/cover.h"

#include "io/stream/limits.h"

#include <string.h>

enum {
  MASK_BITS = 64, // wider covers are built as they stand
  // LUT mappers list minterms, which shrink manifold. A table costs time exponential in its inputs.
  MINIMISED_INPUTS = 8,
  MINIMISED_CUBES = 3,
  VALUE = 1,
  COVERED = 2, // flags of a table entry
};

// Per value, the inputs that must have it.
typedef struct Cube {
  uint64_t with[2];
} Cube;

typedef struct {
  size_t first, count;
} Range;

Cover cover_new(Wiring *wiring) {
  Vec empty = vec_new(wiring->source->scope);
  return (Cover){
      .wiring = wiring, .inputs = empty, .terms = empty, .factors = empty, .tasks = empty};
}

static void push_cube(Cover *cover, Cube cube) {
  cover->cubes = scope_reserve(cover->inputs.scope, cover->cubes, &cover->cube_capacity,
                               cover->cube_count + 1, sizeof cube);
  cover->cubes[cover->cube_count++] = cube;
}

static Lit reduce_and_clear(Cover *cover, Operator kind, Vec *operands) {
  Lit result = wiring_reduce(cover->wiring, kind, operands->at, operands->count);
  vec_clear(operands);
  return result;
}

void cover_add_cube(Cover *cover, const char *values) {
  bool wide = cover->inputs.count > MASK_BITS;
  Cube cube = {{0, 0}};
  for (uint32_t i = 0; i < cover->inputs.count; i++) {
    if (values[i] != '-' && wide)
      vec_push(&cover->factors, lit_not_if(cover->inputs.at[i], values[i] == '0'));
    else if (values[i] != '-')
      cube.with[values[i] == '1'] |= (uint64_t)1 << i;
  }
  if (wide)
    vec_push(&cover->terms, reduce_and_clear(cover, OPERATOR_AND, &cover->factors));
  else
    push_cube(cover, cube);
}

static Lit product(Cover *cover, Cube cube) {
  for (uint64_t left = cube.with[0] | cube.with[1]; left; left &= left - 1) {
    int input = __builtin_ctzll(left);
    vec_push(&cover->factors, lit_not_if(cover->inputs.at[input], cube.with[0] >> input & 1));
  }
  return reduce_and_clear(cover, OPERATOR_AND, &cover->factors);
}

// Takes the literals that all cubes share out of them.
static Cube extract_common(Cube *cubes, size_t count) {
  Cube common = {{UINT64_MAX, UINT64_MAX}};
  for (int value = 0; value < 2; value++) {
    for (size_t i = 0; i < count; i++)
      common.with[value] &= cubes[i].with[value];
    for (size_t i = 0; i < count; i++)
      cubes[i].with[value] &= ~common.with[value];
  }
  return common;
}

// Moves the cubes that have the commonest literal to the front and counts them, if it repeats.
static size_t gather_commonest(Cube *cubes, size_t count) {
  uint32_t uses[2][MASK_BITS] = {{0}}, most = 1;
  int best_value = 0, best_input = 0;
  for (size_t i = 0; i < count; i++) {
    for (int value = 0; value < 2; value++) {
      for (uint64_t left = cubes[i].with[value]; left; left &= left - 1) {
        int input = __builtin_ctzll(left);
        if (++uses[value][input] > most) {
          most = uses[value][input];
          best_value = value;
          best_input = input;
        }
      }
    }
  }
  size_t gathered = 0;
  for (size_t i = 0; most > 1 && i < count; i++) {
    Cube cube = cubes[i];
    if (cube.with[best_value] >> best_input & 1) {
      cubes[i] = cubes[gathered];
      cubes[gathered++] = cube;
    }
  }
  return gathered;
}

// One level of factoring by literals. The groups below it are left in `tasks`.
static Lit factor_level(Cover *cover, Range range) {
  Cube *cubes = cover->cubes;
  Lit common = product(cover, extract_common(cubes + range.first, range.count));
  for (size_t size; (size = gather_commonest(cubes + range.first, range.count));) {
    uint32_t task[] = {(uint32_t)range.first, (uint32_t)size, wiring_forward(cover->wiring)};
    vec_append(&cover->tasks, task, sizeof task / sizeof *task);
    vec_push(&cover->terms, vec_top(&cover->tasks));
    range = (Range){range.first + size, range.count - size};
  }
  for (size_t i = 0; i < range.count; i++)
    vec_push(&cover->terms, product(cover, cubes[range.first + i]));
  return wiring_and(cover->wiring, common, reduce_and_clear(cover, OPERATOR_OR, &cover->terms));
}

// Builds the sum of these cubes, and forgets all cubes.
static Lit factor(Cover *cover, Range range) {
  cover->cube_count = 0;
  if (range.count <= 1)
    return range.count ? product(cover, cover->cubes[range.first]) : LIT_FALSE;
  Lit sum = factor_level(cover, range);
  while (cover->tasks.count) {
    Lit group = vec_pop(&cover->tasks);
    range.count = vec_pop(&cover->tasks);
    range.first = vec_pop(&cover->tasks);
    wiring_drive(cover->wiring, group, factor_level(cover, range), NULL);
  }
  return sum;
}

// A subcube is a corner and the inputs that are free to leave it.
static bool all_are(const uint8_t *table, uint32_t corner, uint32_t free, bool value) {
  uint32_t step = 0;
  do {
    if ((table[corner ^ step] & VALUE) != value)
      return false;
  } while ((step = (step - free) & free));
  return true;
}

static void flag_all(uint8_t *table, uint32_t corner, uint32_t free, uint8_t flag) {
  uint32_t step = 0;
  do
    table[corner ^ step] |= flag;
  while ((step = (step - free) & free));
}

static uint32_t all_inputs(const Cover *cover) {
  return (1U << cover->inputs.count) - 1;
}

// Covers the table's entries of one value with primes, each grown from an entry not yet covered.
static Range add_primes(Cover *cover, bool value) {
  size_t first = cover->cube_count;
  uint32_t all = all_inputs(cover);
  for (uint32_t corner = 0; corner <= all; corner++) {
    if (cover->table[corner] != value)
      continue;
    uint32_t free = 0;
    for (uint32_t input = 1; input <= all; input *= 2)
      if (all_are(cover->table, corner ^ input, free, value))
        free |= input;
    flag_all(cover->table, corner, free, COVERED);
    push_cube(cover, (Cube){{all & ~corner & ~free, corner & ~free}});
  }
  return (Range){first, cover->cube_count - first};
}

static size_t literal_count(const Cover *cover, Range range) {
  size_t count = 0;
  for (size_t i = range.first; i < range.first + range.count; i++)
    count += (size_t)__builtin_popcountll(cover->cubes[i].with[0] | cover->cubes[i].with[1]);
  return count;
}

// Builds the shortest of `given`, which covers the table's ones, and a cover of its zeros.
static Lit build_shorter(Cover *cover, Range given) {
  Range zeros = add_primes(cover, false);
  bool negate = literal_count(cover, zeros) < literal_count(cover, given);
  return lit_not_if(factor(cover, negate ? zeros : given), negate);
}

uint8_t *cover_empty_table(Cover *cover) {
  if (!cover->table)
    cover->table = NEW_ARRAY(cover->inputs.scope, uint8_t, 1U << LUT_INPUT_LIMIT);
  return memset(cover->table, 0, (size_t)all_inputs(cover) + 1);
}

Lit cover_of_table(Cover *cover) {
  return build_shorter(cover, add_primes(cover, true));
}

Lit cover_sum(Cover *cover) {
  if (cover->inputs.count > MASK_BITS)
    return reduce_and_clear(cover, OPERATOR_OR, &cover->terms);
  Range given = {0, cover->cube_count};
  if (cover->inputs.count > MINIMISED_INPUTS || given.count < MINIMISED_CUBES)
    return factor(cover, given);
  uint8_t *table = cover_empty_table(cover);
  for (const Cube *cube = cover->cubes; cube < cover->cubes + given.count; cube++)
    flag_all(table, (uint32_t)cube->with[1],
             all_inputs(cover) & ~(uint32_t)(cube->with[0] | cube->with[1]), VALUE);
  Range ones = add_primes(cover, true);
  return build_shorter(cover,
                       literal_count(cover, ones) < literal_count(cover, given) ? ones : given);
}
