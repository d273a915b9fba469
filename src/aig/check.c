#include "aig/check.h"

#include "aig/links.h"

static const char *check_fanouts(const Aig *aig, Node node, size_t *edges) {
  uint32_t refs = (uint32_t)aig_is_output(aig, node) + !aig_is_editable(aig, node);
  Edge previous = 0;
  FOR_EACH_FANOUT (aig, node, edge) {
    if (lit_node(aig->fanins[edge]) != node || aig_is_dead(aig, edge_gate(edge)))
      return "a fanout does not use the node";
    if (aig->previous_out[edge] != previous)
      return "a fanout list is broken";
    previous = edge;
    refs++;
    ++*edges;
  }
  if (refs != aig->refs[node])
    return "a reference count is wrong";
  return refs ? NULL : "a gate dangles";
}

static const char *check_gate(const Aig *aig, Node gate) {
  if (aig_fanin(aig, gate, 0) >= aig_fanin(aig, gate, 1))
    return "fanins are out of order";
  if (find_twin(aig, gate_fanins(aig, gate)) != lit_of(gate))
    return "a gate is trivial, repeated or not hashed";
  if (aig->forward[gate] != LIT_NONE)
    return "a replaced gate lives on";
  for (int side = 0; side < 2; side++) {
    Node fanin = aig_fanin_node(aig, gate, side);
    if (aig_is_dead(aig, fanin) || aig_is_hidden(aig, fanin))
      return "a gate uses a dead or hidden node";
    if (aig->level[fanin] >= aig->level[gate])
      return "levels are not a topological order";
    if (aig->timed && aig_is_editable(aig, fanin) && aig->required[fanin] &&
        aig->required[fanin] >= aig->required[gate])
      return "a required time is too late";
  }
  return NULL;
}

const char *aig_check(Aig *aig) {
  size_t edges = 0, gates = 0;
  for (Node node = 0; node < aig->count; node++) {
    if (aig_is_dead(aig, node))
      continue;
    const char *fault = check_fanouts(aig, node, &edges);
    if (!fault && aig_is_editable(aig, node))
      fault = check_gate(aig, node);
    if (fault)
      return fault;
    gates += aig_is_editable(aig, node);
  }
  if (gates != aig->gates || edges != 2 * (gates + aig->first_gate - aig->inputs - 1))
    return "the count of gates or of fanouts is wrong";
  for (uint32_t i = 0; i < aig->outputs.count; i++) {
    Node node = lit_node(aig_resolve(aig, aig->outputs.at[i]));
    if (aig_is_dead(aig, node) || !aig_is_output(aig, node))
      return "an output is lost";
    if (aig->timed && aig_is_editable(aig, node) && aig->required[node] > aig->deadlines.at[i])
      return "an output's required time is past its deadline";
  }
  return NULL;
}
