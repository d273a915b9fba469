#include "opt/sweep/sweep.h"

enum {
  GIVEN_UP = 1,  // the whole ladder left it undecided
  UNSETTLED = 2, // in this round, it or a gate in its TFI may yet be merged
  NEEDS_SAT = 4, // justification left it undecided
  BLOCKED = 8,   // in this round, it or a gate in its TFI waits for CaDiCaL
  IGNORED = 16,
};
// With this many counter-examples in hand, simulating them is cheaper than finding more.
enum { MOST_CUBES = 16384 };
// Along a chain of ANDs each cube is as long as the chain and splits little, so refuting every
// false pair would take cubic time. A call ends once its cubes have had this many literals.
enum { LEAST_LITERALS = 1 << 22, LITERALS_PER_NODE = 64 };

Sweeper *sweeper_new(Scope *parent, const SweepSetup *setup) {
  Sweeper *sweeper = NEW(parent, Sweeper);
  Scope *scope = sweeper->scope = scope_child(parent);
  sweeper->setup = *setup;
  sweeper->graph =
      sweep_graph_new(parent, setup->subject, setup->kernels, setup->seed, PAIR_DRAFTS);
  sweeper->graph->bare.proof = setup->proof;
  sweeper->threads = NEW(scope, SweepThreads);
  sweeper->threads->workers =
      setup->workers ? setup->workers : workers_new(scope, 1, setup->control);
  sweeper->threads->tracing = setup->trace && setup->trace->scope;
  sweeper->classes =
      classes_new(scope, sweeper->graph, sweeper->threads, setup->sources, setup->keys);
  sweeper->prover =
      pair_prover_new(scope, sweeper->graph, sweeper->threads, setup->control, setup->seed);
  pair_prover_open(sweeper->prover, &setup->effort,
                   sweeper->classes->members.count - setup->subject.inputs);
  sweeper->log = vec_new(parent);
  sweeper->marks = NEW_ZEROED(scope, uint8_t, setup->subject.count);
  sweeper->waves = NEW_ZEROED(scope, uint32_t, setup->subject.count);
  sweeper->order = sweeper->wave_ends = sweeper->twins = sweeper->given_up = vec_new(scope);
  return sweeper;
}

void sweeper_release(Sweeper *sweeper) {
  sweep_threads_release(sweeper->threads, sweeper->setup.stats, sweeper->setup.trace);
  scope_release(sweeper->scope);
}

void sweeper_ignore(Sweeper *sweeper, Node gate) {
  sweeper->marks[gate] |= IGNORED;
}

static uint32_t wave_after(const Sweeper *sweeper, Node node) {
  return (sweeper->waves[node] + 1) & ~1U;
}

// Odd waves hold the gates to be tried, and even ones the others, which only follow the merges
// below them. Gates with no member in their TFI have nothing to follow.
static void plan_waves(Sweeper *sweeper) {
  const Aig *bare = &sweeper->graph->bare;
  const Vec *active = &sweeper->classes->active;
  const Node *first = sweeper->classes->first;
  Vec *ends = &sweeper->wave_ends;
  uint32_t *waves = sweeper->waves, begin = 0;
  while (begin < active->count && !aig_has_fanins(bare, active->at[begin]))
    begin++;
  vec_clear(ends);
  for (uint32_t i = begin; i < active->count; i++) {
    Node gate = active->at[i];
    uint32_t wave = max_u32(wave_after(sweeper, aig_fanin_node(bare, gate, 0)),
                            wave_after(sweeper, aig_fanin_node(bare, gate, 1)));
    if (first[gate] < gate && !(sweeper->marks[gate] & (GIVEN_UP | IGNORED)))
      wave = max_u32(wave, wave_after(sweeper, first[gate])) + 1;
    waves[gate] = wave;
    vec_extend(ends, (size_t)wave + 2, 0);
    ends->at[wave + 1] += (wave != 0) | (first[gate] != NO_CLASS);
    sweeper->marks[gate] &= GIVEN_UP | NEEDS_SAT | IGNORED;
  }
  for (uint32_t wave = 1; wave < ends->count; wave++)
    ends->at[wave] += ends->at[wave - 1];
  vec_reserve(&sweeper->order, ends->count ? vec_top(ends) : 0);
  for (uint32_t i = begin; i < active->count; i++)
    if (waves[active->at[i]] || first[active->at[i]] != NO_CLASS)
      sweeper->order.at[ends->at[waves[active->at[i]]]++] = active->at[i];
}

