#include "prove/cnf.h"

#include "prove/cadical.h"

// A satisfying answer assigns every variable, so old cones slow each call down. A solver that has
// grown this large is recycled after this many calls, which keeps the cost of encoding small too.
enum { RECYCLE_VARIABLES = 1000, RECYCLE_CALLS = 30, MOST_KEPT_VARIABLES = 4000 };
// Most proofs are local, and the solver loses its way in a deep cone. So the top of the cone is
// tried first, in variables, and then more and more of it.
enum { FIRST_CONE = 800, CONE_GROWTH = 6 };
// Costs relative to one assignment.
enum { WORK_PER_CALL = 300, WORK_PER_NEW_VARIABLE = 40, WORK_PER_CONFLICT = 100 };
enum { VARIABLES_PER_CONFLICT_WORK = 8 }; // conflicts get dearer as the instance grows
enum { MOST_AND_INPUTS = 16 };            // longer clauses stop paying

struct Cnf {
  Scope *scope;
  const Aig *aig;
  Control *control;
  Cadical *cadical; // NULL until it is needed
  uint32_t variables, calls;
  Vec variable_of; // per node, or 0
  Vec encoded;     // nodes that may have a variable
  Vec clauses, stack, leaves;
  NodeSet cone;
  Vec values; // per node of the cone
};

static void release_solver(void *argument) {
  Cnf *cnf = argument;
  cadical_delete(cnf->cadical);
  cnf->cadical = NULL;
}

Cnf *cnf_new(Scope *scope, const Aig *aig, Control *control) {
  Cnf *cnf = NEW(scope, Cnf);
  *cnf = (Cnf){.scope = scope, .aig = aig, .control = control, .cone = node_set_new(scope)};
  cnf->variable_of = cnf->encoded = cnf->clauses = vec_new(scope);
  cnf->stack = cnf->leaves = cnf->values = vec_new(scope);
  scope_defer(scope, release_solver, cnf);
  return cnf;
}

void cnf_reset(Cnf *cnf) {
  release_solver(cnf);
  while (cnf->encoded.count)
    cnf->variable_of.at[vec_pop(&cnf->encoded)] = 0;
  cnf->variables = cnf->calls = 0;
}

void cnf_forget(Cnf *cnf, Node node) {
  if (node < cnf->variable_of.count)
    cnf->variable_of.at[node] = 0;
}

static void require_memory(Cnf *cnf, bool had) {
  if (!had)
    scope_fail(cnf->scope, STATUS_NO_MEMORY, "out of memory in the SAT solver");
}

static bool should_stop(void *control) {
  return control_stopped(control);
}

// A node that gets its variable here is queued to have its clauses written.
static int literal_of(Cnf *cnf, Lit lit) {
  Node node = lit_node(lit);
  if (!cnf->variable_of.at[node]) {
    vec_push(&cnf->encoded, node);
    vec_push(&cnf->stack, node);
    cnf->variable_of.at[node] = ++cnf->variables;
  }
  int variable = (int)cnf->variable_of.at[node];
  return lit_negated(lit) ? -variable : variable;
}

static void add_clause(Cnf *cnf, const Lit *lits, size_t count) {
  for (size_t i = 0; i < count; i++)
    vec_push(&cnf->clauses, (uint32_t)literal_of(cnf, lits[i]));
  vec_push(&cnf->clauses, 0);
}

// Whether the gate's only user can take its logic in, sparing it a variable.
static bool can_absorb(const Cnf *cnf, Node node) {
  return aig_has_fanins(cnf->aig, node) && cnf->aig->refs[node] <= 1 && !cnf->variable_of.at[node];
}

