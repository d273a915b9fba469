#include "sim/signatures.h"

#include <string.h>

// Enough for the counter-examples of one neighbourhood to stay while it is being worked on.
enum { LEAST_ROOM_WORDS = 8 };
// A plain pass does this many gates in the time that it takes to follow a change along one edge.
enum { GATES_PER_EVENT = 4 };

Signatures *signatures_new(Scope *scope, Aig *aig, const Kernels *kernels) {
  Signatures *signatures = NEW(scope, Signatures);
  signatures->aig = aig;
  signatures->kernels = kernels;
  signatures->keys = signatures->log = signatures->order = signatures->changed = vec_new(scope);
  signatures->noticing = vec_new(scope);
  signatures->queue = level_queue_new(scope);
  return signatures;
}

static void fit_rows(Signatures *signatures) {
  const Aig *aig = signatures->aig;
  size_t words = aig->capacity * signatures->matrix.words;
  if (words <= signatures->row_capacity)
    return;
  words += words / 8; // The next region is seldom much larger.
  RESIZE(aig->scope, signatures->matrix.rows, words);
  signatures->row_capacity = words;
}

static Word *fixed_bits(const Signatures *signatures, Node input) {
  return signatures->fixed + (size_t)input * signatures->room_words;
}

// Returns the number of words written.
static uint32_t read_stored(const Patterns *patterns, uint32_t key, Word *row) {
  uint32_t words = patterns ? patterns_words(patterns) : 0;
  if (!words)
    return 0;
  if (key < patterns->inputs)
    patterns_values(patterns, key, 0, words, row);
  else
    for (uint32_t word = 0; word < words; word++)
      row[word] = patterns_background(patterns, key, word);
  if (patterns->count % WORD_BITS) {
    Word unused = ~(Word)0 << patterns->count % WORD_BITS;
    row[words - 1] = (row[words - 1] & ~unused) | (-(row[0] & 1) & unused);
  }
  return words;
}

static uint32_t room_key(const Signatures *signatures, Node input) {
  uint32_t key = signatures->keys.at[input];
  return key < signatures->given->inputs ? signatures->given->keys[key] : key;
}

static inline Word room_background(const Signatures *signatures, uint32_t key, uint32_t number) {
  return patterns_background(signatures->given, key, patterns_words(signatures->given) + number);
}

void signatures_start(Signatures *signatures, const PatternSources *sources, const uint32_t *keys) {
  const Aig *aig = signatures->aig;
  uint32_t stored = patterns_words(sources->given);
  stored += sources->carried ? patterns_words(sources->carried) : 0;
  uint32_t words = max_u32(sources->least_words, stored + LEAST_ROOM_WORDS);
  words = (words + SIMD_BLOCK_WORDS - 1) / SIMD_BLOCK_WORDS * SIMD_BLOCK_WORDS;
  signatures->given = sources->given;
  signatures->carried = sources->carried;
  signatures->ordered_nodes = 0;
  signatures->matrix.words = words;
  signatures->stored_words = stored;
  signatures->room_words = words - stored;
  signatures->opened = sources->random_room ? words - stored : !stored;
  vec_clear(&signatures->log);
  signatures->unlogged = sources->unlogged;
  vec_fill(&signatures->keys, 1, 0);
  vec_append(&signatures->keys, keys, aig->inputs);
  if (aig->capacity * (size_t)words > signatures->row_capacity) { // Nothing is worth copying.
    scope_free(signatures->matrix.rows);
    signatures->matrix.rows = NULL;
    signatures->row_capacity = 0;
  }
  fit_rows(signatures);

  size_t fixed_size = ((size_t)aig->inputs + 1) * signatures->room_words;
  signatures->fixed = scope_reserve(aig->scope, signatures->fixed, &signatures->fixed_size,
                                    fixed_size, sizeof(Word));
  memset(signatures->fixed, 0, fixed_size * sizeof(Word));
  memset(signature_of(signatures, 0), 0, words * sizeof(Word));
  for (Node input = 1; input <= aig->inputs; input++) {
    Word *row = signature_of(signatures, input);
    uint32_t word = read_stored(sources->given, keys[input - 1], row);
    word += read_stored(sources->carried, keys[input - 1], row + word);
    uint32_t key = room_key(signatures, input);
    for (; word < stored + signatures->opened; word++)
      row[word] = room_background(signatures, key, word - stored);
    for (; word < words; word++)
      row[word] = row[0];
  }
}

