#include "patgen/rank.h"

#include "patgen/distinct.h"

#include <string.h>

enum { DISTINCTIONS_PER_GATE = 3 };
// A distinction is rare if at most one pattern in RARE_SHARE makes it, within these bounds. The
// upper one bounds the memory per gate.
enum { RARE_SHARE = 16, RARE_LEAST = 8, RARE_MOST = 256 };
// Of a common one only this many patterns are noted.
enum { COMMON_NOTED = 8 };
// The worth of a rare distinction made n times before is FULL_WORTH / (n + 1)^2.
enum { FULL_WORTH = RARE_MOST * RARE_MOST };

typedef struct {
  const Circuit *circuit;
  const Patterns *patterns;
  const Kernels *kernels;
  Word *columns; // those in play: the distinct ones, and at the end the chosen ones
  Matrix matrix;
  uint32_t rare;
  uint32_t *makers; // per distinction: the patterns that make it, counted until it is not rare
  uint16_t *times;  // per distinction: the patterns noted so far, later the chosen ones among them
  Vec *made;        // per column: the distinctions for which it is noted
} Ranker;

static void simulate_block(Ranker *ranker, uint32_t first_word) {
  const Circuit *circuit = ranker->circuit;
  for (uint32_t input = 0; input < circuit->inputs.count; input++)
    patterns_values(ranker->patterns, input, first_word, SIMD_BLOCK_WORDS,
                    matrix_row(ranker->matrix, input + 1));
  ranker->kernels->simulate(ranker->matrix, circuit->fanins, circuit->inputs.count + 1,
                            circuit->count);
}

static bool is_rare(const Ranker *ranker, uint32_t distinction) {
  return ranker->makers[distinction] <= ranker->rare;
}

// Whether a scan wants more of the patterns that make the distinction.
static bool is_open(const Ranker *ranker, uint32_t distinction, bool noting) {
  if (!noting)
    return is_rare(ranker, distinction);
  return ranker->times[distinction] <
         (is_rare(ranker, distinction) ? ranker->makers[distinction] : COMMON_NOTED);
}

static void scan_block(Ranker *ranker, uint32_t distinction, uint32_t first_word, bool noting) {
  Node gate = distinction / DISTINCTIONS_PER_GATE;
  uint32_t kind = distinction % DISTINCTIONS_PER_GATE;
  OperandPair pair = {lit_not_if(circuit_fanin(ranker->circuit, gate, 0), kind == 1),
                      lit_not_if(circuit_fanin(ranker->circuit, gate, 1), kind == 2)};
  const Word *a = matrix_row(ranker->matrix, lit_node(pair.a)),
             *b = matrix_row(ranker->matrix, lit_node(pair.b));
  uint32_t words = min_u32(SIMD_BLOCK_WORDS, patterns_words(ranker->patterns) - first_word);
  for (uint32_t i = 0; i < words; i++) {
    uint32_t word = first_word + i;
    Word columns = (a[i] ^ -(Word)lit_negated(pair.a)) & (b[i] ^ -(Word)lit_negated(pair.b)) &
                   ranker->columns[word];
    for (; columns && is_open(ranker, distinction, noting); columns &= columns - 1)
      if (noting) {
        vec_push(&ranker->made[word * WORD_BITS + (uint32_t)__builtin_ctzll(columns)], distinction);
        ranker->times[distinction]++;
      } else {
        ranker->makers[distinction]++;
      }
  }
}

// Counts the patterns that make each distinction, or notes it with them.
static void scan(Ranker *ranker, bool noting) {
  const Circuit *circuit = ranker->circuit;
  for (uint32_t word = 0; word < patterns_words(ranker->patterns); word += SIMD_BLOCK_WORDS) {
    simulate_block(ranker, word);
    for (uint32_t distinction = (circuit->inputs.count + 1) * DISTINCTIONS_PER_GATE;
         distinction < circuit->count * DISTINCTIONS_PER_GATE; distinction++)
      if (is_open(ranker, distinction, noting))
        scan_block(ranker, distinction, word, noting);
  }
}

