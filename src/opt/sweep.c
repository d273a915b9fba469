#include "opt/sweep.h"

#include <string.h>

enum {
  GIVEN_UP = 1,  // the whole ladder left it undecided
  UNSETTLED = 2, // in this round, it or a gate in its TFI may yet be merged
  NEEDS_SAT = 4, // justification left it undecided
  BLOCKED = 8,   // in this round, it or a gate in its TFI waits for CaDiCaL
};
enum { MOST_MISFITS = 64 }; // cubes that find no room before a round is cut short
// Along a chain of ANDs each cube is as long as the chain and splits little, so refuting every
// false pair would take cubic time. A call ends once its cubes have had this many literals.
enum { LEAST_LITERALS = 1 << 22, LITERALS_PER_NODE = 64 };

struct Sweeper {
  Editor *editor;
  uint64_t *hashes; // of all signatures so far, complemented to start with 0
  uint8_t *flips, *marks;
  Node *table; // the first live node of each class
  uint32_t mask;
  Vec order;
  uint32_t refuted, misfits, given_up;
  int64_t literals_left;
};

Sweeper *sweeper_new(Scope *scope, Editor *editor) {
  const Aig *aig = editor->aig;
  Sweeper *sweeper = NEW(scope, Sweeper);
  sweeper->editor = editor;
  editor->simulated = false; // Within a round, signatures lag behind the patterns.
  sweeper->hashes = NEW_ZEROED(scope, uint64_t, aig->count);
  sweeper->marks = NEW_ZEROED(scope, uint8_t, aig->count);
  sweeper->flips = NEW_ARRAY(scope, uint8_t, aig->count);
  for (Node node = 0; node < aig->count; node++)
    sweeper->flips[node] = signature_of(editor->signatures, node)[0] & 1;
  editor->signatures->kernels->hash(editor->signatures->matrix, sweeper->flips, 0, aig->count,
                                    sweeper->hashes);
  signatures_renew_room(editor->signatures);
  sweeper->mask = 1;
  while (sweeper->mask < 2 * (uint64_t)aig->count)
    sweeper->mask = 2 * sweeper->mask + 1;
  sweeper->table = NEW_ARRAY(scope, Node, (size_t)sweeper->mask + 1);
  sweeper->order = vec_new(scope);
  return sweeper;
}

enum { NO_NODE = NODE_LIMIT };

static uint32_t home_of(const Sweeper *sweeper, Node node) {
  return (uint32_t)(random_mix(sweeper->hashes[node]) >> 32) & sweeper->mask;
}

// The table is far larger than the caches, and so are the hashes of the nodes in it.
static void prefetch_classes(const Sweeper *sweeper, uint32_t position) {
  enum { AHEAD = 8 };
  if (position + 2 * AHEAD >= sweeper->order.count)
    return;
  __builtin_prefetch(&sweeper->table[home_of(sweeper, sweeper->order.at[position + 2 * AHEAD])]);
  Node first = sweeper->table[home_of(sweeper, sweeper->order.at[position + AHEAD])];
  __builtin_prefetch(&sweeper->hashes[first % NO_NODE]);
}

static Node *class_of(const Sweeper *sweeper, Node node) {
  for (uint32_t at = home_of(sweeper, node);; at++) {
    Node *slot = &sweeper->table[at & sweeper->mask];
    if (*slot == NO_NODE || sweeper->hashes[*slot] == sweeper->hashes[node])
      return slot;
  }
}

static void begin_round(Sweeper *sweeper) {
  Aig *aig = sweeper->editor->aig;
  Signatures *signatures = sweeper->editor->signatures;
  signatures_resimulate(signatures);
  signatures->kernels->hash(signatures->matrix, sweeper->flips, 0, aig->count, sweeper->hashes);
  signatures_renew_room(signatures);
  for (size_t i = 0; i <= sweeper->mask; i++)
    sweeper->table[i] = NO_NODE;
  for (Node node = aig->first_gate; node-- > 0;)
    if (!aig_is_hidden(aig, node))
      *class_of(sweeper, node) = node;
  const Vec *order = aig_order(aig);
  vec_clear(&sweeper->order);
  vec_append(&sweeper->order, order->at, order->count);
  sweeper->refuted = sweeper->misfits = 0;
}

