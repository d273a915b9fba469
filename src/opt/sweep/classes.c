#include "opt/sweep/classes.h"

#include <string.h>

enum { SLICE_WORDS = 2, LEAST_SLICES = 2, CUBES_PER_SLICE = 16 };
// A job simulates again for the cubes that found no room. Those left after this are dropped.
enum { MOST_TURNS = 2 };

typedef Word Slice __attribute__((vector_size(SLICE_WORDS * sizeof(Word))));

// One thread's room for simulating.
typedef struct Simulator {
  Slice *values;  // per node
  Slice *fixed;   // per input: the bits that cubes rely on
  uint64_t *sums; // per member; all 0 between refinements
  Vec waiting;    // cubes
  uint32_t turns;
  WatchedDifference difference;
} Simulator;

Classes *classes_new(Scope *scope, SweepGraph *graph, SweepThreads *threads,
                     const PatternSources *sources, const uint32_t *keys) {
  Classes *classes = NEW(scope, Classes);
  Node count = graph->bare.count;
  classes->graph = graph;
  classes->threads = threads;
  classes->sources = sources;
  classes->keys = keys;
  classes->members = classes->active = classes->cubes = classes->starts = classes->table =
      vec_new(scope);
  classes->hashes = NEW_ZEROED(scope, uint64_t, count);
  classes->first = NEW_ARRAY(scope, Node, count);
  classes->needed = NEW_ZEROED(scope, uint8_t, count);
  vec_reserve(&classes->members, count);
  for (Node node = 0; node < count; node++) {
    classes->first[node] = NO_CLASS;
    classes->members.at[classes->members.count] = node;
    classes->members.count += sweep_graph_is_live(graph, node);
  }
  vec_append(&classes->active, classes->members.at, classes->members.count);
  vec_push(&classes->starts, 0);
  return classes;
}

void classes_add_cube(Classes *classes, const Lit *cube, uint32_t size) {
  vec_append(&classes->cubes, cube, size);
  vec_push(&classes->starts, classes->cubes.count);
}

static Lit watched_lit(const Classes *classes, uint32_t place) {
  return sweep_graph_resolve(classes->graph, classes->watched->at[place]);
}

static void find_active(Classes *classes) {
  SweepGraph *graph = classes->graph;
  uint8_t *needed = classes->needed;
  Node *active = classes->active.at, inputs = graph->bare.inputs;
  uint32_t count = classes->active.count, kept = 0;
  memset(needed, 0, graph->bare.count);
  for (uint32_t i = 0, end = classes->members.count; i < end; i++)
    needed[classes->members.at[i]] = sweep_graph_is_live(graph, classes->members.at[i]);
  for (uint32_t i = 0; classes->watched && i < classes->watched->count; i += 2)
    if (watched_lit(classes, i) != watched_lit(classes, i + 1))
      needed[lit_node(watched_lit(classes, i))] = needed[lit_node(watched_lit(classes, i + 1))] =
          true;
  needed[0] = true;
  for (uint32_t i = count; active[--i] > inputs;)
    if (needed[active[i]]) {
      Fanins fanins = sweep_graph_refresh(graph, active[i]);
      needed[lit_node(fanins.low)] = needed[lit_node(fanins.high)] = true;
    }
  for (uint32_t i = 0; i < count; i++) {
    active[kept] = active[i];
    kept += needed[active[i]];
  }
  classes->active.count = kept;
}

static void drop_dead_members(Classes *classes) {
  Node *members = classes->members.at;
  uint32_t kept = 0;
  for (uint32_t i = 0, end = classes->members.count; i < end; i++) {
    members[kept] = members[i];
    classes->hashes[kept] = classes->hashes[i];
    kept += sweep_graph_is_live(classes->graph, members[i]);
  }
  classes->members.count = kept;
}

// Columns lean towards 0 or 1 by turns, which brings out long runs of equal bits.
static inline Word fresh_word(uint64_t seed, Node input, uint64_t number) {
  enum { SKEWS = 6, ROTATION = 11 };
  Word drawn = random_mix(seed + input * 0x9e3779b97f4a7c15), word = drawn;
  for (uint64_t skew = number / 2 % SKEWS; skew; skew--) {
    drawn = drawn << ROTATION | drawn >> (WORD_BITS - ROTATION);
    word &= drawn;
  }
  return number % 2 ? ~word : word;
}