// If the gate is the complement of `select ? then : otherwise`, writes its clauses. XORs are too.
static bool encode_mux(Cnf *cnf, Node gate) {
  const Aig *aig = cnf->aig;
  Lit a = aig_fanin(aig, gate, 0), b = aig_fanin(aig, gate, 1), out = lit_of(gate);
  if (!lit_negated(a) || !lit_negated(b) || !aig_has_fanins(aig, lit_node(a)) ||
      !aig_has_fanins(aig, lit_node(b)))
    return false;
  for (int sides = 0; sides < 4; sides++) {
    Lit select = aig_fanin(aig, lit_node(a), sides % 2);
    if (select != lit_not(aig_fanin(aig, lit_node(b), sides / 2)))
      continue;
    Lit then = aig_fanin(aig, lit_node(a), !(sides % 2));
    Lit otherwise = aig_fanin(aig, lit_node(b), !(sides / 2));
    add_clause(cnf, (Lit[]){lit_not(select), lit_not(then), lit_not(out)}, 3);
    add_clause(cnf, (Lit[]){lit_not(select), then, out}, 3);
    add_clause(cnf, (Lit[]){select, lit_not(otherwise), lit_not(out)}, 3);
    add_clause(cnf, (Lit[]){select, otherwise, out}, 3);
    if (lit_node(then) != lit_node(otherwise)) {
      add_clause(cnf, (Lit[]){lit_not(then), lit_not(otherwise), lit_not(out)}, 3);
      add_clause(cnf, (Lit[]){then, otherwise, out}, 3);
    }
    return true;
  }
  return false;
}

static void encode_and(Cnf *cnf, Node gate) {
  const Aig *aig = cnf->aig;
  Vec *leaves = &cnf->leaves;
  vec_fill(leaves, 1, lit_of(gate));
  for (uint32_t i = 0; i < leaves->count;) {
    Node node = lit_node(leaves->at[i]);
    if (node == gate ||
        (!lit_negated(leaves->at[i]) && can_absorb(cnf, node) && leaves->count < MOST_AND_INPUTS)) {
      leaves->at[i] = aig_fanin(aig, node, 0);
      vec_push(leaves, aig_fanin(aig, node, 1));
    } else {
      i++;
    }
  }
  for (uint32_t i = 0; i < leaves->count; i++) {
    add_clause(cnf, (Lit[]){lit_not(lit_of(gate)), leaves->at[i]}, 2);
    leaves->at[i] = lit_not(leaves->at[i]);
  }
  vec_push(leaves, lit_of(gate));
  add_clause(cnf, leaves->at, leaves->count);
}

// Breadth first. Returns false if some nodes were left as free variables, for want of room.
static bool encode_queued(Cnf *cnf, uint32_t most_nodes) {
  uint32_t done = 0;
  for (; done < cnf->stack.count && done < most_nodes; done++) {
    Node node = cnf->stack.at[done];
    if (!node)
      add_clause(cnf, (Lit[]){LIT_TRUE}, 1);
    else if (aig_has_fanins(cnf->aig, node) && !encode_mux(cnf, node))
      encode_and(cnf, node);
  }
  require_memory(cnf, cadical_add(cnf->cadical, (int *)cnf->clauses.at, cnf->clauses.count));
  return done == cnf->stack.count;
}

static bool value_of(const Cnf *cnf, Lit lit) {
  return lit_map(cnf->values.at, node_set_operand(&cnf->cone, lit)) == LIT_TRUE;
}

static bool is_known_zero(const Cnf *cnf, Lit lit) {
  return node_set_has(&cnf->cone, lit_node(lit)) && !value_of(cnf, lit);
}

// An input without a variable is one that the goal depends on only structurally.
static bool model_value(Cnf *cnf, Node input) {
  uint32_t variable = input ? cnf->variable_of.at[input] : 0;
  int value = variable ? cadical_value(cnf->cadical, (int)variable) : 0;
  require_memory(cnf, value != CADICAL_NO_MEMORY);
  return value;
}

// Evaluates the graph itself under the model, skipping what a 0 makes irrelevant.
static void evaluate(Cnf *cnf, Node top) {
  const Aig *aig = cnf->aig;
  node_set_reset(&cnf->cone, aig->capacity);
  vec_clear(&cnf->values);
  vec_fill(&cnf->stack, 1, top);
  while (cnf->stack.count) {
    Node node = vec_top(&cnf->stack);
    Lit a = aig_fanin(aig, node, 0), b = aig_fanin(aig, node, 1);
    bool value;
    if (!aig_has_fanins(aig, node)) {
      value = model_value(cnf, node);
    } else if (is_known_zero(cnf, a) || is_known_zero(cnf, b)) {
      value = false;
    } else if (node_set_has(&cnf->cone, lit_node(a)) && node_set_has(&cnf->cone, lit_node(b))) {
      value = true;
    } else {
      vec_push(&cnf->stack, lit_node(node_set_has(&cnf->cone, lit_node(a)) ? b : a));
      continue;
    }
    node_set_add(&cnf->cone, vec_pop(&cnf->stack));
    vec_push(&cnf->values, value ? LIT_TRUE : LIT_FALSE);
  }
}

