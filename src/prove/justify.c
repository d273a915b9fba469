#include "prove/justify.h"

#include <string.h>

// A node's value, such that xor with a literal's polarity gives the literal's; UNSET stays above 1.
enum { ZERO = 0, ONE = 1, UNSET = 2 };

// Why a node has its value: up to two other nodes, or a learnt clause. A decision has neither.
typedef struct {
  Node first, second;
} Reason;
enum { BY_CLAUSE = NODE_LIMIT }; // in `first`; the clause is then in `second`

typedef struct {
  Reason reason;
  uint32_t depth;       // decisions in force when it was set
  Edge waiting;         // the first unjustified gate that waits on this node
  Edge next_waiting[2]; // this gate's places in its fanins' lists
  uint32_t watchers[2]; // per polarity: the first clause that watches the literal
  Node node;
  bool waits, seen;
  bool used; // by some conflict
} State;

// A learnt clause is a run of words: its size, the next clause for each watch, then the literals.
enum { CLAUSE_SIZE, CLAUSE_NEXT, CLAUSE_LITS = CLAUSE_NEXT + 2 };

struct Justifier {
  Scope *scope;
  const Signatures *signatures;
  const Lit *fanins;
  const Aig *aig;
  // A graph can be a whole netlist, and each thread has a justifier. So only the nodes that this
  // call has touched get a state. All others share the first, which stays empty.
  uint8_t *values;
  uint32_t *places;
  State *states;
  uint32_t touched;
  Node capacity;
  unsigned guide;
  uint32_t work, propagated;
  Vec trail;     // nodes in the order that they were set
  Vec decisions; // per decision: the lengths of `trail` and `settled` before it
  Vec settled;   // gates taken from the frontier, which return to it on backtracking
  Vec clauses, learnt, conflict;
  uint64_t *frontier; // a heap of gates that are 0 and may lack a fanin that is 0
  size_t frontier_count, frontier_capacity;
};

Justifier *justifier_new(Scope *scope, const Signatures *signatures) {
  Justifier *j = NEW(scope, Justifier);
  j->scope = scope;
  j->signatures = signatures;
  j->aig = signatures->aig;
  j->trail = j->decisions = j->settled = j->clauses = j->learnt = j->conflict = vec_new(scope);
  return j;
}

uint32_t justifier_work(const Justifier *j) {
  return j->work;
}

static inline State *state_of(const Justifier *j, Node node) {
  return &j->states[j->places[node]];
}

static inline State *touch(Justifier *j, Node node) {
  if (!j->places[node])
    j->states[j->places[node] = ++j->touched] = (State){.node = node};
  return state_of(j, node);
}

static unsigned value_of(const Justifier *j, Lit lit) {
  return j->values[lit_node(lit)] ^ (unsigned)lit_negated(lit);
}

static uint32_t depth_now(const Justifier *j) {
  return j->decisions.count / 2;
}

static bool guide_value(const Justifier *j, Lit lit) {
  return signature_word(j->signatures, lit, 0) >> j->guide & 1;
}

// Gates that depart from the guide come first, as conflicts can only start there. Higher gates come
// before lower ones, so that the two sides of a miter meet as early as they can.
static void frontier_push(Justifier *j, Node gate) {
  if (j->frontier_count == j->frontier_capacity)
    j->frontier = scope_reserve(j->scope, j->frontier, &j->frontier_capacity,
                                j->frontier_count + WORD_BITS, sizeof *j->frontier);
  uint64_t key =
      (uint64_t)guide_value(j, lit_of(gate)) << 63 | (uint64_t)j->aig->level[gate] << 32 | gate;
  size_t at = j->frontier_count++;
  for (; at && j->frontier[(at - 1) / 2] < key; at = (at - 1) / 2)
    j->frontier[at] = j->frontier[(at - 1) / 2];
  j->frontier[at] = key;
}