// The higher node gives way, which can neither close a cycle nor deepen the graph.
static void merge(Sweeper *sweeper, Node gate, Lit twin, Node *class) {
  Editor *editor = sweeper->editor;
  const Aig *aig = editor->aig;
  int32_t saved = 0;
  if (aig_lit_level(aig, twin) <= aig->level[gate]) {
    saved = editor_commit(editor, gate, twin);
  } else if (aig_is_editable(aig, lit_node(twin))) {
    *class = gate;
    saved = editor_commit(editor, lit_node(twin), lit_not_if(lit_of(gate), lit_negated(twin)));
  }
  ladder_earn_gain(editor->ladder, (uint32_t)saved);
}

// Above a gate that may yet be merged, proofs are hard now and easy later, so CaDiCaL waits.
static Verdict prove_equal(Sweeper *sweeper, Node gate, Lit twin) {
  Editor *editor = sweeper->editor;
  Ladder *ladder = editor->ladder;
  Lit goal = aig_draft_xor(editor->aig, lit_of(gate), twin);
  signatures_extend(editor->signatures, editor->aig->count);
  int conflicts = ladder->effort.sat.conflicts;
  if (sweeper->marks[gate] & UNSETTLED)
    ladder->effort.sat.conflicts = 0;
  Verdict verdict = ladder_prove(ladder, goal, NULL);
  ladder->effort.sat.conflicts = conflicts;
  aig_draft_clear(editor->aig);
  editor->stats->roots++;
  return verdict;
}

static void sweep_gate(Sweeper *sweeper, Node gate) {
  Editor *editor = sweeper->editor;
  Aig *aig = editor->aig;
  uint8_t *mark = &sweeper->marks[gate];
  unsigned below =
      sweeper->marks[aig_fanin_node(aig, gate, 0)] | sweeper->marks[aig_fanin_node(aig, gate, 1)];
  *mark = (uint8_t)((*mark & (GIVEN_UP | NEEDS_SAT)) | (below & (UNSETTLED | BLOCKED)));
  aig_refresh_level(aig, gate);
  Node *class = class_of(sweeper, gate);
  if (*class != NO_NODE && aig_is_dead(aig, *class))
    *class = lit_node(aig_resolve(aig, lit_of(*class)));
  if (*class == NO_NODE || *class == gate || aig_is_dead(aig, *class)) {
    *class = gate;
    return;
  }
  if (*mark & NEEDS_SAT && *mark & UNSETTLED)
    *mark |= BLOCKED;
  if (*mark & (GIVEN_UP | BLOCKED) || !ladder_can_search(editor->ladder) ||
      control_stopped(editor->control))
    return;
  Lit twin = lit_not_if(lit_of(*class), sweeper->flips[gate] != sweeper->flips[*class]);
  Verdict verdict = prove_equal(sweeper, gate, twin);
  if (verdict == PROVED) {
    merge(sweeper, gate, twin, class);
  } else if (verdict == REFUTED) {
    editor->ladder->stats->counterexamples++;
    sweeper->refuted++;
    sweeper->literals_left -= editor->ladder->cube.count;
    sweeper->misfits += !signatures_stage(editor->signatures, &editor->ladder->cube);
    *mark |= UNSETTLED;
  } else if (*mark & UNSETTLED) {
    *mark |= NEEDS_SAT | BLOCKED;
  } else {
    *mark |= GIVEN_UP;
    sweeper->given_up++;
  }
}

uint32_t sweep(Sweeper *sweeper, uint32_t rounds) {
  Editor *editor = sweeper->editor;
  memset(sweeper->marks, 0, editor->aig->count);
  sweeper->given_up = 0;
  sweeper->literals_left = LEAST_LITERALS + (int64_t)editor->aig->count * LITERALS_PER_NODE;
  for (uint32_t round = 0; round < rounds && !control_stopped(editor->control); round++) {
    begin_round(sweeper);
    for (uint32_t i = 0; i < sweeper->order.count && sweeper->misfits < MOST_MISFITS; i++) {
      prefetch_classes(sweeper, i);
      if (!round)
        ladder_earn_root(editor->ladder);
      if (!aig_is_dead(editor->aig, sweeper->order.at[i]))
        sweep_gate(sweeper, sweeper->order.at[i]);
      if (sweeper->literals_left < 0)
        return sweeper->given_up;
    }
    if (!sweeper->refuted)
      break;
  }
  return sweeper->given_up;
}
