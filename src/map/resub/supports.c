#include "map/resub/supports.h"

#include "base/bits.h"
#include "base/vec.h"

#include <string.h>

// How many pairs to start with, by the room; each divisor tells about half of them apart.
static const uint32_t FIRST_PAIRS[] = {0, 10, 28, 40};
enum {
  SET_ROWS = 4,
  MORE_PAIRS = 4,
  MOST_ROOM_FOR_ALL_WAYS = 2,
  GREEDY_BRANCHES = 2,
  PADDED_DIVISORS = 256
};

struct Supports {
  _Alignas(CACHE_LINE) Word masks[PADDED_DIVISORS]; // per divisor: the pairs that it tells apart
  Scope *scope;
  const Kernels *kernels;
  Random *random;
  Matrix matrix;
  const Lit *divisors;
  uint32_t count, stride;
  Word *rows; // two each for the on-set and the off-set, whole and within one minterm, and then per
              // word of the signatures one of each divisor
  size_t capacity;
  Word summaries[2]; // of the two sets within one minterm, as the kernel gives them

  Support base;
  uint32_t room, pairs;
  uint32_t least_room; // fewer divisors are known not to do
  uint8_t banned[MOST_DIVISORS];
  uint32_t banned_count;
};

Supports *supports_new(Scope *scope, const Kernels *kernels, Random *random) {
  Supports *search = NEW(scope, Supports);
  search->scope = scope;
  search->kernels = kernels;
  search->random = random;
  return search;
}

static Word *column(const Supports *search, size_t word) {
  return search->rows + SET_ROWS * search->matrix.words + word * search->stride;
}

void supports_start(Supports *search, Matrix matrix, const Lit *divisors, uint32_t count, Lit root,
                    Lit care) {
  search->matrix = matrix;
  search->divisors = divisors;
  search->stride = (count + SIMD_BLOCK_WORDS - 1) / SIMD_BLOCK_WORDS * SIMD_BLOCK_WORDS;
  search->rows = scope_reserve(search->scope, search->rows, &search->capacity,
                               (SET_ROWS + (size_t)search->stride) * matrix.words, sizeof(Word));
  Word *on = search->rows, *off = on + matrix.words;
  memset(off, -1, matrix.words * sizeof(Word));
  search->kernels->intersect(matrix, care, off, off);
  search->kernels->intersect(matrix, root, off, on);
  search->kernels->intersect(matrix, lit_not(root), off, off);
  for (uint32_t i = 0; i < search->stride; i++) {
    const Word *row = matrix_row(matrix, i < count ? lit_node(divisors[i]) : 0);
    Word *to = column(search, 0) + i;
    for (size_t word = 0, stride = search->stride; word < matrix.words; word++)
      to[word * stride] = row[word];
  }
}

static Truth repeat(const Word *table, uint32_t variables) {
  Word word = table[0];
  for (uint32_t variable = variables; variable < VARIABLES_IN_WORD; variable++)
    word |= word << (1U << variable);
  return truth_of_table(variables > VARIABLES_IN_WORD ? table : &word, table_words(variables));
}

bool supports_check(const Supports *search, Support *support) {
  Lit operands[TRUTH_VARIABLES];
  for (uint32_t i = 0; i < support->count; i++)
    operands[i] = search->divisors[support->members[i]];
  Word on[TRUTH_WORDS], off[TRUTH_WORDS];
  search->kernels->project(search->matrix, operands, support->count, search->rows, on);
  search->kernels->project(search->matrix, operands, support->count,
                           search->rows + search->matrix.words, off);
  support->on = repeat(on, support->count);
  support->off = repeat(off, support->count);
  return truth_is_false(truth_and(support->on, support->off));
}

bool support_try_without(Support *support, uint32_t position) {
  if (!truth_is_false(truth_and(truth_flip(support->on, position), support->off)))
    return false;
  support->on = truth_or(support->on, truth_flip(support->on, position));
  support->off = truth_or(support->off, truth_flip(support->off, position));
  support->members[position] = support->members[--support->count];
  table_swap(support->on.words, TRUTH_WORDS, position, support->count);
  table_swap(support->off.words, TRUTH_WORDS, position, support->count);
  return true;
}

// Keeps the patterns of the on-set and the off-set at which the members have these values.
static void narrow_sets(Supports *search, const Support *support, uint32_t minterm) {
  Lit operands[TRUTH_VARIABLES];
  for (uint32_t i = 0; i < support->count; i++)
    operands[i] = lit_not_if(search->divisors[support->members[i]], !(minterm >> i & 1));
  search->kernels->narrow(search->matrix, operands, support->count, search->rows,
                          search->rows + 2 * search->matrix.words, search->summaries);
}

// The first one at or after that place, going round.
static inline size_t next_one(Word bits, uint32_t place) {
  Word turned = bits >> place | bits << (WORD_BITS - place) % WORD_BITS;
  return (place + (uint32_t)__builtin_ctzll(turned)) % WORD_BITS;
}

