#include "netlist/mapping_logic.h"

// Copies the cone of the cell's function in the library's logic.
static Lit add_wide_cell(Circuit *to, const Mapping *mapping, Node gate, const Lit *images) {
  const Circuit *logic = mapping->library->logic;
  Lit top = logic->outputs.at[mapping_function(mapping, gate)];
  Vec copies = vec_new(to->scope), stack = vec_new(to->scope);
  vec_fill(&copies, 1, LIT_FALSE);
  vec_extend(&copies, logic->count, LIT_NONE);
  for (uint32_t i = 0; i < mapping_fanin_count(mapping, gate); i++)
    copies.at[logic->inputs.at[i]] = lit_map(images, mapping_fanins(mapping, gate)[i]);
  for (vec_push(&stack, lit_node(top)); copies.at[lit_node(top)] == LIT_NONE;) {
    Lit a = circuit_fanin(logic, vec_top(&stack), 0), b = circuit_fanin(logic, vec_top(&stack), 1);
    if (copies.at[lit_node(a)] == LIT_NONE || copies.at[lit_node(b)] == LIT_NONE)
      vec_push(&stack, lit_node(copies.at[lit_node(a)] == LIT_NONE ? a : b));
    else
      copies.at[vec_pop(&stack)] = circuit_and(to, lit_map(copies.at, a), lit_map(copies.at, b));
  }
  Lit copy = lit_map(copies.at, top);
  scope_free(copies.at);
  scope_free(stack.at);
  return copy;
}

void mapping_add_logic(Circuit *to, const Mapping *mapping, Formulas *formulas, Lit *images) {
  images[0] = LIT_FALSE;
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    if (!mapping_has_table(mapping, gate)) {
      images[gate] = add_wide_cell(to, mapping, gate, images);
      continue;
    }
    LocalFunction function = mapping_local_function(mapping, gate);
    for (uint32_t i = 0; i < function.count; i++)
      function.inputs[i] = lit_map(images, function.inputs[i]);
    images[gate] = formula_add_to_circuit(formula_of(formulas, function.truth), function.inputs,
                                          function.count, to);
  }
}

Circuit *mapping_logic(Scope *parent, const Mapping *mapping) {
  Circuit *circuit = circuit_new(parent);
  Scope *work = scope_child(circuit->scope);
  Lit *images = NEW_ARRAY(work, Lit, mapping->count);
  circuit_reserve(circuit, (size_t)mapping->inputs + 1 + mapping->fanins.count);
  circuit_reserve_table(circuit, mapping->fanins.count);
  for (Node input = 1; input <= mapping->inputs; input++)
    images[input] = circuit_add_input(circuit);
  mapping_add_logic(circuit, mapping, formulas_new(work), images);
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    vec_push(&circuit->outputs, lit_map(images, mapping->outputs.at[i]));
  scope_release(work);
  return circuit;
}