static Node frontier_pop(Justifier *j) {
  uint64_t *heap = j->frontier, top = heap[0], last = heap[--j->frontier_count];
  size_t at = 0;
  for (size_t child; (child = 2 * at + 1) < j->frontier_count; at = child) {
    child += child + 1 < j->frontier_count && heap[child + 1] > heap[child];
    if (heap[child] <= last)
      break;
    heap[at] = heap[child];
  }
  heap[at] = last;
  return (Node)top;
}

static void assign(Justifier *j, Lit lit, Reason reason) {
  State *state = touch(j, lit_node(lit));
  state->reason = reason;
  state->depth = depth_now(j);
  j->trail.at[j->trail.count++] = lit_node(lit);
  j->work++;
  j->values[lit_node(lit)] = !lit_negated(lit);
}

static void append_reason(const Justifier *j, Reason reason, Vec *nodes) {
  if (reason.first != BY_CLAUSE) {
    vec_push(nodes, reason.first);
    vec_push(nodes, reason.second);
    return;
  }
  const uint32_t *clause = &j->clauses.at[reason.second];
  for (uint32_t i = 0; i < clause[CLAUSE_SIZE]; i++)
    vec_push(nodes, lit_node(clause[CLAUSE_LITS + i]));
}

// Makes the literal true. Returns false, with the nodes at fault in `conflict`, if it is false.
static inline bool imply(Justifier *j, Lit lit, Reason reason) {
  unsigned value = value_of(j, lit);
  if (value >= UNSET)
    assign(j, lit, reason);
  if (value != ZERO)
    return true;
  vec_fill(&j->conflict, 1, lit_node(lit));
  append_reason(j, reason, &j->conflict);
  return false;
}

static bool propagate_gate(Justifier *j, Node gate) {
  State *state = state_of(j, gate);
  Lit a = j->fanins[2 * (size_t)gate], b = j->fanins[2 * (size_t)gate + 1];
  if (j->values[gate] == ONE)
    return imply(j, a, (Reason){gate, 0}) && imply(j, b, (Reason){gate, 0});
  unsigned value_a = value_of(j, a), value_b = value_of(j, b);
  if (value_a == ZERO || value_b == ZERO)
    return true;
  if (value_a == ONE)
    return imply(j, lit_not(b), (Reason){gate, lit_node(a)});
  if (value_b == ONE)
    return imply(j, lit_not(a), (Reason){gate, lit_node(b)});
  for (Edge side = 0; side < 2; side++) {
    State *fanin = touch(j, lit_node(side ? b : a));
    state->next_waiting[side] = fanin->waiting;
    fanin->waiting = 2 * gate + side;
  }
  state->waits = true;
  frontier_push(j, gate);
  return true;
}

static bool propagate_waiting(Justifier *j, Node node) {
  for (Edge edge = state_of(j, node)->waiting; edge;
       edge = state_of(j, edge_gate(edge))->next_waiting[edge % 2])
    if (value_of(j, j->fanins[edge]) == ONE &&
        !imply(j, lit_not(aig_sibling(j->aig, edge)), (Reason){edge_gate(edge), node}))
      return false;
  return true;
}

static uint32_t *watchers_of(Justifier *j, Lit lit) {
  return &state_of(j, lit_node(lit))->watchers[lit_negated(lit)];
}

static void watch(Justifier *j, uint32_t at, int slot) {
  uint32_t *clause = &j->clauses.at[at], *watchers = watchers_of(j, clause[CLAUSE_LITS + slot]);
  clause[CLAUSE_NEXT + slot] = *watchers;
  *watchers = at;
}

