#include "prove/justify.h"

#include "prove/frontier.h"

#include <string.h>

// A node's value, such that xor with a literal's polarity gives the literal's; UNSET stays 0.
enum { UNSET = 0, ZERO = 2, ONE = 3, VALUE_BITS = 2, VALUE_MASK = 3 };

// A graph can be a whole netlist, and each thread has a justifier, so little is kept per node.
// All is 0 between calls.
typedef struct {
  uint32_t state;   // its place in the trail, then its value
  uint32_t waiting; // twice the last wait on this node, plus the side
} NodeState;

// Why a node has its value: up to two other nodes, or a learnt clause. A decision has neither.
typedef struct {
  Node first, second;
} Reason;
enum { BY_CLAUSE = NODE_LIMIT }; // in `first`; the clause is then in `second`

typedef struct {
  Lit lit; // that is true
  Reason reason;
  uint32_t depth; // decisions in force when it was set
  bool seen;
  bool used; // by some conflict
} Assignment;

// A gate that was 0 while neither fanin had a value.
typedef struct {
  Node gate;
  Lit fanins[2];
  uint32_t next[2]; // in the fanins' lists
} Wait;

// The lengths of the stacks before a decision.
enum { AT_TRAIL, AT_WAITS, AT_SETTLED, DECISION_SIZE };
// A learnt clause is a run of words: its size, the next watch after each of its two, then the
// literals. A watch is twice its clause, plus the literal's place.
enum { CLAUSE_SIZE, CLAUSE_NEXT, CLAUSE_LITS = CLAUSE_NEXT + 2 };
// Clauses are few, so literals share their lists of watches.
enum { WATCH_LISTS = 1 << 11 };

struct Justifier {
  Scope *scope;
  const Signatures *signatures;
  const Aig *aig;
  NodeState *nodes;
  Assignment *trail; // the first is the constant's
  Wait *waits;       // the first is unused
  Node capacity;
  uint32_t assigned, propagated, wait_count;
  uint32_t ranked;  // waits that have been considered for the frontier
  uint32_t retired; // assignments that have been taken back
  uint32_t depth;
  unsigned guide;
  Vec decisions;
  Vec settled; // gates taken from the frontier, which return to it on backtracking
  Vec clauses, learnt, conflict;
  Vec *core; // NULL unless it is wanted
  // Gates that are 0 and may lack a fanin that is 0, by their value in the guide.
  Frontier frontiers[2];
  uint32_t watches[WATCH_LISTS];
};

Justifier *justifier_new(Scope *scope, const Signatures *signatures) {
  Justifier *j = NEW(scope, Justifier);
  j->scope = scope;
  j->signatures = signatures;
  j->aig = signatures->aig;
  j->decisions = j->settled = j->clauses = j->learnt = j->conflict = vec_new(scope);
  j->frontiers[0] = frontier_new(scope);
  j->frontiers[1] = frontier_new(scope);
  return j;
}

uint32_t justifier_work(const Justifier *j) {
  return j->retired + j->assigned - 1;
}

static inline bool has_value(const NodeState *nodes, Lit lit, unsigned value) {
  return ((nodes[lit_node(lit)].state & VALUE_MASK) ^ lit_negated(lit)) == value;
}

static Assignment *assignment_of(const Justifier *j, Node node) {
  return &j->trail[j->nodes[node].state >> VALUE_BITS];
}

