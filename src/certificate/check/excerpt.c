#include "certificate/check/excerpt.h"

Excerpt excerpt_new(Scope *scope, Facts *facts) {
  Excerpt excerpt = {.scope = scope, .facts = facts};
  excerpt.classes = excerpt.inputs = excerpt.pairs = vec_new(scope);
  excerpt.places = excerpt.gates = excerpt.uses = vec_new(scope);
  return excerpt;
}

// Adds the signal to a list unless it is there, and returns whether it did. `places` says where to
// look, and need not be cleared along with the list.
static bool insert(Vec *list, Vec *places, Node signal) {
  if (places->at[signal] < list->count && list->at[places->at[signal]] == signal)
    return false;
  places->at[signal] = list->count;
  vec_push(list, signal);
  return true;
}

void excerpt_reset(Excerpt *excerpt) {
  vec_extend(&excerpt->places, excerpt->facts->parents.capacity, 0);
  vec_extend(&excerpt->uses, excerpt->facts->parents.capacity, 0);
  excerpt->classes.count = excerpt->inputs.count = excerpt->pairs.count = excerpt->gates.count = 0;
  excerpt->count = 0;
  insert(&excerpt->classes, &excerpt->places, 0);
  excerpt->expanded = 1; // A constant needs no gate.
}

static Lit variable_of(Excerpt *excerpt, Lit signal, bool *is_new) {
  Lit first = facts_find(excerpt->facts, signal);
  *is_new = insert(&excerpt->classes, &excerpt->places, lit_node(first));
  return lit_not_if(lit_of(excerpt->places.at[lit_node(first)]), lit_negated(first));
}

static Lit operand_of(Excerpt *excerpt, Lit signal) {
  bool is_new;
  Lit lit = variable_of(excerpt, signal, &is_new);
  if (is_new)
    vec_push(&excerpt->inputs, lit_node(lit));
  return lit;
}

void excerpt_add_gate(Excerpt *excerpt, Node gate) {
  if (gate < excerpt->facts->listing.first_gate || !insert(&excerpt->gates, &excerpt->uses, gate))
    return;
  Equation equation;
  equation.a = operand_of(excerpt, facts_fanins(excerpt->facts, gate)[0]);
  equation.b = operand_of(excerpt, facts_fanins(excerpt->facts, gate)[1]);
  equation.gate = variable_of(excerpt, lit_of(gate), &equation.defines);
  if (excerpt->count == excerpt->capacity)
    excerpt->equations = scope_reserve(excerpt->scope, excerpt->equations, &excerpt->capacity,
                                       excerpt->count + 1, sizeof equation);
  excerpt->equations[excerpt->count++] = equation;
}

void excerpt_add_pair(Excerpt *excerpt, Lit a, Lit b) {
  if (facts_find(excerpt->facts, a) == facts_find(excerpt->facts, b))
    return;
  vec_push(&excerpt->pairs, operand_of(excerpt, a));
  vec_push(&excerpt->pairs, operand_of(excerpt, b));
}

bool excerpt_grow(Excerpt *excerpt, size_t size) {
  for (; excerpt->expanded < excerpt->classes.count && excerpt->count < size; excerpt->expanded++) {
    Node first = excerpt->classes.at[excerpt->expanded], member = first;
    do
      excerpt_add_gate(excerpt, member);
    while ((member = excerpt->facts->rings.at[member]) != first);
  }
  return excerpt->expanded < excerpt->classes.count;
}
