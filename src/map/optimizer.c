#include "map/optimizer.h"

#include "aig/load.h"
#include "map/cover/structures.h"
#include "map/size/loaded_moves.h"

MappedOptimizer *mapped_optimizer_new(Scope *scope, Optimizer *optimizer, const Target *target,
                                      const Supergates *supergates) {
  MappedOptimizer *mapped = NEW(scope, MappedOptimizer);
  *mapped = (MappedOptimizer){optimizer, target, formulas_new(scope), net_new(scope, target),
                              .nodes = node_set_new(scope)};
  mapped->resub =
      mapped_resub_new(scope, optimizer->editor, &mapped->net, supergates, mapped->formulas);
  return mapped;
}

static bool needs_signatures(const RemapOptions *options) {
  for (uint32_t i = 0; i < options->step_count; i++)
    if (step_needs_signatures(&options->steps[i]))
      return true;
  return false;
}

static void add_restructured(MappedOptimizer *mapped, Scope *scope, Structures *structures,
                             Stimuli stimuli, const RemapOptions *options) {
  Optimizer *optimizer = mapped->base;
  Aig *aig = optimizer->editor->aig;
  const Circuit *circuit = structures->circuit;
  Lit *loaded = NEW_ARRAY(scope, Lit, circuit->count);
  aig_load(aig, circuit, loaded);
  proof_enter_graph(mapped->proof, aig);
  if (needs_signatures(options))
    signatures_start(optimizer->editor->signatures, stimuli.sources, stimuli.keys);
  else
    signatures_stop(optimizer->editor->signatures);
  for (const Step *step = options->steps; step < options->steps + options->step_count; step++) {
    int64_t removed =
        optimizer->stats.phases[step->phase].removed; // These gates are not the result's.
    optimizer_run_step(optimizer, step);
    optimizer->stats.phases[step->phase].removed = removed;
  }
  proof_leave_graph(aig);
  structures_add_graph(structures, aig, circuit->outputs.count, options->sweeps ? NULL : loaded);
}

Mapping *mapped_remap(MappedOptimizer *mapped, Scope *scope, const Mapping *mapping,
                      const Timing *timing, Stimuli stimuli, const RemapOptions *options) {
  Scope *work = scope_child(scope);
  Structures structures = structures_new(work, mapping->inputs);
  structures.proof = mapped->proof;
  Lit *images = structures_add_mapping(work, &structures, mapping, mapped->formulas);
  if (options->step_count)
    add_restructured(mapped, work, &structures, stimuli, options);
  Optimizer *optimizer = mapped->base;
  uint64_t start = clock_nanoseconds();
  Choices choices =
      structures_compare(work, &structures,
                         (SweepSetup){.sources = stimuli.sources,
                                      .keys = stimuli.keys,
                                      .seed = random_next(&optimizer->editor->random),
                                      .kernels = optimizer->editor->signatures->kernels,
                                      .control = optimizer->editor->control,
                                      .stats = &optimizer->stats},
                         options->sweeps ? &options->sweep : NULL);
  start = optimizer_book(optimizer, PHASE_CHOICES, start);
  choices_translate(&choices, images, mapping->count);
  Mapping *result =
      map_choices(scope, &(MapJob){mapped->target, &choices, *timing, options->effort, mapping,
                                   images, .seed = random_next(&optimizer->editor->random),
                                   .kernels = optimizer->editor->signatures->kernels,
                                   .control = optimizer->editor->control});
  scope_release(work);
  optimizer_book(optimizer, PHASE_MAP, start);
  return result;
}

static Node port_node(const Mapping *mapping, uint32_t port) {
  return port < mapping->inputs ? 1 + port : lit_node(mapping->outputs.at[port - mapping->inputs]);
}

Mapping *mapped_resubstitute(MappedOptimizer *mapped, Scope *scope, const Mapping *mapping,
                             const Timing *timing, const Lit *inputs, const Vec *through_boxes,
                             const MappedResubOptions *options) {
  uint64_t start = clock_nanoseconds();
  net_load(&mapped->net, mapping, timing);
  for (uint32_t i = 0; i < through_boxes->count; i += 2)
    mapped->net.gates[port_node(mapping, through_boxes->at[i])].through_box =
        through_boxes->at[i + 1];
  LoadedNet *loaded = options->region ? loaded_net_of_region(&mapped->net, options->region) : NULL;
  MovePricing pricing = loaded ? loaded_move_pricing(loaded) : (MovePricing){0};
  MappedResubOptions priced = *options;
  priced.pricing = loaded ? &pricing : NULL;
  mapped_resub_pass(mapped->resub, inputs, &priced, mapped->proof,
                    &mapped->base->stats.phases[PHASE_MAPPED_RESUB]);
  scope_release(loaded ? loaded->scope : NULL);
  Mapping *result = net_save(scope, &mapped->net);
  optimizer_book(mapped->base, PHASE_MAPPED_RESUB, start);
  return result;
}