// Structural hashing, among members alone, since a repeated gate is one. Returns what the gate
// repeats, or LIT_NONE.
static Lit find_twin(Sweeper *sweeper, Node gate, Fanins fanins) {
  const SweepGraph *graph = sweeper->graph;
  Vec *table = &sweeper->twins;
  if (fanins_fold(fanins) != LIT_NONE)
    return fanins_fold(fanins);
  for (uint32_t at = (uint32_t)((uint64_t)fanins_hash(fanins) * table->count >> 32);;
       at = at + 1 < table->count ? at + 1 : 0) {
    Node other = table->at[at];
    if (!other) {
      table->at[at] = gate;
      return LIT_NONE;
    }
    if (aig_fanin(&graph->bare, other, 0) == fanins.low &&
        aig_fanin(&graph->bare, other, 1) == fanins.high && sweep_graph_is_live(graph, other))
      return lit_of(other);
  }
}

// What the gate's literal is to be compared with. If that has died, the gate takes its place.
static Lit find_partner(Sweeper *sweeper, Node gate) {
  const SweepGraph *graph = sweeper->graph;
  Node *head = &sweeper->classes->first[sweeper->classes->first[gate]];
  Lit partner = sweep_graph_resolve(graph, sweep_graph_normal(graph, *head));
  if (sweep_graph_is_live(graph, lit_node(partner)))
    return lit_not_if(partner, lit_negated(sweep_graph_normal(graph, gate)));
  *head = gate;
  return lit_of(gate);
}

static void visit(Sweeper *sweeper, Node gate) {
  SweepGraph *graph = sweeper->graph;
  Fanins fanins = sweep_graph_refresh(graph, gate);
  uint8_t *mark = &sweeper->marks[gate];
  *mark |=
      (uint8_t)((sweeper->marks[lit_node(fanins.low)] | sweeper->marks[lit_node(fanins.high)]) &
                (UNSETTLED | BLOCKED));
  graph->bare.level[gate] = aig_and_level(&graph->bare, fanins.low, fanins.high);
  if (sweeper->classes->first[gate] == NO_CLASS)
    return;
  Lit twin = find_twin(sweeper, gate, fanins);
  if (twin != LIT_NONE) {
    proof_equality(&graph->bare, lit_of(gate), twin, NULL);
    sweep_graph_merge(graph, lit_of(gate), twin);
    return;
  }
  if (sweeper->waves[gate] % 2 == 0 || sweeper->prover->justify_credit <= 0)
    return;
  Lit partner = find_partner(sweeper, gate);
  if (*mark & NEEDS_SAT && *mark & UNSETTLED)
    *mark |= BLOCKED;
  // Above a gate that may yet be merged, proofs are hard now and easy later, so CaDiCaL waits.
  if (lit_node(partner) != gate && !(*mark & BLOCKED))
    pair_prover_add(sweeper->prover, lit_of(gate), partner, !(*mark & UNSETTLED));
}

static void merge(Sweeper *sweeper, const Pair *proved) {
  SweepGraph *graph = sweeper->graph;
  Lit a = sweep_graph_resolve(graph, proved->a), b = sweep_graph_resolve(graph, proved->b);
  if (a == b || !sweep_graph_is_live(graph, lit_node(a)))
    return;
  if (sweep_graph_is_live(graph, lit_node(b)))
    pair_prover_earn_gain(sweeper->prover, proved, sweep_graph_merge(graph, a, b));
  else
    sweeper->unsettled++;
}

static void keep_cube(Sweeper *sweeper, const Pair *refuted) {
  const Lit *cube = pair_prover_cube(sweeper->prover, refuted);
  classes_add_cube(sweeper->classes, cube, refuted->cube_size);
  sweeper->literals_left -= refuted->cube_size;
  if (sweeper->log.count >= sweeper->setup.most_logged)
    return;
  vec_push(&sweeper->log, 0);
  vec_push(&sweeper->log, refuted->cube_size);
  for (uint32_t i = 0; i < refuted->cube_size; i++)
    vec_push(&sweeper->log, cube[i] - lit_of(1));
}

static void decide_cases(Sweeper *sweeper) {
  PairProver *prover = sweeper->prover;
  pair_prover_run(prover);
  for (const Pair *next = prover->pairs; next < prover->pairs + prover->count; next++) {
    uint8_t *mark = &sweeper->marks[lit_node(next->a)];
    if (next->verdict == PROVED) {
      merge(sweeper, next);
    } else if (next->verdict == REFUTED || !next->tried) {
      if (next->tried)
        keep_cube(sweeper, next);
      sweeper->unsettled++;
      *mark |= UNSETTLED;
    } else if (*mark & UNSETTLED) {
      *mark |= NEEDS_SAT | BLOCKED;
    } else {
      *mark |= GIVEN_UP;
      vec_push(&sweeper->given_up, lit_node(next->a));
    }
  }
  prover->count = 0;
}

