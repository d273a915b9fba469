#include "region/parts.h"

static void copy_gate(Mapping *to, const Mapping *from, Node gate, const NodeSet *nodes) {
  LocalFunction function = mapping_local_function(from, gate);
  for (uint32_t i = 0; i < function.count; i++)
    function.inputs[i] = node_set_operand(nodes, function.inputs[i]);
  if (from->library)
    mapping_add_cell(to, mapping_function(from, gate), function.inputs);
  else
    mapping_add_table(to, function.inputs, function.count, function.truth.words);
}

Part part_extract(Scope *scope, const Partition *partition, uint32_t region, NodeSet *nodes) {
  const Mapping *whole = partition->design.mapping;
  Node begin = partition->bounds.at[region], end = partition->bounds.at[region + 1];
  Part part = {.timing.deadline = NEVER, .keys = vec_new(scope)};
  node_set_reset(nodes, whole->count);
  node_set_add(nodes, 0);
  for (uint32_t i = whole->starts.at[begin]; i < whole->starts.at[end]; i++) {
    Node fanin = lit_node(whole->fanins.at[i]);
    if (fanin < begin && node_set_insert(nodes, fanin))
      vec_push(&part.keys, fanin - 1);
  }
  part.mapping = mapping_new(scope, whole->library, part.keys.count);
  Time *arrivals = NEW_ARRAY(scope, Time, part.keys.count);
  Time *deadlines = NEW_ARRAY(scope, Time, end - begin);
  for (Node gate = begin; gate < end; gate++) {
    copy_gate(part.mapping, whole, gate, nodes);
    node_set_add(nodes, gate);
    deadlines[part.mapping->outputs.count] = partition->times ? partition->times[gate] : NEVER;
    if (partition->shared[gate])
      vec_push(&part.mapping->outputs, node_set_operand(nodes, lit_of(gate)));
  }
  for (uint32_t i = 0; partition->times && i < part.keys.count; i++)
    arrivals[i] = partition->times[part.keys.at[i] + 1];
  if (partition->times)
    part.timing = (Timing){arrivals, deadlines, 0};
  return part;
}

static Lit add_context_gate(void *aig, Lit a, Lit b) {
  Lit found = aig_find(aig, a, b);
  return found != LIT_NONE ? found : aig_add_context(aig, a, b, aig_and_level(aig, a, b), false);
}

Context part_load_context(Scope *scope, Aig *aig, const Partition *partition, const Part *part,
                          uint32_t most, NodeSet *nodes, Formulas *formulas, ProofLog *proof) {
  enum { GATES_PER_FANIN = 2 }; // a guess, which only sizes the hash table
  const Mapping *whole = partition->design.mapping;
  Context context = {vec_new(scope), vec_new(scope)};
  Vec gates = vec_new(scope), spare = vec_new(scope);
  size_t fanins = part->mapping->fanins.count;
  node_set_reset(nodes, whole->count);
  for (uint32_t i = 0; i < part->keys.count; i++)
    node_set_add(nodes, part->keys.at[i] + 1);
  node_set_add(nodes, 0);
  // Breadth first, so that what is cut off is furthest away.
  for (uint32_t i = 0; i < nodes->nodes.count; i++) {
    Node node = nodes->nodes.at[i];
    if (mapping_is_gate(whole, node) && gates.count < most) {
      vec_push(&gates, node);
      fanins += mapping_fanin_count(whole, node);
      for (uint32_t j = 0; j < mapping_fanin_count(whole, node); j++)
        node_set_insert(nodes, lit_node(mapping_fanins(whole, node)[j]));
    } else if (node) {
      vec_push(&context.keys, node - 1);
    }
  }
  aig_reset(aig, context.keys.count + GATES_PER_FANIN * fanins);
  vec_fill(&context.lits, 1, LIT_FALSE);
  vec_extend(&context.lits, nodes->nodes.count, LIT_FALSE);
  for (uint32_t i = 0; i < context.keys.count; i++)
    context.lits.at[node_set_position(nodes, context.keys.at[i] + 1)] =
        aig_add_input(aig, 0, false);
  proof_context_inputs(proof, &context.keys);
  vec_sort(&gates, &spare);
  for (uint32_t i = 0; i < gates.count; i++) {
    LocalFunction function = mapping_local_function(whole, gates.at[i]);
    for (uint32_t j = 0; j < function.count; j++)
      function.inputs[j] = lit_map(context.lits.at, node_set_operand(nodes, function.inputs[j]));
    context.lits.at[node_set_position(nodes, gates.at[i])] =
        formula_build(formula_of(formulas, function.truth), function.inputs, function.count,
                      add_context_gate, aig);
    proof_context_gate(proof, aig, gates.at[i], &function);
  }
  return context;
}

void part_merge(Mapping *whole, Lit *images, const Partition *partition, uint32_t region,
                const Part *part) {
  const Mapping *from = part->mapping;
  Lit *signals = NEW_ZEROED(whole->scope, Lit, from->count);
  for (uint32_t i = 0; i < from->inputs; i++)
    signals[1 + i] = images[part->keys.at[i] + 1];
  for (Node gate = from->inputs + 1; gate < from->count; gate++)
    signals[gate] = mapping_copy_gate(whole, from, gate, signals);
  const Lit *output = from->outputs.at;
  for (Node gate = partition->bounds.at[region]; gate < partition->bounds.at[region + 1]; gate++)
    if (partition->shared[gate])
      images[gate] = lit_map(signals, *output++);
  scope_free(signals);
}
