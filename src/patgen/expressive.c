#include "patgen/expressive.h"

#include "aig/draft.h"
#include "sim/fanout_cone.h"

// Justification gives smaller cubes than CaDiCaL does, and sooner, so it gets ample room.
enum { JUSTIFY_CONFLICTS = 100, JUSTIFY_ASSIGNMENTS = 100000 };
// Words simulated at a time. Fewer would walk the store's lists more often; more leave the caches.
enum { BLOCK_WORDS = 16 };
enum { GATES_PER_POLL = 64 };

struct Generator {
  Aig *aig;
  Signatures *signatures;
  Ladder *ladder;
  Control *control;
  Slice slice;
  FanoutCone cone;
  const Patterns *no_patterns;
  const Wave *wave;
  const Node *gates;
  uint32_t count;
  Vec counting; // the gates to which further columns may still matter
};

static bool lacks_value(const Wave *wave, Coverage coverage) {
  return coverage.seen < wave->wanted && !(coverage.flags & VALUE_EXHAUSTED);
}

// The paper's second case: the value occurs, but is never observable.
static bool lacks_observation(const Wave *wave, Coverage coverage) {
  return wave->depth && coverage.seen && !(coverage.flags & (OBSERVED | OBSERVABLE_EXHAUSTED));
}

bool wave_satisfies(const Wave *wave, Lit lit) {
  return !lacks_value(wave, wave->coverage[lit]) && !lacks_observation(wave, wave->coverage[lit]);
}

bool wave_wants(const Wave *wave, Lit lit) {
  Coverage coverage = wave->coverage[lit];
  return (lacks_value(wave, coverage) && !(coverage.flags & VALUE_ABANDONED)) ||
         (lacks_observation(wave, coverage) && !(coverage.flags & OBSERVABLE_ABANDONED));
}

Generator *generator_new(Scope *scope, const Subject *subject, const Kernels *kernels, Stats *stats,
                         Control *control) {
  Generator *generator = NEW(scope, Generator);
  generator->aig = aig_new(scope);
  generator->signatures = signatures_new(scope, generator->aig, kernels);
  generator->ladder = ladder_new(scope, generator->signatures, stats, control);
  generator->control = control;
  generator->slice = slice_new(scope, subject);
  generator->cone = fanout_cone_new(scope);
  generator->counting = vec_new(scope);
  generator->no_patterns = patterns_new(scope, 0, 0, 0);
  return generator;
}

// The TFO miter: true where complementing the gate is noticed within the wave's depth.
static Lit draft_observable(Generator *generator, Lit lit) {
  fanout_cone_collect(&generator->cone, generator->aig, lit_node(slice_lit(&generator->slice, lit)),
                      generator->wave->depth, UINT32_MAX);
  return fanout_cone_draft_miter(&generator->cone, generator->aig);
}

// The new and distinct patterns in a word.
static Word uncounted(const Wave *wave, uint32_t word) {
  if (word >= patterns_words(wave->patterns))
    return 0;
  return wave->distinct[word] &
         ~(Word)0 << (word == wave->first_new / WORD_BITS ? wave->first_new % WORD_BITS : 0);
}

static void count_gate(Generator *generator, Node gate, uint32_t first_word) {
  const Wave *wave = generator->wave;
  Signatures *signatures = generator->signatures;
  Lit observable = LIT_NONE;
  for (Lit lit = lit_of(gate); lit_node(lit) == gate; lit++) {
    Coverage *coverage = &wave->coverage[lit];
    Lit local = slice_lit(&generator->slice, lit);
    for (uint32_t word = 0; word < signatures->matrix.words; word++) {
      Word columns = signature_word(signatures, local, word) & uncounted(wave, first_word + word);
      if (!columns)
        continue;
      coverage->seen = (uint16_t)min_u32(coverage->seen + (uint32_t)__builtin_popcountll(columns),
                                         max_u32(wave->wanted, 1));
      if (lacks_observation(wave, *coverage)) {
        if (observable == LIT_NONE) {
          observable = draft_observable(generator, lit);
          signatures_extend(signatures, generator->aig->count);
        }
        coverage->flags |= columns & signature_word(signatures, observable, word) ? OBSERVED : 0;
      }
      if (wave_satisfies(wave, lit))
        break;
    }
  }
  aig_draft_clear(generator->aig);
}

// A value that has not occurred may yet do so, and then need to be observed.
static bool is_counted(const Wave *wave, Lit lit) {
  return wave->coverage[lit].seen && wave_satisfies(wave, lit);
}

static void count_block(Generator *generator, uint32_t first_word) {
  Signatures *signatures = generator->signatures;
  const Vec *inputs = &generator->slice.inputs;
  for (uint32_t i = 0; i < inputs->count; i++)
    patterns_values(generator->wave->patterns, inputs->at[i], first_word,
                    (uint32_t)signatures->matrix.words, signature_of(signatures, i + 1));
  signatures_simulate(signatures);
  Vec *gates = &generator->counting;
  uint32_t kept = 0;
  for (uint32_t i = 0; i < gates->count; i++) {
    if (i % GATES_PER_POLL == 0 && control_stopped(generator->control))
      break;
    Lit lit = lit_of(gates->at[i]);
    count_gate(generator, lit_node(lit), first_word);
    if (!is_counted(generator->wave, lit) || !is_counted(generator->wave, lit_not(lit)))
      gates->at[kept++] = lit_node(lit);
  }
  gates->count = kept;
}

