#include "certificate/check/decide.h"

#include "prove/cadical.h"

// A word holds all values of six inputs, and a row of words those of nine.
enum { WORD_INPUTS = 6, ROW_INPUTS = 9, ROW_WORDS = 1 << (ROW_INPUTS - WORD_INPUTS) };
// Making a solver costs more than most claims do, so one is kept until it has this many variables.
enum { SOLVER_VARIABLES = 2000 };
// The equations and conflicts that an excerpt gets at first, and by what both then grow.
enum { FIRST_SIZE = 50, FIRST_CONFLICTS = 2000, GROWTH = 3 };

typedef uint64_t Row __attribute__((vector_size(ROW_WORDS * sizeof(uint64_t)), aligned(8)));

struct Decider {
  Scope *scope;
  Control *control;
  int conflict_limit;
  ClaimCounts *counts;
  Row *rows;
  size_t row_capacity;
  Cadical *solver;
  int variables, base; // of the solver: all, and those before the excerpt's
  Vec clauses;
};

static void drop_solver(void *argument) {
  Decider *decider = argument;
  cadical_delete(decider->solver);
  decider->solver = NULL;
  decider->variables = 0;
}

Decider *decider_new(Scope *scope, Control *control, int conflict_limit, ClaimCounts *counts) {
  Decider *decider = NEW(scope, Decider);
  *decider = (Decider){scope, control, conflict_limit, counts, .clauses = vec_new(scope)};
  scope_defer(scope, drop_solver, decider);
  return decider;
}

// The values of an input in the assignments from 64 times `word` on.
static uint64_t input_word(uint32_t input, uint32_t word) {
  return input < WORD_INPUTS ? ~(UINT64_MAX / ((1ULL << (1U << input)) + 1))
                             : -(uint64_t)(word >> (input - WORD_INPUTS) & 1);
}

#define ROW_OF(rows, lit) ((rows)[lit_node(lit)] ^ -(uint64_t)lit_negated(lit))

// Whether the pairs are equal in those of a row's assignments that satisfy the equations.
static bool row_agrees(Row *rows, const Excerpt *excerpt, uint32_t first_word) {
  Row broken = {0}, differs = {0};
  rows[0] = broken;
  for (uint32_t input = 0; input < excerpt->inputs.count; input++)
    for (uint32_t word = 0; word < ROW_WORDS; word++)
      rows[excerpt->inputs.at[input]][word] = input_word(input, first_word + word);
  for (size_t i = 0; i < excerpt->count; i++) {
    const Equation *at = &excerpt->equations[i];
    Row value = (ROW_OF(rows, at->a) & ROW_OF(rows, at->b)) ^ -(uint64_t)lit_negated(at->gate);
    if (at->defines)
      rows[lit_node(at->gate)] = value;
    else
      broken |= rows[lit_node(at->gate)] ^ value;
  }
  for (uint32_t i = 0; i < excerpt->pairs.count; i += 2)
    differs |= ROW_OF(rows, excerpt->pairs.at[i]) ^ ROW_OF(rows, excerpt->pairs.at[i + 1]);
  uint64_t wrong = 0;
  for (uint32_t word = 0; word < ROW_WORDS; word++)
    wrong |= differs[word] & ~broken[word];
  return !wrong;
}

static bool table_agrees(Decider *decider, const Excerpt *excerpt) {
  if (excerpt->inputs.count > EXHAUSTIVE_INPUTS)
    return false;
  decider->rows = scope_reserve(decider->scope, decider->rows, &decider->row_capacity,
                                excerpt->classes.count, sizeof(Row));
  for (uint32_t word = 0; word << WORD_INPUTS < 1U << excerpt->inputs.count; word += ROW_WORDS)
    if (!row_agrees(decider->rows, excerpt, word))
      return false;
  return true;
}

static int solver_literal(const Decider *decider, Lit lit) {
  int variable = decider->base + 1 + (int)lit_node(lit);
  return lit_negated(lit) ? -variable : variable;
}