static bool propagate_clauses(Justifier *j, Lit falsified) {
  for (uint32_t *link = watchers_of(j, falsified); *link;) {
    uint32_t at = *link, *clause = &j->clauses.at[at], size = clause[CLAUSE_SIZE], k = 2;
    Lit *lits = &clause[CLAUSE_LITS];
    int slot = lits[1] == falsified;
    if (value_of(j, lits[!slot]) == ONE)
      k = size;
    while (k < size && value_of(j, lits[k]) == ZERO)
      k++;
    if (k < size) {
      *link = clause[CLAUSE_NEXT + slot];
      lits[slot] = lits[k];
      lits[k] = falsified;
      watch(j, at, slot);
    } else if (imply(j, lits[!slot], (Reason){BY_CLAUSE, at})) {
      link = &clause[CLAUSE_NEXT + slot];
    } else {
      return false;
    }
  }
  return true;
}

static Lit false_literal(const Justifier *j, Node node) {
  return lit_not_if(lit_of(node), j->values[node] == ONE);
}

static bool propagate(Justifier *j) {
  while (j->propagated < j->trail.count) {
    Node node = j->trail.at[j->propagated++];
    if ((aig_has_fanins(j->aig, node) && !propagate_gate(j, node)) || !propagate_waiting(j, node) ||
        !propagate_clauses(j, false_literal(j, node)))
      return false;
  }
  return true;
}

static void unassign_from(Justifier *j, uint32_t length) {
  while (j->trail.count > length) {
    Node node = vec_pop(&j->trail);
    State *state = state_of(j, node);
    j->values[node] = UNSET;
    if (state->waits)
      for (int side = 2; side-- > 0;)
        state_of(j, aig_fanin_node(j->aig, node, side))->waiting = state->next_waiting[side];
    state->waits = false;
  }
  j->propagated = length;
}

static void backtrack(Justifier *j, uint32_t depth) {
  j->decisions.count = 2 * depth;
  unassign_from(j, j->decisions.at[2 * (size_t)depth]);
  while (j->settled.count > j->decisions.at[2 * (size_t)depth + 1]) {
    Node gate = vec_pop(&j->settled);
    if (state_of(j, gate)->waits)
      frontier_push(j, gate);
  }
}

// Resolves the conflict back to its first unique implication point, which comes first in `learnt`.
static void analyse(Justifier *j) {
  uint32_t open = 0, at = j->trail.count;
  vec_fill(&j->learnt, 1, LIT_NONE);
  for (Node resolved = 0;;) {
    for (uint32_t i = 0; i < j->conflict.count; i++) {
      Node node = j->conflict.at[i];
      State *state = state_of(j, node);
      state->used = true;
      if (node == resolved || state->seen || !state->depth)
        continue;
      state->seen = true;
      if (state->depth == depth_now(j))
        open++;
      else
        vec_push(&j->learnt, false_literal(j, node));
    }
    do
      resolved = j->trail.at[--at];
    while (!state_of(j, resolved)->seen);
    state_of(j, resolved)->seen = false;
    if (!--open) {
      j->learnt.at[0] = false_literal(j, resolved);
      return;
    }
    vec_clear(&j->conflict);
    append_reason(j, state_of(j, resolved)->reason, &j->conflict);
  }
}

static void learn(Justifier *j) {
  analyse(j);
  Lit *lits = j->learnt.at;
  uint32_t depth = 0, size = j->learnt.count, at = j->clauses.count;
  for (uint32_t i = 1; i < size; i++) {
    Lit lit = lits[i];
    State *state = state_of(j, lit_node(lit));
    state->seen = false;
    if (state->depth > depth) {
      depth = state->depth;
      lits[i] = lits[1];
      lits[1] = lit;
    }
  }
  backtrack(j, depth);
  if (size == 1) {
    assign(j, lits[0], (Reason){0, 0});
    return;
  }
  vec_extend(&j->clauses, (size_t)at + CLAUSE_LITS, size);
  vec_append(&j->clauses, lits, size);
  watch(j, at, 0);
  watch(j, at, 1);
  assign(j, lits[0], (Reason){BY_CLAUSE, at});
}