static inline size_t some_pattern(const Word *set, Word summary, uint32_t chance) {
  uint64_t places = WORD_BITS - (uint64_t)__builtin_clzll(summary);
  size_t word = next_one(summary, (uint32_t)(chance * places >> 32));
  while (!set[word])
    word += WORD_BITS;
  return word * WORD_BITS + next_one(set[word], chance % WORD_BITS);
}

// One of each of those.
static void add_pair(Supports *search) {
  size_t words = search->matrix.words;
  uint64_t chance = random_next(search->random);
  size_t patterns[] = {
      some_pattern(search->rows + 2 * words, search->summaries[0], (uint32_t)chance),
      some_pattern(search->rows + 3 * words, search->summaries[1], (uint32_t)(chance >> 32))};
  search->kernels->tell_apart(column(search, patterns[0] / WORD_BITS), patterns[0] % WORD_BITS,
                              column(search, patterns[1] / WORD_BITS), patterns[1] % WORD_BITS,
                              search->masks, search->stride);
  search->pairs++;
}

static void add_pairs(Supports *search, const Support *support, uint32_t count) {
  Truth mixed = truth_and(support->on, support->off);
  uint8_t minterms[1 << TRUTH_VARIABLES];
  uint32_t size = 0;
  if (support->count < VARIABLES_IN_WORD)
    mixed.words[0] &= ((Word)1 << (1U << support->count)) - 1;
  for (uint32_t word = 0; word < table_words(support->count); word++)
    for (Word left = mixed.words[word]; left; left &= left - 1)
      minterms[size++] = (uint8_t)(word * WORD_BITS + (uint32_t)__builtin_ctzll(left));
  // Spread evenly over the blocks that are mixed.
  enum { STEP_BITS = 16 };
  uint32_t step = (size << STEP_BITS) / max_u32(count, 1);
  for (uint32_t i = 0, last = UINT32_MAX; size && i < count; i++) {
    uint32_t minterm = minterms[i * step >> STEP_BITS];
    if (minterm != last)
      narrow_sets(search, support, last = minterm);
    add_pair(search);
  }
  for (uint32_t i = 0; i < search->banned_count; i++)
    search->masks[search->banned[i]] = 0;
}

void supports_open(Supports *search, const Support *base, uint32_t room, uint32_t count) {
  search->count = count;
  search->base = *base;
  search->room = room;
  search->least_room = 1;
  search->pairs = search->banned_count = 0;
  memset(search->masks, 0, search->stride * sizeof(Word));
  add_pairs(search, base, FIRST_PAIRS[min_u32(room, 3)]);
}

void supports_ban(Supports *search, uint32_t divisor) {
  if (search->banned_count < MOST_DIVISORS)
    search->banned[search->banned_count++] = (uint8_t)divisor;
  search->masks[divisor] = 0;
}

static uint32_t next_with(const Supports *search, Word pairs, uint32_t from) {
  return (uint32_t)search->kernels->find_word(search->masks, from, search->count, pairs, pairs);
}

// Adds `room` divisors at most that tell these pairs apart. Beyond two, it starts greedily.
// NOLINTNEXTLINE(misc-no-recursion): once per divisor added.
static bool cover_pairs(const Supports *search, Word pairs, uint32_t room, Support *found) {
  uint8_t *member = &found->members[found->count++];
  if (room == 1 && (*member = (uint8_t)next_with(search, pairs, 0)) < search->count)
    return true;
  uint32_t ones = count_ones(pairs), best[GREEDY_BRANCHES] = {0};
  for (uint32_t i = 0; room > 1 && i < search->count; i++) {
    uint32_t covered = count_ones(search->masks[i] & pairs);
    if (covered * room < ones)
      continue; // One of them must take its share.
    *member = (uint8_t)i;
    if (room <= MOST_ROOM_FOR_ALL_WAYS && cover_pairs(search, pairs & ~search->masks[i], 1, found))
      return true;
    uint32_t key = covered * PADDED_DIVISORS + (PADDED_DIVISORS - 1 - i);
    best[1] = max_u32(best[1], min_u32(best[0], key));
    best[0] = max_u32(best[0], key);
  }
  for (int i = 0; room > MOST_ROOM_FOR_ALL_WAYS && i < GREEDY_BRANCHES && best[i]; i++) {
    *member = (uint8_t)(PADDED_DIVISORS - 1 - best[i] % PADDED_DIVISORS);
    if (pairs & ~search->masks[*member] &&
        cover_pairs(search, pairs & ~search->masks[*member], room - 1, found))
      return true;
  }
  found->count--;
  return false;
}

bool supports_next(Supports *search, Support *found) {
  while (search->least_room <= search->room && search->pairs + MORE_PAIRS <= WORD_BITS) {
    *found = search->base;
    if (!cover_pairs(search, ((Word)1 << search->pairs) - 1, search->least_room, found))
      search->least_room++;
    else if (supports_check(search, found))
      return true;
    else
      add_pairs(search, found, MORE_PAIRS);
  }
  return false;
}