static Word stored_word(const Classes *classes, Node input, uint32_t word) {
  const Patterns *patterns = classes->sources->given;
  uint32_t key = classes->keys ? classes->keys[input - 1] : input - 1;
  if (word >= patterns_words(patterns)) {
    word -= patterns_words(patterns);
    patterns = classes->sources->carried;
  }
  if (key >= patterns->inputs)
    return patterns_background(patterns, key, word);
  Word values;
  patterns_values(patterns, key, word, 1, &values);
  return values;
}

// Returns the place of the first gate among the active nodes.
static uint32_t fill_inputs(const Classes *classes, Simulator *simulator, uint32_t slice,
                            uint32_t turn) {
  const Vec *active = &classes->active;
  uint64_t number = classes->words + (uint64_t)slice * SLICE_WORDS, seeds[SLICE_WORDS];
  for (uint32_t w = 0; w < SLICE_WORDS; w++)
    seeds[w] = random_at(classes->sources->given->seed + turn, number + w);
  uint32_t i = 1;
  simulator->values[0] = (Slice){0};
  for (; i < active->count && active->at[i] <= classes->graph->bare.inputs; i++) {
    Node input = active->at[i];
    for (uint32_t w = 0; w < SLICE_WORDS; w++)
      simulator->values[input][w] = slice * SLICE_WORDS + w < classes->stored_words
                                        ? stored_word(classes, input, slice * SLICE_WORDS + w)
                                        : fresh_word(seeds[w], input, number + w);
    simulator->fixed[input] = (Slice){0};
  }
  return i;
}

static inline Slice value_of(const Slice *values, Lit lit) {
  return values[lit_node(lit)] ^ -(Word)lit_negated(lit);
}

// The lowest bit alone.
static Slice first_column(Slice columns) {
  return columns[0] ? (Slice){columns[0] & -columns[0], 0} : (Slice){0, columns[1] & -columns[1]};
}

static bool pack_cube(const Classes *classes, Simulator *simulator, uint32_t cube) {
  const Lit *first = classes->cubes.at + classes->starts.at[cube],
            *end = classes->cubes.at + classes->starts.at[cube + 1];
  Slice free = ~(Slice){0};
  for (const Lit *lit = first; lit < end; lit++)
    if (classes->needed[lit_node(*lit)])
      free &= ~simulator->fixed[lit_node(*lit)] | value_of(simulator->values, *lit);
  Slice column = first_column(free);
  for (const Lit *lit = first; lit < end; lit++)
    if (classes->needed[lit_node(*lit)]) {
      simulator->fixed[lit_node(*lit)] |= column;
      simulator->values[lit_node(*lit)] ^= column & ~value_of(simulator->values, *lit);
    }
  return free[0] | free[1];
}

static void compare_watched(const Classes *classes, Simulator *simulator, size_t job) {
  WatchedDifference *difference = &simulator->difference;
  for (uint32_t i = 0; i < classes->watched->count && !difference->found; i += 2) {
    Lit a = watched_lit(classes, i), b = watched_lit(classes, i + 1);
    if (a == b)
      continue;
    Slice column = first_column(value_of(simulator->values, a) ^ value_of(simulator->values, b));
    if (!(column[0] | column[1]))
      continue;
    *difference = (WatchedDifference){true, job, i / 2, difference->cube};
    for (Node input = 1; input <= classes->graph->bare.inputs; input++)
      if (classes->needed[input]) {
        Slice value = simulator->values[input] & column;
        vec_push(&difference->cube, lit_not_if(lit_of(input), !(value[0] | value[1])));
      }
  }
}

static void simulate_gates(const Classes *classes, Simulator *simulator, uint32_t first,
                           uint64_t salt) {
  const Lit *fanins = classes->graph->bare.fanins;
  const Node *active = classes->active.at, *members = classes->members.at;
  Slice *values = simulator->values;
  for (uint32_t i = first, end = classes->active.count; i < end; i++) {
    size_t gate = active[i];
    values[gate] = value_of(values, fanins[2 * gate]) & value_of(values, fanins[2 * gate + 1]);
  }
  uint64_t *sums = simulator->sums, other_salt = random_mix(salt);
  // A sum, so that it does not matter which thread has which slice.
  for (uint32_t i = 0, end = classes->members.count; i < end; i++) {
    Slice value = value_of(values, sweep_graph_normal(classes->graph, members[i]));
    unsigned __int128 product = (unsigned __int128)(value[0] ^ salt) * (value[1] ^ other_salt);
    sums[i] += (uint64_t)product ^ (uint64_t)(product >> WORD_BITS);
  }
}

