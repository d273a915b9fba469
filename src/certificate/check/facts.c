#include "certificate/check/facts.h"

Facts facts_new(Scope *scope) {
  Vec empty = vec_new(scope);
  return (Facts){.gates = empty, .parents = empty, .rings = empty, .united = empty};
}

static void make_room(Facts *facts) {
  while (facts->parents.count < facts_count(facts)) {
    vec_push(&facts->rings, facts->parents.count);
    vec_push(&facts->parents, lit_of(facts->parents.count));
  }
}

void facts_reset(Facts *facts, Listing listing) {
  while (facts->united.count) {
    Node signal = vec_pop(&facts->united);
    facts->parents.at[signal] = lit_of(signal);
    facts->rings.at[signal] = signal;
  }
  facts->listing = listing;
  vec_clear(&facts->gates);
  make_room(facts);
}

Lit facts_define(Facts *facts, Lit a, Lit b) {
  Node gate = facts_count(facts);
  if (gate == NODE_LIMIT)
    scope_fail(facts->gates.scope, STATUS_BAD_INPUT, "a part has more than %d signals", NODE_LIMIT);
  vec_push(&facts->gates, a);
  vec_push(&facts->gates, b);
  make_room(facts);
  return lit_of(gate);
}

Lit facts_find(Facts *facts, Lit lit) {
  Lit *parents = facts->parents.at;
  while (lit_map(parents, lit) != lit) {
    parents[lit_node(lit)] = lit_map(parents, parents[lit_node(lit)]);
    lit = lit_map(parents, lit);
  }
  return lit;
}

void facts_unite(Facts *facts, Lit a, Lit b) {
  Fanins pair = fanins_of(facts_find(facts, a), facts_find(facts, b));
  Node first = lit_node(pair.low), second = lit_node(pair.high), next = facts->rings.at[first];
  if (first == second)
    return;
  vec_push(&facts->united, first);
  vec_push(&facts->united, second);
  facts->parents.at[second] = lit_not_if(pair.low, lit_negated(pair.high));
  facts->rings.at[first] = facts->rings.at[second];
  facts->rings.at[second] = next;
}
