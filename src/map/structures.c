#include "map/structures.h"

#include "aig/load.h"

Structures structures_new(Scope *scope, uint32_t inputs) {
  Circuit *circuit = circuit_new(scope);
  for (uint32_t i = 0; i < inputs; i++)
    circuit_add_input(circuit);
  return (Structures){circuit, 0};
}

static void add_outputs(Structures *structures, const Vec *outputs, const Lit *images) {
  for (uint32_t i = 0; i < outputs->count; i++)
    vec_push(&structures->circuit->outputs, lit_map(images, outputs->at[i]));
  structures->count++;
}

void structures_add_circuit(Structures *structures, const Circuit *circuit) {
  Circuit *all = structures->circuit;
  Lit *images = NEW_ARRAY(all->scope, Lit, circuit->count);
  circuit_reserve_table(all, (size_t)all->table_count + circuit_gate_count(circuit));
  for (uint32_t i = 0; i < circuit->inputs.count; i++)
    images[circuit->inputs.at[i]] = lit_of(1 + i);
  circuit_copy_gates(all, circuit, images);
  add_outputs(structures, &circuit->outputs, images);
  scope_free(images);
}

void structures_add_graph(Structures *structures, Aig *aig, uint32_t outputs) {
  Circuit *all = structures->circuit;
  Lit *images = NEW_ARRAY(all->scope, Lit, aig->count);
  for (Node input = 0; input <= aig->inputs; input++)
    images[input] = lit_of(input);
  const Vec *order = aig_order(aig);
  for (uint32_t i = 0; i < order->count; i++)
    images[order->at[i]] = circuit_and(all, lit_map(images, aig_fanin(aig, order->at[i], 0)),
                                       lit_map(images, aig_fanin(aig, order->at[i], 1)));
  for (uint32_t i = 0; i < outputs; i++)
    vec_push(&all->outputs, lit_map(images, aig_resolve(aig, aig->outputs.at[i])));
  structures->count++;
  scope_free(images);
}

void structures_run_step(Workshop *shop, const Step *step) {
  PhaseStats *stats = &shop->stats.phases[step->phase];
  int64_t removed = stats->removed;
  workshop_run_step(shop, step);
  stats->removed = removed;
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

Choices structures_compare(Scope *scope, const Structures *structures, Workshop *shop,
                           const Step *sweep, const PatternSources *sources, const uint32_t *keys) {
  const Circuit *circuit = structures->circuit;
  if (structures->count == 1 || control_stopped(shop->editor->control))
    return choices_new(scope, circuit, structures->count, NULL);
  Aig *aig = shop->editor->aig;
  uint64_t start = clock_nanoseconds();
  Lit *classes = NEW_ARRAY(scope, Lit, circuit->count);
  aig_load(aig, circuit, classes);
  // A merge must not delete the cone below it, which is what the choice is about.
  for (Node gate = aig->first_gate; gate < aig->count; gate++)
    aig_add_output(aig, lit_of(gate), NO_DEADLINE);
  signatures_start(shop->editor->signatures, sources, keys);
  workshop_book(shop, PHASE_LOAD, start);

  structures_run_step(shop, sweep);

  start = clock_nanoseconds();
  for (Node node = 0; node < circuit->count; node++)
    classes[node] = aig_resolve(aig, classes[node]);
  Choices choices = choices_new(scope, circuit, structures->count, classes);
  scope_free(classes);
  workshop_book(shop, PHASE_CHOICES, start);
  return choices;
}