void signatures_extend(Signatures *signatures, Node first) {
  fit_rows(signatures);
  const Aig *aig = signatures->aig;
  signatures->kernels->simulate(signatures->matrix, aig->fanins, first, aig->draft_end);
}

void signatures_simulate(Signatures *signatures) {
  assert(signatures->given);
  signatures->ordered_nodes = 0;
  signatures_extend(signatures, signatures->aig->inputs + 1);
}

static void simulate_listed(Signatures *signatures, const Vec *order) {
  const Aig *aig = signatures->aig;
  signatures->kernels->simulate(signatures->matrix, aig->fanins, aig->inputs + 1, aig->first_gate);
  signatures->kernels->simulate_list(signatures->matrix, aig->fanins, order->at, order->count);
}

void signatures_simulate_in_order(Signatures *signatures, const Vec *order) {
  assert(signatures->given);
  signatures->ordered_nodes = 0;
  fit_rows(signatures);
  simulate_listed(signatures, order);
}

bool signatures_equal(const Signatures *signatures, Lit a, Lit b) {
  for (size_t word = 0; word < signatures->matrix.words; word++)
    if (signature_word(signatures, a, word) != signature_word(signatures, b, word))
      return false;
  return true;
}

Lit signature_constant(const Signatures *signatures, Node node) {
  Lit constant = signature_of(signatures, node)[0] & 1 ? LIT_TRUE : LIT_FALSE;
  return signatures_equal(signatures, lit_of(node), constant) ? constant : LIT_NONE;
}

static inline Word gate_word(const Signatures *signatures, Node gate, size_t word) {
  return signature_word(signatures, aig_fanin(signatures->aig, gate, 0), word) &
         signature_word(signatures, aig_fanin(signatures->aig, gate, 1), word);
}

static inline void queue_gate(Signatures *signatures, Node gate) {
  level_queue_push(&signatures->queue, gate, signatures->aig->level[gate]);
}

void signatures_follow_replacement(Signatures *signatures) {
  const Aig *aig = signatures->aig;
  level_queue_fit(&signatures->queue, aig->capacity);
  for (uint32_t i = 0; i < aig->touched.count; i++)
    if (aig_is_editable(aig, aig->touched.at[i]) && !aig_is_dead(aig, aig->touched.at[i]))
      queue_gate(signatures, aig->touched.at[i]);
  while (signatures->queue.count) {
    Node gate = level_queue_pop_lowest(&signatures->queue);
    Word *row = signature_of(signatures, gate), changed = 0;
    for (size_t word = 0; word < signatures->matrix.words; word++) {
      Word value = gate_word(signatures, gate, word);
      changed |= row[word] ^ value;
      row[word] = value;
    }
    if (changed)
      FOR_EACH_FANOUT (aig, gate, edge) {
        queue_gate(signatures, edge_gate(edge));
      }
  }
}

// Queues the fanouts that can notice a change of these bits. One that is masked by its other
// fanin is queued by that fanin, should it change too.
static void set_word(Signatures *signatures, Node node, size_t word, Word value) {
  const Aig *aig = signatures->aig;
  Word *place = &signature_of(signatures, node)[word], changed = *place ^ value;
  if (!changed)
    return;
  *place = value;
  signatures->work += aig->refs[node];
  if (signatures->work > signatures->most_work)
    return;
  // With no branch on the rows, which are seldom in the cache, their loads overlap.
  Node *first = signatures->noticing.at, *end = first;
  FOR_EACH_FANOUT (aig, node, edge) {
    *end = edge_gate(edge);
    end += (changed & signature_word(signatures, aig_sibling(aig, edge), word)) != 0;
  }
  for (const Node *gate = first; gate < end; gate++) {
    __builtin_prefetch(&signature_of(signatures, *gate)[word]);
    queue_gate(signatures, *gate);
  }
}