enum { MOST_OTHER_MEMBERS = 4 };

// A gate that cannot be told from the first of its class may still equal another such gate. The
// likeliest are those at about its level.
static void add_members(Sweeper *sweeper, uint32_t place) {
  enum { MOST_SCANNED = 1000, LEVEL_SHARE = 8 };
  const SweepGraph *graph = sweeper->graph;
  const uint32_t *levels = graph->bare.level;
  const Node *first = sweeper->classes->first, gate = sweeper->given_up.at[place];
  uint32_t level = levels[gate], reach = 1 + level / LEVEL_SHARE, found = 0;
  uint64_t nearest[MOST_OTHER_MEMBERS + 1];
  for (uint32_t i = place - min_u32(place, MOST_SCANNED); i < place; i++) {
    Node member = sweeper->given_up.at[i];
    uint64_t distance = max_u32(level, levels[member]) - min_u32(level, levels[member]);
    if (first[member] != first[gate] || !sweep_graph_is_live(graph, member) || distance > reach)
      continue;
    uint64_t key = distance * NODE_LIMIT + member;
    uint32_t at = found;
    for (; at && nearest[at - 1] > key; at--)
      nearest[at] = nearest[at - 1];
    nearest[at] = key;
    found = min_u32(found + 1, MOST_OTHER_MEMBERS);
  }
  for (uint32_t i = 0; i < found; i++)
    pair_prover_add(sweeper->prover, sweep_graph_normal(graph, gate),
                    sweep_graph_normal(graph, nearest[i] % NODE_LIMIT), false);
}

static void try_members(Sweeper *sweeper, uint32_t place) {
  PairProver *prover = sweeper->prover;
  while (place < sweeper->given_up.count && prover->justify_credit > 0) {
    while (place < sweeper->given_up.count && prover->count + MOST_OTHER_MEMBERS <= MOST_PAIRS)
      add_members(sweeper, place++);
    pair_prover_run(prover);
    for (const Pair *next = prover->pairs; next < prover->pairs + prover->count; next++)
      if (next->verdict == PROVED)
        merge(sweeper, next);
    prover->count = 0;
  }
}

// Returns whether the sweep may go on.
static bool run_round(Sweeper *sweeper, uint32_t patience) {
  Classes *classes = sweeper->classes;
  PairProver *prover = sweeper->prover;
  plan_waves(sweeper);
  vec_fill(&sweeper->twins, 2 * (size_t)classes->members.count + 1, 0);
  sweeper->unsettled = 0;
  if (sweeper->setup.stage)
    control_begin(prover->control, sweeper->setup.stage,
                  sweeper->wave_ends.count ? vec_top(&sweeper->wave_ends) : 0);
  for (uint32_t wave = 0, i = 0; wave < sweeper->wave_ends.count; wave++)
    while (i < sweeper->wave_ends.at[wave]) {
      uint32_t first = i;
      for (; i < sweeper->wave_ends.at[wave] && prover->count < MOST_PAIRS; i++)
        if (sweep_graph_is_live(sweeper->graph, sweeper->order.at[i]))
          visit(sweeper, sweeper->order.at[i]);
      uint32_t given_up = sweeper->given_up.count;
      decide_cases(sweeper);
      try_members(sweeper, given_up);
      if (sweeper->setup.stage)
        control_advance(prover->control, i - first);
      if (sweeper->literals_left < 0 || sweeper->given_up.count > patience ||
          control_stopped(prover->control))
        return false;
      if (classes->starts.count > MOST_CUBES)
        return true;
    }
  return sweeper->unsettled && prover->justify_credit > 0;
}

void sweep(Sweeper *sweeper, uint32_t rounds, uint32_t patience) {
  const double ROUND_SHARE = 0.4; // of the time that is left, at a guess
  Control *control = sweeper->setup.control;
  bool reports = sweeper->setup.stage != NULL;
  Node count = sweeper->graph->bare.count;
  for (Node node = 0; node < count; node++)
    sweeper->marks[node] &= IGNORED;
  vec_clear(&sweeper->given_up);
  sweeper->literals_left = LEAST_LITERALS + (int64_t)count * LITERALS_PER_NODE;
  for (uint32_t round = 0; round < rounds && !control_stopped(control); round++) {
    classes_refine(sweeper->classes);
    if (sweeper->classes->difference.found)
      return;
    double part = reports ? control_enter(control, ROUND_SHARE) : 0;
    bool more = run_round(sweeper, patience);
    if (reports)
      control_leave(control, part);
    if (!more)
      return;
  }
}