static bool guide_value(const Justifier *j, Lit lit) {
  return signature_word(j->signatures, lit, 0) >> j->guide & 1;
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

static bool note_conflict(Justifier *j, Lit lit, Reason reason) {
  vec_fill(&j->conflict, 1, lit_node(lit));
  append_reason(j, reason, &j->conflict);
  return false;
}

// Makes the literal true if `forced` is 1. Returns false, with the nodes at fault in `conflict`, if
// it is false. Whether it has a value cannot be predicted, so that is no branch.
static inline __attribute__((always_inline)) bool imply_if(Justifier *j, uint32_t forced, Lit lit,
                                                           Reason reason) {
  uint32_t *state = &j->nodes[lit_node(lit)].state, old = *state, place = j->assigned;
  uint32_t value = ONE ^ lit_negated(lit), is_new = forced & !old;
  if (__builtin_expect(forced & (((old & VALUE_MASK) ^ value) == 1), 0))
    return note_conflict(j, lit, reason);
  j->trail[place] = (Assignment){lit, reason, j->depth, false, false};
  *state = old | ((place << VALUE_BITS | value) & -is_new);
  j->assigned = place + is_new;
  __builtin_prefetch(&j->aig->fanins[lit_regular(lit)]);
  return true;
}

static inline bool imply(Justifier *j, Lit lit, Reason reason) {
  return imply_if(j, true, lit, reason);
}

// A gate that is 1 forces both fanins. One that is 0 forces a fanin if the other is 1, and waits if
// neither has a value.
static inline bool propagate_gate(Justifier *j, Lit lit) {
  NodeState *nodes = j->nodes;
  Node gate = lit_node(lit);
  Lit a = aig_fanin(j->aig, gate, 0), b = aig_fanin(j->aig, gate, 1);
  if (!lit_negated(lit))
    return imply(j, a, (Reason){gate, 0}) && imply(j, b, (Reason){gate, 0});
  NodeState *of_a = &nodes[lit_node(a)], *of_b = &nodes[lit_node(b)];
  if (of_a->state | of_b->state) {
    uint32_t a_is_one = has_value(nodes, a, ONE), swap = (a ^ b) & -a_is_one;
    return imply_if(j, a_is_one | has_value(nodes, b, ONE), lit_not(a ^ swap),
                    (Reason){gate, lit_node(b ^ swap)});
  }
  __builtin_prefetch(signature_of(j->signatures, gate));
  __builtin_prefetch(signature_of(j->signatures, lit_node(a)));
  __builtin_prefetch(signature_of(j->signatures, lit_node(b)));
  uint32_t place = j->wait_count++;
  Wait *wait = &j->waits[place];
  *wait = (Wait){gate, {a, b}, {of_a->waiting}};
  of_a->waiting = 2 * place;
  wait->next[1] = of_b->waiting;
  of_b->waiting = 2 * place + 1;
  return true;
}

static inline bool propagate_waiting(Justifier *j, Lit lit) {
  for (uint32_t link = j->nodes[lit_node(lit)].waiting; link;) {
    const Wait *wait = &j->waits[link / 2];
    if (!imply_if(j, wait->fanins[link % 2] == lit, lit_not(wait->fanins[!(link % 2)]),
                  (Reason){wait->gate, lit_node(lit)}))
      return false;
    link = wait->next[link % 2];
  }
  return true;
}

static void watch(Justifier *j, uint32_t at, uint32_t slot) {
  uint32_t *clause = &j->clauses.at[at],
           *list = &j->watches[clause[CLAUSE_LITS + slot] % WATCH_LISTS];
  clause[CLAUSE_NEXT + slot] = *list;
  *list = 2 * at + slot;
}

static bool propagate_clauses(Justifier *j, Lit falsified) {
  for (uint32_t *link = &j->watches[falsified % WATCH_LISTS]; *link;) {
    uint32_t at = *link / 2, slot = *link % 2, *clause = &j->clauses.at[at];
    uint32_t size = clause[CLAUSE_SIZE], k = 2;
    Lit *lits = &clause[CLAUSE_LITS];
    if (lits[slot] != falsified || has_value(j->nodes, lits[!slot], ONE)) {
      link = &clause[CLAUSE_NEXT + slot];
      continue;
    }
    while (k < size && has_value(j->nodes, lits[k], ZERO))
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

// Returns false on a conflict. It stops early once the trail is longer than `most`.
static bool propagate(Justifier *j, uint32_t most) {
  while (j->propagated < j->assigned && j->assigned <= most) {
    Lit lit = j->trail[j->propagated++].lit;
    if ((aig_has_fanins(j->aig, lit_node(lit)) && !propagate_gate(j, lit)) ||
        !propagate_waiting(j, lit) ||
        (j->watches[lit_not(lit) % WATCH_LISTS] && !propagate_clauses(j, lit_not(lit))))
      return false;
  }
  return true;
}

static void unassign_from(Justifier *j, uint32_t assigned, uint32_t wait_count) {
  NodeState *nodes = j->nodes;
  for (const Assignment *next = j->trail + assigned, *end = j->trail + j->assigned; next < end;
       next++)
    nodes[lit_node(next->lit)].state = UNSET;
  for (const Wait *wait = j->waits + j->wait_count; wait-- > j->waits + wait_count;) {
    nodes[lit_node(wait->fanins[1])].waiting = wait->next[1];
    nodes[lit_node(wait->fanins[0])].waiting = wait->next[0];
  }
  j->retired += j->assigned - assigned;
  j->assigned = j->propagated = assigned;
  j->wait_count = j->ranked = wait_count;
}

// Once all is propagated, a gate that is 0 and has a fanin with a value has one that is 0.
static inline bool is_unjustified(const Justifier *j, Node gate) {
  return (int)has_value(j->nodes, lit_of(gate), ZERO) &
         !(j->nodes[aig_fanin_node(j->aig, gate, 0)].state |
           j->nodes[aig_fanin_node(j->aig, gate, 1)].state);
}

// Gates that depart from the guide come first, as conflicts can only start there. Higher gates come
// before lower ones, so that the two sides of a miter meet as early as they can.
static inline void rank(Justifier *j, Node gate) {
  frontier_push(&j->frontiers[guide_value(j, lit_of(gate))], gate, j->aig->level[gate]);
}

static void backtrack(Justifier *j, uint32_t depth) {
  const uint32_t *before = &j->decisions.at[j->decisions.count = DECISION_SIZE * depth];
  j->depth = depth;
  unassign_from(j, before[AT_TRAIL], before[AT_WAITS]);
  while (j->settled.count > before[AT_SETTLED]) {
    Node gate = vec_pop(&j->settled);
    if (has_value(j->nodes, lit_of(gate), ZERO))
      rank(j, gate);
  }
}

static Assignment *use(Justifier *j, Node node) {
  Assignment *assignment = assignment_of(j, node);
  if (j->core && node && !assignment->used)
    vec_push(j->core, node);
  assignment->used = true;
  return assignment;
}

// Resolves the conflict back to its first unique implication point, which comes first in `learnt`.
static void analyse(Justifier *j) {
  uint32_t open = 0;
  vec_fill(&j->learnt, 1, LIT_NONE);
  for (Assignment *resolved = j->trail + j->assigned;;) {
    for (uint32_t i = 0; i < j->conflict.count; i++) {
      Assignment *cause = use(j, j->conflict.at[i]);
      if (cause->seen | !cause->depth)
        continue;
      cause->seen = true;
      if (cause->depth == j->depth)
        open++;
      else
        vec_push(&j->learnt, lit_not(cause->lit));
    }
    do
      resolved--;
    while (!resolved->seen);
    if (!--open) {
      j->learnt.at[0] = lit_not(resolved->lit);
      return;
    }
    vec_clear(&j->conflict);
    append_reason(j, resolved->reason, &j->conflict);
  }
}

static void learn(Justifier *j) {
  analyse(j);
  Lit *lits = j->learnt.at;
  uint32_t depth = 0, size = j->learnt.count, at = j->clauses.count;
  for (uint32_t i = 1; i < size; i++) {
    Lit lit = lits[i];
    Assignment *cause = assignment_of(j, lit_node(lit));
    cause->seen = false;
    if (cause->depth > depth) {
      depth = cause->depth;
      lits[i] = lits[1];
      lits[1] = lit;
    }
  }
  backtrack(j, depth);
  if (size > 1) {
    vec_extend(&j->clauses, (size_t)at + CLAUSE_LITS, size);
    vec_append(&j->clauses, lits, size);
    watch(j, at, 0);
    watch(j, at, 1);
  }
  imply(j, lits[0], size > 1 ? (Reason){BY_CLAUSE, at} : (Reason){0, 0});
}

// Of two fanins, the one to make 0: by the guide, else the shallower or the more often 0.
static Lit easier_zero(const Justifier *j, Lit a, Lit b) {
  bool one_a = guide_value(j, a), one_b = guide_value(j, b);
  if (one_a & one_b)
    return __builtin_popcountll(signature_word(j->signatures, a, 0)) <=
                   __builtin_popcountll(signature_word(j->signatures, b, 0))
               ? a
               : b;
  uint32_t takes_b = one_a | (!one_b & (aig_lit_level(j->aig, a) > aig_lit_level(j->aig, b)));
  return a ^ ((a ^ b) & -takes_b);
}

// Returns false if every gate is justified. Many gates are by the time that they would be ranked.
static bool decide(Justifier *j) {
  for (; j->ranked < j->wait_count; j->ranked++)
    if (is_unjustified(j, j->waits[j->ranked].gate))
      rank(j, j->waits[j->ranked].gate);
  while (j->frontiers[0].count | j->frontiers[1].count) {
    Node gate = frontier_pop(&j->frontiers[j->frontiers[1].count != 0]);
    vec_push(&j->settled, gate);
    if (!is_unjustified(j, gate))
      continue;
    vec_push(&j->decisions, j->assigned);
    vec_push(&j->decisions, j->wait_count);
    vec_push(&j->decisions, j->settled.count - 1);
    j->depth++;
    return imply(j, lit_not(easier_zero(j, aig_fanin(j->aig, gate, 0), aig_fanin(j->aig, gate, 1))),
                 (Reason){0, 0});
  }
  return false;
}

static Verdict search(Justifier *j, Lit goal, JustifyLimits limits) {
  if (!imply(j, goal, (Reason){0, 0}))
    return PROVED;
  for (uint32_t conflicts = 0; justifier_work(j) <= limits.assignments;) {
    if (propagate(j, min_u32(limits.assignments - j->retired, NODE_LIMIT) + 1)) {
      if (j->propagated == j->assigned && !decide(j))
        return REFUTED;
    } else if (!j->depth) {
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
static void complete_core(Justifier *j) {
  for (uint32_t at = j->assigned; at--;) {
    while (j->conflict.count)
      use(j, vec_pop(&j->conflict));
    if (j->trail[at].used)
      append_reason(j, j->trail[at].reason, &j->conflict);
  }
}

static void list_inputs(const Justifier *j, Vec *cube) {
  vec_reserve(cube, j->assigned);
  Lit *end = cube->at;
  for (uint32_t i = 1; i < j->assigned; i++) {
    *end = j->trail[i].lit;
    end += !aig_has_fanins(j->aig, lit_node(*end));
  }
  cube->count = (uint32_t)(end - cube->at);
}

// Nothing is copied, which would touch pages that may never be needed.
static void *renew(Scope *scope, void *block, size_t count, size_t size) {
  scope_free(block);
  return scope_alloc(scope, count, size);
}

static void prepare(Justifier *j) {
  if (j->capacity < j->aig->capacity) {
    size_t count = j->aig->capacity;
    j->trail = renew(j->scope, j->trail, count + 1, sizeof *j->trail);
    j->waits = renew(j->scope, j->waits, count + 1, sizeof *j->waits);
    j->nodes = renew(j->scope, j->nodes, count, sizeof *j->nodes);
    memset(j->nodes, 0, count * sizeof *j->nodes);
    j->nodes[0].state = ZERO;
    j->trail[0] = (Assignment){.lit = LIT_TRUE};
    j->assigned = j->propagated = j->wait_count = j->ranked = 1;
    j->capacity = j->aig->capacity;
  }
  j->retired = 0;
  vec_fill(&j->clauses, 1, 0); // so that 0 can end a list of watches
}

static void clean_up(Justifier *j) {
  unassign_from(j, 1, 1);
  for (uint32_t at = 1; at < j->clauses.count; at += CLAUSE_LITS + j->clauses.at[at + CLAUSE_SIZE])
    for (uint32_t slot = 0; slot < 2; slot++)
      j->watches[j->clauses.at[at + CLAUSE_LITS + slot] % WATCH_LISTS] = 0;
  vec_clear(&j->decisions);
  vec_clear(&j->settled);
  frontier_clear(&j->frontiers[0]);
  frontier_clear(&j->frontiers[1]);
  j->depth = 0;
}

Verdict justify(Justifier *j, Lit goal, JustifyLimits limits, unsigned guide, Vec *cube) {
  prepare(j);
  j->guide = guide;
  j->core = j->aig->proof ? cube : NULL;
  vec_clear(cube);
  Verdict verdict = search(j, goal, limits);
  if (verdict == REFUTED)
    list_inputs(j, cube);
  else if (verdict == PROVED && j->core)
    complete_core(j);
  else
    vec_clear(cube);
  clean_up(j);
  return verdict;
}