// Keeps the inputs that justify the goal: both fanins of a 1, and one of a 0.
static void reduce_to_care_bits(Cnf *cnf, Vec *cube) {
  const Aig *aig = cnf->aig;
  const Vec *nodes = &cnf->cone.nodes;
  Vec *needed = &cnf->leaves;
  vec_fill(needed, nodes->count, false);
  needed->at[nodes->count - 1] = true;
  vec_clear(cube);
  for (uint32_t i = nodes->count; i-- > 0;) {
    Node node = nodes->at[i];
    if (!needed->at[i] || !node)
      continue;
    bool one = value_of(cnf, lit_of(node));
    if (!aig_has_fanins(aig, node)) {
      vec_push(cube, lit_not_if(lit_of(node), !one));
      continue;
    }
    for (int side = 0; side < 2; side++) {
      Lit fanin = aig_fanin(aig, node, side);
      if (one ||
          (is_known_zero(cnf, fanin) && node_set_position(&cnf->cone, lit_node(fanin)) < i)) {
        needed->at[node_set_position(&cnf->cone, lit_node(fanin))] = true;
        if (!one)
          break;
      }
    }
  }
}

static int solve(Cnf *cnf, Lit goal, SatLimits limits, bool *whole_cone, uint64_t *work) {
  if (!cnf->cadical)
    cnf->cadical = cadical_new(should_stop, cnf->control);
  require_memory(cnf, cnf->cadical);
  vec_extend(&cnf->variable_of, cnf->aig->capacity, 0);
  vec_clear(&cnf->clauses);
  vec_clear(&cnf->stack);
  int literal = literal_of(cnf, goal);
  *whole_cone = encode_queued(cnf, limits.variables);
  uint64_t conflicts = 0;
  int answer = cadical_solve(cnf->cadical, literal, limits.conflicts, &conflicts);
  require_memory(cnf, answer != CADICAL_NO_MEMORY);
  cnf->calls++;
  *work += WORK_PER_CALL + (uint64_t)cnf->stack.count * WORK_PER_NEW_VARIABLE +
           conflicts * (WORK_PER_CONFLICT + cnf->variables / VARIABLES_PER_CONFLICT_WORK) +
           (answer == CADICAL_SAT ? cnf->variables : 0);
  return answer;
}

static Verdict prove_within(Cnf *cnf, Lit goal, SatLimits limits, bool *whole_cone, Vec *cube,
                            uint64_t *work) {
  int answer = solve(cnf, goal, limits, whole_cone, work);
  bool refuted = answer == CADICAL_SAT && *whole_cone;
  if (refuted) {
    evaluate(cnf, lit_node(goal));
    assert(value_of(cnf, goal));
    reduce_to_care_bits(cnf, cube);
  }
  for (Node draft = cnf->aig->count; draft < cnf->aig->draft_end; draft++)
    cnf_forget(cnf, draft);
  if (!*whole_cone)
    cnf_reset(cnf);
  return answer == CADICAL_UNSAT ? PROVED : refuted ? REFUTED : UNDECIDED;
}

Verdict cnf_prove(Cnf *cnf, Lit goal, SatLimits limits, Vec *cube, uint64_t *work) {
  if (cnf->variables > (cnf->calls < RECYCLE_CALLS ? MOST_KEPT_VARIABLES : RECYCLE_VARIABLES))
    cnf_reset(cnf);
  for (uint64_t most = FIRST_CONE;; most *= CONE_GROWTH) {
    bool whole_cone, last = most * 2 > limits.variables;
    SatLimits stage = {limits.conflicts, last ? limits.variables : (uint32_t)most};
    Verdict verdict = prove_within(cnf, goal, stage, &whole_cone, cube, work);
    if (verdict != UNDECIDED || whole_cone || last)
      return verdict;
  }
}