// Every edit changes the number of nodes or that of live gates.
static const Vec *gates_in_order(Signatures *signatures) {
  Aig *aig = signatures->aig;
  if (signatures->ordered_nodes != aig->count || signatures->order.count != aig->gates) {
    const Vec *order = aig_order(aig);
    vec_clear(&signatures->order);
    vec_append(&signatures->order, order->at, order->count);
    signatures->ordered_nodes = aig->count;
  }
  return &signatures->order;
}

// For a word that has changed all over. The kernels do whole rows about as fast.
static void simulate_again(Signatures *signatures) {
  simulate_listed(signatures, gates_in_order(signatures));
  signatures->work += signatures->aig->count / GATES_PER_EVENT;
}

// The bits of a literal's byte: its value in one pattern since the insertion, and before it.
enum { NOW = 1, BEFORE = 2 };

static inline void set_values(uint8_t *values, Node node, unsigned value) {
  uint8_t both[] = {(uint8_t)value, (uint8_t)~value};
  memcpy(&values[lit_of(node)], both, sizeof both);
}

// Lists the gates whose values differ. A byte per literal stays in the cache, which rows do not.
static void find_changes(Signatures *signatures, uint8_t *values) {
  const Aig *aig = signatures->aig;
  const Vec *order = gates_in_order(signatures);
  const Lit *fanins = aig->fanins;
  const Node *ordered = order->at;
  vec_reserve(&signatures->changed, aig->count);
  Node *changed = signatures->changed.at;
  uint32_t first = aig->inputs + 1, context = aig->first_gate - first, count = 0;
  // In batches, since a store whose place depends on the values would hold up the next loads.
  for (uint32_t i = 0, end = context + order->count; i < end;) {
    Node batch[WORD_BITS];
    Word differs = 0;
    for (uint32_t k = 0, size = min_u32(end - i, WORD_BITS); k < size; k++, i++) {
      size_t gate = batch[k] = i < context ? first + i : ordered[i - context];
      unsigned value = values[fanins[2 * gate]] & values[fanins[2 * gate + 1]];
      set_values(values, (Node)gate, value);
      differs |= (Word)((value ^ value / BEFORE) & NOW) << k;
    }
    for (; differs; differs &= differs - 1)
      changed[count++] = batch[__builtin_ctzll(differs)];
  }
  signatures->changed.count = count;
}

// A plain pass over one pattern, which touches only the rows that change. Each row must hold its
// old value or its new one, which following changes in the order of levels ensures.
static void simulate_pattern(Signatures *signatures, size_t word, unsigned bit) {
  enum { AHEAD = 48 };
  const Aig *aig = signatures->aig;
  const Vec *changed = &signatures->changed;
  uint8_t *values = signatures->values = scope_reserve(
      aig->scope, signatures->values, &signatures->value_capacity, lit_of(aig->count), 1);
  Word *column = signatures->matrix.rows + word;
  size_t stride = signatures->matrix.words;
  for (Node input = 0; input <= aig->inputs; input++)
    set_values(values, input, column[input * stride] >> bit & 1 ? NOW | BEFORE : 0);
  for (uint32_t i = 0; i < changed->count; i++)
    set_values(values, changed->at[i], values[lit_of(changed->at[i])] ^ BEFORE);
  find_changes(signatures, values);
  for (uint32_t i = 0, end = changed->count; i < end; i++) {
    __builtin_prefetch(&column[changed->at[i + AHEAD < end ? i + AHEAD : i] * stride]);
    Word *place = &column[changed->at[i] * stride];
    *place = (*place & ~((Word)1 << bit)) | (Word)(values[lit_of(changed->at[i])] & NOW) << bit;
  }
  signatures->work += aig->count / GATES_PER_EVENT;
}

// Follows the changes gate by gate, unless they spread so far that a plain pass is quicker.
static void resimulate_tfo(Signatures *signatures, size_t word, unsigned bit) {
  while (signatures->queue.count && signatures->work <= signatures->most_work) {
    Node gate = level_queue_pop_lowest(&signatures->queue);
    set_word(signatures, gate, word, gate_word(signatures, gate, word));
  }
  if (signatures->work <= signatures->most_work)
    return;
  signatures->work = signatures->most_work;
  while (signatures->queue.count)
    level_queue_pop_lowest(&signatures->queue);
  simulate_pattern(signatures, word, bit);
}

