#include "opt/sweep.h"

enum {
  GIVEN_UP = 1,  // the whole ladder left it undecided
  UNSETTLED = 2, // in this round, it or a gate in its TFI may yet be merged
  NEEDS_SAT = 4, // justification left it undecided
  BLOCKED = 8,   // in this round, it or a gate in its TFI waits for CaDiCaL
  IGNORED = 16,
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
  Vec order, given_up;
  uint32_t refuted, misfits;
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
  sweeper->order = sweeper->given_up = vec_new(scope);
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
  for (Node node = 0; node < aig->count; node++)
    sweeper->marks[node] &= GIVEN_UP | NEEDS_SAT | IGNORED;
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

static Verdict prove_equal(Sweeper *sweeper, Node gate, Lit twin, bool with_sat) {
  Editor *editor = sweeper->editor;
  Ladder *ladder = editor->ladder;
  Lit goal = aig_draft_xor(editor->aig, lit_of(gate), twin);
  signatures_extend(editor->signatures, editor->aig->count);
  int conflicts = ladder->effort.sat.conflicts;
  if (!with_sat)
    ladder->effort.sat.conflicts = 0;
  Verdict verdict = ladder_prove(ladder, goal, NULL);
  ladder->effort.sat.conflicts = conflicts;
  aig_draft_clear(editor->aig);
  editor->stats->roots++;
  return verdict;
}

static Lit twin_in_class(const Sweeper *sweeper, Node gate, Node member) {
  return lit_not_if(lit_of(member), sweeper->flips[gate] != sweeper->flips[member]);
}

// A gate that cannot be told from the first of its class may still equal another such gate. The
// likeliest are those at about its level.
static void try_fellows(Sweeper *sweeper, Node gate) {
  enum { MOST_SCANNED = 1000, MOST_TRIED = 4, LEVEL_SHARE = 8 };
  const Aig *aig = sweeper->editor->aig;
  const Vec *fellows = &sweeper->given_up;
  uint32_t level = aig->level[gate], reach = 1 + level / LEVEL_SHARE, tried = 0;
  uint64_t nearest[MOST_TRIED + 1];
  for (uint32_t i = fellows->count - min_u32(fellows->count, MOST_SCANNED); i < fellows->count;
       i++) {
    Node fellow = fellows->at[i];
    uint64_t distance = max_u32(level, aig->level[fellow]) - min_u32(level, aig->level[fellow]);
    if (sweeper->hashes[fellow] != sweeper->hashes[gate] || aig_is_dead(aig, fellow) ||
        distance > reach)
      continue;
    uint64_t key = distance * NO_NODE + fellow;
    uint32_t at = tried;
    for (; at && nearest[at - 1] > key; at--)
      nearest[at] = nearest[at - 1];
    nearest[at] = key;
    tried = min_u32(tried + 1, MOST_TRIED);
  }
  for (uint32_t i = 0; i < tried && !aig_is_dead(aig, gate); i++) {
    Node fellow = (Node)(nearest[i] % NO_NODE);
    Lit twin = twin_in_class(sweeper, gate, fellow);
    if (prove_equal(sweeper, gate, twin, false) == PROVED) {
      merge(sweeper, gate, twin, &fellow);
      break;
    }
  }
  vec_push(&sweeper->given_up, gate);
}

static void sweep_gate(Sweeper *sweeper, Node gate) {
  Editor *editor = sweeper->editor;
  Aig *aig = editor->aig;
  uint8_t *mark = &sweeper->marks[gate];
  unsigned below =
      sweeper->marks[aig_fanin_node(aig, gate, 0)] | sweeper->marks[aig_fanin_node(aig, gate, 1)];
  *mark |= (uint8_t)(below & (UNSETTLED | BLOCKED));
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
  if (*mark & (GIVEN_UP | BLOCKED | IGNORED) || !ladder_can_search(editor->ladder) ||
      control_stopped(editor->control))
    return;
  Lit twin = twin_in_class(sweeper, gate, *class);
  // Above a gate that may yet be merged, proofs are hard now and easy later, so CaDiCaL waits.
  Verdict verdict = prove_equal(sweeper, gate, twin, !(*mark & UNSETTLED));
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
    try_fellows(sweeper, gate);
  }
}

void sweeper_ignore(Sweeper *sweeper, Node gate) {
  sweeper->marks[gate] |= IGNORED;
}

void sweep(Sweeper *sweeper, uint32_t rounds, uint32_t patience) {
  Editor *editor = sweeper->editor;
  for (Node node = 0; node < editor->aig->count; node++)
    sweeper->marks[node] &= IGNORED;
  vec_clear(&sweeper->given_up);
  sweeper->literals_left = LEAST_LITERALS + (int64_t)editor->aig->count * LITERALS_PER_NODE;
  for (uint32_t round = 0; round < rounds && !control_stopped(editor->control); round++) {
    begin_round(sweeper);
    for (uint32_t i = 0; i < sweeper->order.count && sweeper->misfits < MOST_MISFITS; i++) {
      prefetch_classes(sweeper, i);
      if (!round)
        ladder_earn_root(editor->ladder);
      if (!aig_is_dead(editor->aig, sweeper->order.at[i]))
        sweep_gate(sweeper, sweeper->order.at[i]);
      if (sweeper->literals_left < 0 || sweeper->given_up.count > patience)
        return;
    }
    if (!sweeper->refuted)
      break;
  }
}