// Of two fanins, the one to make 0: by the guide, else the shallower or the more often 0.
static Lit easier_zero(const Justifier *j, Lit a, Lit b) {
  bool one_a = guide_value(j, a), one_b = guide_value(j, b);
  if (one_a != one_b)
    return one_a ? b : a;
  if (!one_a)
    return aig_lit_level(j->aig, a) <= aig_lit_level(j->aig, b) ? a : b;
  return __builtin_popcountll(signature_word(j->signatures, a, 0)) <=
                 __builtin_popcountll(signature_word(j->signatures, b, 0))
             ? a
             : b;
}

// Returns false if every gate is justified.
static bool decide(Justifier *j) {
  while (j->frontier_count) {
    Node gate = frontier_pop(j);
    if (!state_of(j, gate)->waits)
      continue;
    Lit a = j->fanins[2 * (size_t)gate], b = j->fanins[2 * (size_t)gate + 1];
    bool justified = value_of(j, a) == ZERO || value_of(j, b) == ZERO;
    if (!justified) {
      vec_push(&j->decisions, j->trail.count);
      vec_push(&j->decisions, j->settled.count);
      assign(j, lit_not(easier_zero(j, a, b)), (Reason){0, 0});
    }
    vec_push(&j->settled, gate);
    if (!justified)
      return true;
  }
  return false;
}

static Verdict search(Justifier *j, Lit goal, JustifyLimits limits) {
  if (!imply(j, goal, (Reason){0, 0}))
    return PROVED;
  for (uint32_t conflicts = 0; j->work <= limits.assignments;) {
    if (propagate(j)) {
      if (!decide(j))
        return REFUTED;
    } else if (!depth_now(j)) {
      return PROVED;
    } else if (conflicts++ == limits.conflicts) {
      break;
    } else {
      learn(j);
    }
  }
  return UNDECIDED;
}

// After the last conflict, all that is left on the trail follows from the goal.
static void list_core(Justifier *j, Vec *core) {
  for (uint32_t at = j->trail.count;;) {
    while (j->conflict.count)
      state_of(j, vec_pop(&j->conflict))->used = true;
    if (!at--)
      break;
    if (state_of(j, j->trail.at[at])->used)
      append_reason(j, state_of(j, j->trail.at[at])->reason, &j->conflict);
  }
  for (uint32_t place = 1; place <= j->touched; place++)
    if (j->states[place].used)
      vec_push(core, j->states[place].node);
}

static void prepare(Justifier *j) {
  if (j->capacity < j->aig->capacity) {
    j->capacity = j->aig->capacity;
    scope_free(j->states); // Copying would touch pages that may never be needed.
    j->states = NULL;
    RESIZE(j->scope, j->states, (size_t)j->capacity + 1);
    j->states[0] = (State){0};
    memset(RESIZE(j->scope, j->places, j->capacity), 0, j->capacity * sizeof *j->places);
    memset(RESIZE(j->scope, j->values, j->capacity), UNSET, j->capacity);
    j->values[0] = ZERO;
    vec_reserve(&j->trail, j->capacity);
  }
  j->fanins = j->aig->fanins;
  j->work = 0;
  vec_fill(&j->clauses, 1, 0); // so that 0 can end a list of clauses
}

static void clean_up(Justifier *j) {
  for (; j->touched; j->touched--) {
    Node node = j->states[j->touched].node;
    j->places[node] = 0;
    j->values[node] = UNSET;
  }
  j->propagated = j->trail.count = 0;
  vec_clear(&j->decisions);
  vec_clear(&j->settled);
  j->frontier_count = 0;
}

Verdict justify(Justifier *j, Lit goal, JustifyLimits limits, unsigned guide, Vec *cube) {
  prepare(j);
  j->guide = guide;
  Verdict verdict = search(j, goal, limits);
  vec_clear(cube);
  for (uint32_t i = 0; verdict == REFUTED && i < j->trail.count; i++)
    if (!aig_has_fanins(j->aig, j->trail.at[i]))
      vec_push(cube, lit_not(false_literal(j, j->trail.at[i])));
  if (verdict == PROVED && j->aig->proof)
    list_core(j, cube);
  clean_up(j);
  return verdict;
}