// Puts fresh columns in the next place of the room, for the inputs only.
static void open_word(Signatures *signatures) {
  uint32_t number = signatures->opened++, place = number % signatures->room_words;
  uint32_t word = signatures->stored_words + place;
  for (Node input = 1; input <= signatures->aig->inputs; input++) {
    signature_of(signatures, input)[word] =
        room_background(signatures, room_key(signatures, input), number);
    fixed_bits(signatures, input)[place] = 0;
  }
}

enum { NO_COLUMN = -1 };

// The newest word is tried first, so that a cube stays as long as it can. Returns a column counted
// through all words ever opened.
static int64_t find_column(const Signatures *signatures, const Vec *cube) {
  uint32_t open = min_u32(signatures->opened, signatures->room_words);
  for (uint32_t number = signatures->opened; number-- > signatures->opened - open;) {
    uint32_t place = number % signatures->room_words, word = signatures->stored_words + place;
    Word free = ~(Word)0;
    for (uint32_t i = 0; i < cube->count && free; i++)
      free &= ~fixed_bits(signatures, lit_node(cube->at[i]))[place] |
              signature_word(signatures, cube->at[i], word);
    if (free)
      return (int64_t)number * WORD_BITS + __builtin_ctzll(free);
  }
  return NO_COLUMN;
}

static void log_cube(Signatures *signatures, const Vec *cube, int64_t column) {
  Vec *log = &signatures->log;
  uint32_t start = log->count;
  vec_push(log, (uint32_t)column);
  vec_push(log, cube->count);
  for (uint32_t i = 0; i < cube->count; i++) {
    uint32_t key = signatures->keys.at[lit_node(cube->at[i])];
    if (key >= signatures->given->inputs) {
      log->count = start;
      return;
    }
    vec_push(log, lit_not_if(lit_of(key), lit_negated(cube->at[i])));
  }
}

// Beyond the caches, following an edge is a trip to memory that no prefetch hides.
// Changes that have taken one part in these of a plain pass's time usually spread much further.
static uint32_t most_events(const Aig *aig) {
  enum { CACHED_NODES = 1 << 16, CACHED_PARTS = 4, UNCACHED_PARTS = 96 };
  return aig->count / GATES_PER_EVENT / (aig->count > CACHED_NODES ? UNCACHED_PARTS : CACHED_PARTS);
}

static void place_cube(Signatures *signatures, const Vec *cube, int64_t column, bool resimulate) {
  uint32_t place = (uint32_t)(column / WORD_BITS) % signatures->room_words;
  uint32_t word = signatures->stored_words + place;
  Word bit = (Word)1 << (uint64_t)column % WORD_BITS;
  signatures->most_work = signatures->work + most_events(signatures->aig);
  vec_clear(&signatures->changed);
  vec_reserve(&signatures->noticing, 2 * (size_t)signatures->aig->count); // All edges are fewer.
  for (uint32_t i = 0; i < cube->count; i++) {
    Node input = lit_node(cube->at[i]);
    Word *row = signature_of(signatures, input);
    Word value = lit_negated(cube->at[i]) ? row[word] & ~bit : row[word] | bit;
    fixed_bits(signatures, input)[place] |= bit;
    if (value != row[word])
      vec_push(&signatures->changed, input);
    if (resimulate)
      set_word(signatures, input, word, value);
    else
      row[word] = value;
  }
  resimulate_tfo(signatures, word, (unsigned)((uint64_t)column % WORD_BITS));
  if (!signatures->unlogged)
    log_cube(signatures, cube, column);
}

void signatures_insert(Signatures *signatures, const Vec *cube) {
  level_queue_fit(&signatures->queue, signatures->aig->capacity);
  int64_t column = find_column(signatures, cube);
  if (column != NO_COLUMN) {
    place_cube(signatures, cube, column, true);
    return;
  }
  open_word(signatures);
  place_cube(signatures, cube, find_column(signatures, cube), false);
  simulate_again(signatures);
}
