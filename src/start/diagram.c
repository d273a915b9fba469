#include "start/diagram.h"

// Every edge goes down exactly one level, so that exchanging two levels touches no other. A level
// holds two literals of the level below per node: for its variable at 0, never complemented, and
// at 1. Node 0 of each level is constant false.
struct Diagram {
  uint32_t count; // of levels, from the bottom up
  Vec levels[MOST_SPECIFIED_INPUTS];
  uint32_t variables[MOST_SPECIFIED_INPUTS], costs[MOST_SPECIFIED_INPUTS];
  Vec roots;
  Vec fresh, table; // a level in the making
};

static void begin_level(Diagram *diagram, uint32_t most_nodes) {
  size_t size = 4;
  while (size < 2 * (size_t)most_nodes)
    size *= 2;
  vec_fill(&diagram->table, size, 0);
  vec_fill(&diagram->fresh, 2, LIT_FALSE);
}

static Lit find_node(Diagram *diagram, Lit low, Lit high) {
  bool negate = lit_negated(low);
  Fanins edges = {lit_not_if(low, negate), lit_not_if(high, negate)};
  if (!edges.low && !edges.high)
    return low;
  Vec *fresh = &diagram->fresh;
  for (uint32_t at = fanins_hash(edges);; at++) {
    Lit *found = &diagram->table.at[at & (diagram->table.count - 1)];
    if (!*found) {
      *found = fresh->count;
      vec_push(fresh, edges.low);
      vec_push(fresh, edges.high);
    }
    if (fresh->at[*found] == edges.low && fresh->at[*found + 1] == edges.high)
      return lit_not_if(*found, negate);
  }
}

static uint32_t gates_of(const Vec *level) {
  uint32_t gates = 0;
  for (uint32_t i = 0; i < level->count; i += 2)
    if (level->at[i] != level->at[i + 1])
      gates += lit_node(level->at[i]) && lit_node(level->at[i + 1]) ? 3 : 1;
  return gates;
}

static void end_level(Diagram *diagram, uint32_t level) {
  Vec old = diagram->levels[level];
  diagram->levels[level] = diagram->fresh;
  diagram->fresh = old;
  diagram->costs[level] = gates_of(&diagram->levels[level]);
}

Diagram *diagram_new(Scope *scope, const Specification *wanted, uint32_t first, uint32_t count) {
  Diagram *diagram = NEW(scope, Diagram);
  diagram->count = wanted->inputs;
  diagram->roots = diagram->fresh = diagram->table = vec_new(scope);
  Vec *lits = &diagram->roots;
  for (uint32_t output = first; output < first + count; output++)
    for (uint32_t minterm = 0; minterm < 1U << wanted->inputs; minterm++)
      vec_push(lits, table_bit(specified_ones(wanted, output), minterm) ? LIT_TRUE : LIT_FALSE);
  for (uint32_t level = 0, below = 2; level < diagram->count; level++) {
    diagram->levels[level] = vec_new(scope);
    diagram->variables[level] = level;
    lits->count /= 2;
    begin_level(diagram, (uint64_t)below * below < lits->count ? below * below : lits->count);
    for (size_t i = 0; i < lits->count; i++)
      lits->at[i] = find_node(diagram, lits->at[2 * i], lits->at[2 * i + 1]);
    end_level(diagram, level);
    below = diagram->levels[level].count;
  }
  return diagram;
}

static Lit cofactor(const Vec *level, Lit lit, uint32_t value) {
  return lit_not_if(level->at[lit_regular(lit) + value], lit_negated(lit));
}

// Exchanges a level's variable with the one above.
static void exchange(Diagram *diagram, uint32_t level) {
  const Vec *lower = &diagram->levels[level];
  Vec *upper = &diagram->levels[level + 1];
  begin_level(diagram, upper->count);
  for (uint32_t i = 0; i < upper->count; i += 2) {
    Lit low = upper->at[i], high = upper->at[i + 1];
    for (uint32_t value = 0; value < 2; value++)
      upper->at[i + value] =
          find_node(diagram, cofactor(lower, low, value), cofactor(lower, high, value));
  }
  end_level(diagram, level);
  diagram->costs[level + 1] = gates_of(upper);
  uint32_t variable = diagram->variables[level];
  diagram->variables[level] = diagram->variables[level + 1];
  diagram->variables[level + 1] = variable;
}

static void move(Diagram *diagram, uint32_t from, uint32_t to) {
  for (; from < to; from++)
    exchange(diagram, from);
  for (; from > to; from--)
    exchange(diagram, from - 1);
}

void diagram_shuffle(Diagram *diagram, Random *random) {
  for (uint32_t level = 1; level < diagram->count; level++)
    move(diagram, level, random_below(random, level + 1));
}

void diagram_reverse(Diagram *diagram) {
  for (uint32_t level = 1; level < diagram->count; level++)
    move(diagram, level, 0);
}

static uint32_t total_cost(const Diagram *diagram) {
  uint32_t cost = 0;
  for (uint32_t level = 0; level < diagram->count; level++)
    cost += diagram->costs[level];
  return cost;
}

static void sift_variable(Diagram *diagram, uint32_t variable) {
  uint32_t best = 0, least = total_cost(diagram);
  while (diagram->variables[best] != variable)
    best++;
  move(diagram, best, 0);
  for (uint32_t level = 0; level < diagram->count; level++) {
    move(diagram, level - (level > 0), level);
    if (total_cost(diagram) < least) {
      least = total_cost(diagram);
      best = level;
    }
  }
  move(diagram, diagram->count - 1, best);
}

void diagram_sift(Diagram *diagram) {
  for (uint32_t before = UINT32_MAX; total_cost(diagram) < before;) {
    before = total_cost(diagram);
    for (uint32_t variable = 0; variable < diagram->count; variable++)
      sift_variable(diagram, variable);
  }
}

static Lit decide(Circuit *circuit, Lit select, Lit then, Lit otherwise) {
  if (then == otherwise)
    return then;
  if (then == LIT_TRUE)
    return circuit_or(circuit, select, otherwise);
  return circuit_mux(circuit, select, then, otherwise);
}

void diagram_build(const Diagram *diagram, Circuit *circuit, const Lit *variables) {
  Vec images = vec_new(circuit->scope);
  vec_push(&images, LIT_FALSE);
  uint32_t below = 0;
  for (uint32_t level = 0; level < diagram->count; level++) {
    const Vec *edges = &diagram->levels[level];
    uint32_t first = images.count;
    for (uint32_t i = 0; i < edges->count; i += 2)
      vec_push(&images, decide(circuit, variables[diagram->variables[level]],
                               lit_map(images.at + below, edges->at[i + 1]),
                               lit_map(images.at + below, edges->at[i])));
    below = first;
  }
  for (uint32_t i = 0; i < diagram->roots.count; i++)
    vec_push(&circuit->outputs, lit_map(images.at + below, diagram->roots.at[i]));
  scope_free(images.at);
}