void generator_count(Generator *generator, const Wave *wave, const Node *gates, uint32_t count) {
  Signatures *signatures = generator->signatures;
  generator->wave = wave;
  generator->gates = gates;
  generator->count = count;
  bool repeats = false;
  for (uint32_t i = 0; i < count; i++)
    repeats |= wave->coverage[lit_of(gates[i])].repeats ||
               wave->coverage[lit_not(lit_of(gates[i]))].repeats;
  slice_load(&generator->slice, generator->aig, gates, count, wave->depth, repeats);
  signatures_start(signatures,
                   &(PatternSources){.given = generator->no_patterns, .least_words = BLOCK_WORDS},
                   generator->slice.inputs.at);

  vec_clear(&generator->counting);
  vec_append(&generator->counting, gates, count);
  // Even without patterns there is one block, since justification needs signatures to guide it.
  uint32_t word = wave->first_new / WORD_BITS;
  do {
    count_block(generator, word);
    word += (uint32_t)signatures->matrix.words;
  } while (word < patterns_words(wave->patterns) && generator->counting.count);
}

// True where the value occurs in a pattern other than those that its earlier cubes repeated.
static Lit draft_fresh_value(Generator *generator, Lit lit) {
  const Wave *wave = generator->wave;
  Aig *aig = generator->aig;
  Lit goal = slice_lit(&generator->slice, lit);
  for (uint32_t at = wave->coverage[lit].repeats; at; at = wave->repeats.at[at + 1]) {
    uint32_t column = wave->repeats.at[at];
    Lit same = LIT_TRUE;
    for (Node input = 1; input <= aig->inputs; input++) {
      Word values;
      patterns_values(wave->patterns, input - 1, column / WORD_BITS, 1, &values);
      same = aig_draft_and(aig, same, lit_not_if(lit_of(input), ~values >> column % WORD_BITS & 1));
    }
    goal = aig_draft_and(aig, goal, lit_not(same));
  }
  return goal;
}

// Appends a cube that meets the goal, or else flags the value with why there is none.
static bool find_cube(Generator *generator, Lit lit, Lit goal, const uint8_t flags[2], Vec *cubes) {
  signatures_extend(generator->signatures, generator->aig->count);
  Verdict verdict = ladder_prove(generator->ladder, goal, NULL);
  if (verdict != REFUTED) {
    generator->wave->coverage[lit].flags |= flags[verdict == UNDECIDED];
    return false;
  }
  const Vec *cube = &generator->ladder->cube;
  vec_push(cubes, lit);
  vec_push(cubes, cube->count);
  for (uint32_t i = 0; i < cube->count; i++)
    vec_push(cubes, lit_not_if(lit_of(generator->slice.inputs.at[lit_node(cube->at[i]) - 1]),
                               lit_negated(cube->at[i])));
  return true;
}

static bool stuck_at_pattern(Generator *generator, Lit lit, Vec *cubes) {
  aig_draft_clear(generator->aig);
  return find_cube(generator, lit, draft_fresh_value(generator, lit),
                   (uint8_t[]){VALUE_EXHAUSTED, VALUE_ABANDONED}, cubes);
}

// The paper's ObservablePatternGeneration.
static bool observable_pattern(Generator *generator, Lit lit, Vec *cubes) {
  const Wave *wave = generator->wave;
  if (!wave->depth || wave->coverage[lit].flags & (OBSERVABLE_EXHAUSTED | OBSERVABLE_ABANDONED))
    return false;
  aig_draft_clear(generator->aig);
  Lit value = draft_fresh_value(generator, lit), observable = draft_observable(generator, lit);
  return find_cube(generator, lit, aig_draft_and(generator->aig, value, observable),
                   (uint8_t[]){OBSERVABLE_EXHAUSTED, OBSERVABLE_ABANDONED}, cubes);
}

static void serve_value(Generator *generator, Lit lit, Vec *cubes) {
  const Wave *wave = generator->wave;
  if (wave->coverage[lit].seen) {
    if (!observable_pattern(generator, lit, cubes) && wave_wants(wave, lit))
      stuck_at_pattern(generator, lit, cubes);
    return;
  }
  // The paper's first case: an observable pattern takes the place of the stuck-at pattern.
  uint32_t start = cubes->count;
  if (!stuck_at_pattern(generator, lit, cubes)) {
    wave->coverage[lit].flags |= wave->coverage[lit].flags & VALUE_EXHAUSTED ? NEVER_OCCURS : 0;
    return;
  }
  uint32_t end = cubes->count;
  cubes->count = start;
  if (!observable_pattern(generator, lit, cubes))
    cubes->count = end;
}

void generator_search(Generator *generator, uint64_t seed, Vec *cubes) {
  const Wave *wave = generator->wave;
  const Effort effort = {.justify = {JUSTIFY_CONFLICTS, JUSTIFY_ASSIGNMENTS},
                         .sat = {wave->conflict_limit, UINT32_MAX},
                         .justify_income = UNLIMITED_INCOME,
                         .sat_income = UNLIMITED_INCOME};
  ladder_start(generator->ladder, &effort, seed);
  // Values that these cubes bring by the way need none of their own, so the search pauses for a
  // count once it has a word's worth of them; sooner while there are next to no patterns.
  uint64_t enough =
      (uint64_t)min_u32(wave->patterns->count / 4 + 1, WORD_BITS) * (generator->aig->inputs + 2);
  // From the outputs down, since a gate's cube also serves many gates in its TFI.
  for (uint32_t i = generator->count; i-- > 0 && cubes->count < enough;)
    for (Lit lit = lit_of(generator->gates[i]); lit_node(lit) == generator->gates[i]; lit++)
      if (wave_wants(wave, lit) && !control_stopped(generator->control)) {
        generator->ladder->stats->phases[PHASE_PATTERNS].roots++;
        ladder_earn_root(generator->ladder);
        serve_value(generator, lit, cubes);
      }
  aig_draft_clear(generator->aig);
}
