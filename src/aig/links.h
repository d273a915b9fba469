// Upkeep of the graph's fanout lists and hash chains, for the files of this folder alone.
#pragma once

#include "aig/aig.h"

void aig_grow(Aig *aig, size_t nodes);

// Connects `lit` to one side of a gate.
static inline void link_edge(Aig *aig, Edge edge, Lit lit) {
  Node node = lit_node(lit);
  Edge first = aig->first_out[node];
  aig->fanins[edge] = lit;
  aig->next_out[edge] = first;
  aig->previous_out[edge] = 0;
  aig->previous_out[first] = edge; // Edge 0 is spare, so an empty list needs no branch.
  aig->first_out[node] = edge;
  aig->refs[node]++;
}

static inline void unlink_edge(Aig *aig, Edge edge) {
  Node node = lit_node(aig->fanins[edge]);
  Edge next = aig->next_out[edge], previous = aig->previous_out[edge];
  aig->previous_out[next] = previous;
  *(previous ? &aig->next_out[previous] : &aig->first_out[node]) = next;
  aig->refs[node]--;
}

static inline void link_gate(Aig *aig, Node gate, Fanins fanins) {
  link_edge(aig, 2 * gate, fanins.low);
  link_edge(aig, 2 * gate + 1, fanins.high);
  aig->partners[lit_node(fanins.low)] |= partner_bit(lit_node(fanins.high));
  aig->partners[lit_node(fanins.high)] |= partner_bit(lit_node(fanins.low));
}

static inline void unlink_gate(Aig *aig, Node gate) {
  unlink_edge(aig, 2 * gate);
  unlink_edge(aig, 2 * gate + 1);
}

static inline Fanins gate_fanins(const Aig *aig, Node gate) {
  return (Fanins){aig_fanin(aig, gate, 0), aig_fanin(aig, gate, 1)};
}

static inline void hash_gate(Aig *aig, Node gate) {
  Node *bucket = aig_bucket(aig, gate_fanins(aig, gate));
  aig->chain[gate] = *bucket;
  *bucket = gate;
}

static inline void unhash_gate(Aig *aig, Node gate) {
  Node *link = aig_bucket(aig, gate_fanins(aig, gate));
  while (*link != gate)
    link = &aig->chain[*link];
  *link = aig->chain[gate];
}

// What can stand in for a gate with these fanins whatever its deadline, or LIT_NONE. A context gate
// cannot if its own region is allowed to make it deeper than they do.
static inline Lit find_twin(const Aig *aig, Fanins fanins) {
  Lit folded = fanins_fold(fanins);
  if (folded != LIT_NONE || !aig_may_join(aig, lit_node(fanins.low), lit_node(fanins.high)))
    return folded;
  for (Node gate = *aig_bucket(aig, fanins); gate; gate = aig->chain[gate])
    if (aig_fanin(aig, gate, 0) == fanins.low && aig_fanin(aig, gate, 1) == fanins.high &&
        (aig_is_editable(aig, gate) ||
         aig->level[gate] <= aig_and_level(aig, fanins.low, fanins.high)))
      return lit_of(gate);
  return LIT_NONE;
}