// Counts the makers afresh, and returns how many distinctions have one.
static uint64_t count_distinctions(Ranker *ranker, size_t distinctions) {
  memset(ranker->makers, 0, distinctions * sizeof *ranker->makers);
  scan(ranker, false);
  uint64_t made = 0;
  for (size_t i = 0; i < distinctions; i++)
    made += ranker->makers[i] > 0;
  return made;
}

typedef struct {
  uint64_t worth;
  uint32_t column;
} Score;

// A repeated pattern is worth 0 and any other more.
static Score offer_of(const Ranker *ranker, uint32_t column) {
  Score score = {ranker->columns[column / WORD_BITS] >> column % WORD_BITS & 1, column};
  for (uint32_t i = 0; i < ranker->made[column].count; i++) {
    uint32_t distinction = ranker->made[column].at[i], next = ranker->times[distinction] + 1U;
    if (next == 1 || is_rare(ranker, distinction))
      score.worth += FULL_WORTH / (next * next);
  }
  return score;
}

static bool is_better(Score a, Score b) {
  return a.worth != b.worth ? a.worth > b.worth : a.column < b.column;
}

static void sift_down(Score *heap, size_t count, size_t at, Score score) {
  for (size_t child; (child = 2 * at + 1) < count; at = child) {
    child += child + 1 < count && is_better(heap[child + 1], heap[child]);
    if (!is_better(heap[child], score))
      break;
    heap[at] = heap[child];
  }
  heap[at] = score;
}

// Worth only falls, so a score that is still the best once it is brought up to date is the best.
static void choose(Scope *scope, Ranker *ranker, uint32_t most, Vec *chosen) {
  uint32_t count = ranker->patterns->count;
  Score *heap = NEW_ARRAY(scope, Score, count);
  for (uint32_t column = count; column-- > 0;)
    sift_down(heap, count, column, offer_of(ranker, column));
  while (count && chosen->count < most) {
    uint32_t column = heap[0].column;
    sift_down(heap, count, 0, offer_of(ranker, column));
    if (heap[0].column != column)
      continue;
    vec_push(chosen, column);
    for (uint32_t i = 0; i < ranker->made[column].count; i++)
      ranker->times[ranker->made[column].at[i]]++;
    count--;
    sift_down(heap, count, 0, heap[count]);
  }
}

Ranking rank_patterns(Scope *scope, const Circuit *circuit, const Patterns *patterns, uint32_t most,
                      const Kernels *kernels) {
  Scope *work = scope_child(scope);
  size_t distinctions = (size_t)circuit->count * DISTINCTIONS_PER_GATE;
  Ranker ranker = {
      circuit,
      patterns,
      kernels,
      distinct_columns(work, patterns),
      {NEW_ZEROED(work, Word, (size_t)circuit->count * SIMD_BLOCK_WORDS), SIMD_BLOCK_WORDS},
      min_u32(max_u32(patterns->count / RARE_SHARE, RARE_LEAST), RARE_MOST),
      NEW_ARRAY(work, uint32_t, distinctions),
      NEW_ZEROED(work, uint16_t, distinctions),
      NEW_ARRAY(work, Vec, patterns->count)};
  for (uint32_t column = 0; column < patterns->count; column++)
    ranker.made[column] = vec_new(work);
  Ranking ranking = {vec_new(scope), count_distinctions(&ranker, distinctions), 0};
  scan(&ranker, true);
  memset(ranker.times, 0, distinctions * sizeof *ranker.times);
  choose(work, &ranker, most, &ranking.columns);

  memset(ranker.columns, 0, patterns_words(patterns) * sizeof(Word));
  for (uint32_t i = 0; i < ranking.columns.count; i++)
    ranker.columns[ranking.columns.at[i] / WORD_BITS] |= (Word)1
                                                         << ranking.columns.at[i] % WORD_BITS;
  ranker.rare = 0; // One maker is now enough to know of.
  ranking.kept = count_distinctions(&ranker, distinctions);
  scope_release(work);
  return ranking;
}
