#include "netlist/ties.h"

#include <string.h>

// Copies are numbered after the network's nodes.
struct Ties {
  Network network;
  Node nodes;
  Vec outputs;
  Vec views;                          // per node: what the current output sees in its place
  Vec changed;                        // the nodes for which that is not the node itself
  Vec first_copies;                   // per node, or NOT_FOUND
  Vec originals, next_copies, starts; // per copy
  Vec fanins;
};

Ties *ties_new(Scope *scope, Network network) {
  Vec empty = vec_new(scope);
  Ties *ties = NEW(scope, Ties);
  *ties = (Ties){network, network_count(network), empty, empty, empty, empty, empty, empty, empty,
                 empty};
  vec_append(&ties->outputs, network_outputs(network)->at, network_outputs(network)->count);
  vec_fill(&ties->first_copies, ties->nodes, NOT_FOUND);
  for (Node node = 0; node < ties->nodes; node++)
    vec_push(&ties->views, lit_of(node));
  return ties;
}

static void set_view(Ties *ties, Node node, Lit view) {
  ties->views.at[node] = view;
  vec_push(&ties->changed, node);
}

void ties_ground(Ties *ties, Node input) {
  set_view(ties, input, LIT_FALSE);
}

void ties_pass(Ties *ties, Node node) {
  uint32_t count = network_fanin_count(ties->network, node), start = ties->fanins.count;
  if (!count)
    return;
  const Lit *own = network_fanins(ties->network, node);
  vec_reserve(&ties->fanins, (size_t)start + count);
  Lit *seen = ties->fanins.at + start;
  for (uint32_t i = 0; i < count; i++)
    seen[i] = lit_map(ties->views.at, own[i]);
  if (memcmp(seen, own, count * sizeof(Lit)) == 0)
    return;
  uint32_t copy = ties->first_copies.at[node];
  while (copy != NOT_FOUND &&
         memcmp(seen, ties->fanins.at + ties->starts.at[copy], count * sizeof(Lit)) != 0)
    copy = ties->next_copies.at[copy];
  if (copy == NOT_FOUND) {
    copy = ties->originals.count;
    if (ties->nodes + copy >= NODE_LIMIT)
      scope_fail(ties->views.scope, STATUS_NO_MEMORY, "out of memory: too many nodes");
    vec_push(&ties->originals, node);
    vec_push(&ties->starts, start);
    vec_push(&ties->next_copies, ties->first_copies.at[node]);
    ties->first_copies.at[node] = copy;
    ties->fanins.count += count;
  }
  set_view(ties, node, lit_of(ties->nodes + copy));
}

void ties_redirect(Ties *ties, uint32_t output) {
  ties->outputs.at[output] = lit_map(ties->views.at, ties->outputs.at[output]);
  while (ties->changed.count) {
    Node node = vec_pop(&ties->changed);
    ties->views.at[node] = lit_of(node);
  }
}

static Node total(const Ties *ties) {
  return ties->nodes + ties->originals.count;
}

static Node original_of(const Ties *ties, Node node) {
  return node < ties->nodes ? node : ties->originals.at[node - ties->nodes];
}

static const Lit *fanins_in(const Ties *ties, Node node) {
  return node < ties->nodes ? network_fanins(ties->network, node)
                            : ties->fanins.at + ties->starts.at[node - ties->nodes];
}

static bool *used_gates(const Ties *ties) {
  bool *used = NEW_ZEROED(ties->views.scope, bool, total(ties));
  for (uint32_t i = 0; i < ties->outputs.count; i++)
    used[lit_node(ties->outputs.at[i])] = true;
  for (Node node = total(ties); node--;) {
    Node original = original_of(ties, node);
    used[node] &= network_is_gate(ties->network, original);
    for (uint32_t i = 0; used[node] && i < network_fanin_count(ties->network, original); i++)
      used[lit_node(fanins_in(ties, node)[i])] = true;
  }
  return used;
}

static void add_outputs(const Ties *ties, const Lit *images, Vec *outputs) {
  for (uint32_t i = 0; i < ties->outputs.count; i++)
    vec_push(outputs, lit_map(images, ties->outputs.at[i]));
}

static Circuit *build_circuit(Scope *scope, const Ties *ties) {
  const Vec *inputs = &ties->network.circuit->inputs;
  const bool *used = used_gates(ties);
  Lit *images = NEW_ZEROED(ties->views.scope, Lit, total(ties));
  Circuit *circuit = circuit_new(scope);
  for (uint32_t i = 0; i < inputs->count; i++)
    images[inputs->at[i]] = circuit_add_input(circuit);
  for (Node node = 1; node < total(ties); node++)
    if (used[node])
      images[node] = circuit_and(circuit, lit_map(images, fanins_in(ties, node)[0]),
                                 lit_map(images, fanins_in(ties, node)[1]));
  add_outputs(ties, images, &circuit->outputs);
  return circuit;
}

// Folding the constants leaves gates unused, which a second copy drops.
Circuit *ties_circuit(Scope *scope, const Ties *ties) {
  Scope *work = ties->views.scope;
  return build_circuit(scope, ties_new(work, (Network){build_circuit(work, ties), NULL}));
}

static Lit add_table(Mapping *mapping, LocalFunction function, const Lit *fanins) {
  memcpy(function.inputs, fanins, function.count * sizeof(Lit));
  function_simplify(&function);
  Lit signal = function_as_signal(&function);
  return signal != LIT_NONE
             ? signal
             : mapping_add_table(mapping, function.inputs, function.count, function.truth.words);
}

static Mapping *build_mapping(Scope *scope, const Ties *ties) {
  const Mapping *from = ties->network.mapping;
  const bool *used = used_gates(ties);
  Lit *images = NEW_ZEROED(ties->views.scope, Lit, total(ties));
  Mapping *mapping = mapping_new(scope, from->library, from->inputs);
  Vec fanins = vec_new(ties->views.scope);
  vec_reserve(&fanins, 1);
  bool is_begun = false; // the instance that the node is an output of
  for (Node node = 1; node < total(ties); node++) {
    Node original = original_of(ties, node);
    images[node] = lit_of(node);
    is_begun &= node == original && mapping_shares_instance(from, node);
    if (!used[node])
      continue;
    vec_clear(&fanins);
    for (uint32_t i = 0; i < mapping_fanin_count(from, original); i++)
      vec_push(&fanins, lit_map(images, fanins_in(ties, node)[i]));
    if (!from->library)
      images[node] = add_table(mapping, mapping_local_function(from, original), fanins.at);
    else if (is_begun)
      images[node] = mapping_add_cell_output(mapping, mapping_function(from, original));
    else
      images[node] = mapping_add_cell(mapping, mapping_function(from, original), fanins.at);
    is_begun = true;
  }
  add_outputs(ties, images, &mapping->outputs);
  return mapping;
}

Mapping *ties_mapping(Scope *scope, const Ties *ties) {
  Scope *work = ties->views.scope;
  return build_mapping(scope,
                       ties_new(work, (Network){ties->network.circuit, build_mapping(work, ties)}));
}