// Of up to three literals; the others are 0.
static void add_clause(Decider *decider, int a, int b, int c) {
  vec_push(&decider->clauses, (uint32_t)a);
  if (b)
    vec_push(&decider->clauses, (uint32_t)b);
  if (c)
    vec_push(&decider->clauses, (uint32_t)c);
  vec_push(&decider->clauses, 0);
}

// Returns a literal that implies that some pair differs.
static int add_goal(Decider *decider, const Excerpt *excerpt) {
  int goal = decider->variables + 1, pairs = (int)excerpt->pairs.count / 2;
  decider->base = goal + pairs;
  add_clause(decider, solver_literal(decider, LIT_TRUE), 0, 0);
  for (int pair = 0; pair < pairs; pair++) {
    int a = solver_literal(decider, excerpt->pairs.at[2 * (size_t)pair]);
    int b = solver_literal(decider, excerpt->pairs.at[2 * (size_t)pair + 1]);
    add_clause(decider, -(goal + 1 + pair), a, b);
    add_clause(decider, -(goal + 1 + pair), -a, -b);
  }
  for (int pair = 0; pair < pairs; pair++)
    vec_push(&decider->clauses, (uint32_t)(goal + 1 + pair));
  add_clause(decider, -goal, 0, 0);
  return goal;
}

static void add_equations(Decider *decider, const Excerpt *excerpt, size_t first) {
  for (size_t i = first; i < excerpt->count; i++) {
    int gate = solver_literal(decider, excerpt->equations[i].gate);
    int a = solver_literal(decider, excerpt->equations[i].a);
    int b = solver_literal(decider, excerpt->equations[i].b);
    add_clause(decider, -gate, a, 0);
    add_clause(decider, -gate, b, 0);
    add_clause(decider, gate, -a, -b);
  }
  decider->variables = decider->base + (int)excerpt->classes.count;
}

static bool should_stop(void *control) {
  return control_stopped(control);
}

static int solve(Decider *decider, int goal, uint64_t conflicts) {
  uint64_t met = 0;
  int limit =
      conflicts < (uint64_t)decider->conflict_limit ? (int)conflicts : decider->conflict_limit;
  if (!decider->solver)
    decider->solver = cadical_new(should_stop, decider->control);
  int answer = decider->solver && cadical_add(decider->solver, (const int *)decider->clauses.at,
                                              decider->clauses.count)
                   ? cadical_solve(decider->solver, goal, limit, &met)
                   : CADICAL_NO_MEMORY;
  if (answer == CADICAL_NO_MEMORY)
    scope_fail(decider->scope, STATUS_NO_MEMORY, "out of memory in the SAT solver");
  vec_clear(&decider->clauses);
  return answer;
}

static ClaimVerdict solve_growing(Decider *decider, Excerpt *excerpt) {
  if (decider->variables > SOLVER_VARIABLES)
    drop_solver(decider);
  int goal = add_goal(decider, excerpt);
  bool can_grow = true;
  for (size_t added = 0, conflicts = FIRST_CONFLICTS;; conflicts *= GROWTH) {
    add_equations(decider, excerpt, added);
    added = excerpt->count;
    int answer = solve(decider, goal, can_grow ? conflicts : UINT64_MAX);
    if (answer == CADICAL_UNSAT)
      return CLAIM_HOLDS;
    if (!can_grow || control_stopped(decider->control))
      return !can_grow && answer == CADICAL_SAT ? CLAIM_FAILS : CLAIM_OPEN;
    decider->counts->grown += conflicts == FIRST_CONFLICTS;
    can_grow = excerpt_grow(excerpt, GROWTH * added + FIRST_SIZE);
  }
}

ClaimVerdict decide(Decider *decider, Excerpt *excerpt) {
  if (!excerpt->pairs.count || table_agrees(decider, excerpt)) {
    decider->counts->by_table++;
    return CLAIM_HOLDS;
  }
  decider->counts->by_sat++;
  return solve_growing(decider, excerpt);
}