static Simulator *simulator_of(Classes *classes, const SweepThread *thread) {
  Simulator **simulator = &classes->simulators[thread->worker];
  if (!*simulator) {
    *simulator = NEW(thread->scope, Simulator);
    **simulator =
        (Simulator){.values = NEW_ARRAY(thread->scope, Slice, classes->graph->bare.count),
                    .fixed = NEW_ARRAY(thread->scope, Slice, classes->graph->bare.first_gate),
                    .sums = NEW_ZEROED(thread->scope, uint64_t, classes->members.count),
                    .waiting = vec_new(thread->scope),
                    .difference.cube = vec_new(thread->scope)};
  }
  return *simulator;
}

static void simulate_slice(SweepThread *thread, size_t job, void *argument) {
  Classes *classes = argument;
  Simulator *simulator = simulator_of(classes, thread);
  Vec *waiting = &simulator->waiting;
  vec_clear(waiting);
  for (uint32_t cube = (uint32_t)job; cube + 1 < classes->starts.count; cube += classes->slices)
    vec_push(waiting, cube);
  for (uint32_t turn = 0; turn < MOST_TURNS && (!turn || waiting->count); turn++) {
    uint32_t first_gate = fill_inputs(classes, simulator, (uint32_t)job, turn), left = 0;
    for (uint32_t i = 0; i < waiting->count; i++)
      if (!pack_cube(classes, simulator, waiting->at[i]))
        waiting->at[left++] = waiting->at[i];
    waiting->count = left;
    simulate_gates(classes, simulator, first_gate, random_at(classes->words + job, turn));
    if (classes->watched)
      compare_watched(classes, simulator, job);
    simulator->turns++;
  }
}

static void collect_slates(Classes *classes) {
  for (unsigned worker = 0; worker < classes->threads->count; worker++) {
    Simulator *simulator = classes->simulators[worker];
    if (!simulator || !simulator->turns)
      continue;
    for (uint32_t i = 0, end = classes->members.count; i < end; i++) {
      classes->hashes[i] += simulator->sums[i];
      simulator->sums[i] = 0;
    }
    simulator->turns = 0;
    if (simulator->difference.found &&
        (!classes->difference.found || simulator->difference.job < classes->difference.job))
      classes->difference = simulator->difference;
  }
}

// The table holds places among the members, plus 1. It is far larger than the caches at first.
static void group_members(Classes *classes) {
  enum { AHEAD = 16 };
  Node *members = classes->members.at, *first = classes->first;
  uint64_t *hashes = classes->hashes;
  uint32_t count = classes->members.count, size = 2 * count, kept = 0;
  vec_fill(&classes->table, size, 0);
  uint32_t *table = classes->table.at;
  for (uint32_t i = 0; i < count; i++) {
    __builtin_prefetch(&table[(hashes[min_u32(i + 2 * AHEAD, count - 1)] >> 32) * size >> 32]);
    __builtin_prefetch(&hashes[table[(hashes[min_u32(i + AHEAD, count - 1)] >> 32) * size >> 32]]);
    uint32_t at = (uint32_t)((hashes[i] >> 32) * size >> 32);
    while (table[at] && hashes[table[at] - 1] != hashes[i])
      at = at + 1 < size ? at + 1 : 0;
    first[members[i]] = NO_CLASS;
    if (table[at])
      first[members[i]] = first[members[table[at] - 1]] = members[table[at] - 1];
    else
      table[at] = i + 1;
  }
  for (uint32_t i = 0; i < count; i++) {
    members[kept] = members[i];
    hashes[kept] = hashes[i];
    kept += first[members[i]] != NO_CLASS;
  }
  classes->members.count = kept;
}

void classes_refine(Classes *classes) {
  const PatternSources *sources = classes->sources;
  uint32_t slices = max_u32(sources->least_words / SLICE_WORDS, LEAST_SLICES);
  if (classes->words) {
    drop_dead_members(classes);
    find_active(classes);
    classes->stored_words = 0;
    classes->slices = min_u32(slices, LEAST_SLICES + classes->starts.count / CUBES_PER_SLICE);
  } else {
    memset(classes->needed, true, classes->graph->bare.first_gate);
    classes->stored_words =
        patterns_words(sources->given) + (sources->carried ? patterns_words(sources->carried) : 0);
    classes->slices = slices + classes->stored_words / SLICE_WORDS;
  }
  sweep_threads_run(classes->threads, "simulate slice", classes->slices, simulate_slice, classes);
  classes->words += (uint64_t)classes->slices * SLICE_WORDS;
  vec_clear(&classes->cubes);
  classes->starts.count = 1;
  collect_slates(classes);
  group_members(classes);
}
