#include "map/cover/structures.h"

#include "map/cover/trees.h"

Structures structures_new(Scope *scope, uint32_t inputs) {
  Circuit *circuit = circuit_new(scope);
  for (uint32_t i = 0; i < inputs; i++)
    circuit_add_input(circuit);
  return (Structures){circuit, .equal = vec_new(scope)};
}

static void add_outputs(Structures *structures, const Vec *outputs, const Lit *images) {
  for (uint32_t i = 0; i < outputs->count; i++)
    vec_push(&structures->circuit->outputs, lit_map(images, outputs->at[i]));
  structures->count++;
}

Lit *structures_add_circuit(Structures *structures, const Circuit *circuit, bool balanced,
                            uint32_t table_size) {
  Circuit *all = structures->circuit;
  Lit *images = NEW_ARRAY(all->scope, Lit, circuit->count);
  circuit_reserve_table(all, (size_t)all->table_count + circuit_gate_count(circuit));
  for (uint32_t i = 0; i < circuit->inputs.count; i++)
    images[circuit->inputs.at[i]] = lit_of(1 + i);
  if (balanced)
    copy_balanced(all, circuit, images, table_size);
  else
    circuit_copy_gates(all, circuit, images);
  add_outputs(structures, &circuit->outputs, images);
  return images;
}

void structures_add_graph(Structures *structures, Aig *aig, uint32_t outputs, const Lit *loaded) {
  Circuit *all = structures->circuit;
  Node old_count = all->count;
  Lit *images = NEW_ARRAY(all->scope, Lit, aig->count);
  for (Node input = 0; input <= aig->inputs; input++)
    images[input] = lit_of(input);
  const Vec *order = aig_order(aig);
  for (uint32_t i = 0; i < order->count; i++)
    images[order->at[i]] = circuit_and(all, lit_map(images, aig_fanin(aig, order->at[i], 0)),
                                       lit_map(images, aig_fanin(aig, order->at[i], 1)));
  for (uint32_t i = 0; i < outputs; i++)
    vec_push(&all->outputs, lit_map(images, aig_resolve(aig, aig->outputs.at[i])));
  for (Node old = aig->inputs + 1; loaded && old < old_count; old++) {
    Lit now = aig_resolve(aig, loaded[old]);
    if (!aig_is_dead(aig, lit_node(now)))
      vec_append(&structures->equal, (Lit[]){lit_of(old), lit_map(images, now)}, 2);
  }
  structures->count++;
  scope_free(images);
}

Lit *structures_add_mapping(Scope *scope, Structures *structures, const Mapping *mapping,
                            Formulas *formulas) {
  Lit *images = NEW_ARRAY(scope, Lit, mapping->count);
  for (Node input = 1; input <= mapping->inputs; input++)
    images[input] = lit_of(input);
  mapping_add_logic(structures->circuit, mapping, formulas, images);
  add_outputs(structures, &mapping->outputs, images);
  return images;
}

static void sweep_structures(Structures *structures, SweepSetup setup, const Step *step) {
  const Circuit *circuit = structures->circuit;
  Scope *work = scope_child(circuit->scope);
  // Without outputs a merge deletes nothing, and the cone below it is what the choice is about.
  setup.subject = (SweepSubject){circuit->fanins, circuit->inputs.count, circuit->count, NULL};
  setup.effort = step->effort;
  Sweeper *sweeper = sweeper_new(work, &setup);
  sweep(sweeper, step->sweep_rounds, UINT32_MAX);
  sweeper_release(sweeper);
  const SweepGraph *graph = sweeper->graph;
  for (const Node *node = graph->merged.at; node < graph->merged.at + graph->merged.count; node++)
    vec_append(&structures->equal, (Lit[]){lit_of(*node), graph->forward[*node]}, 2);
  setup.stats->phases[PHASE_CHOICES].replacements += graph->merged.count;
  scope_release(work);
}

Choices structures_compare(Scope *scope, Structures *structures, SweepSetup setup,
                           const Step *step) {
  proof_structures(setup.proof = structures->proof, structures->circuit);
  if (step && structures->count > 1 && !control_stopped(setup.control))
    sweep_structures(structures, setup, step);
  Choices choices = choices_new(scope, structures->circuit, structures->count, &structures->equal,
                                structures->ports);
  proof_choices(choices.proof = setup.proof, structures->circuit, choices.images, choices.count);
  return choices;
}
