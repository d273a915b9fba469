#include "map/studio.h"

#include "aig/load.h"
#include "map/structures.h"

Studio *studio_new(Scope *scope, Workshop *shop, const Target *target, const Catalog *catalog) {
  Studio *studio = NEW(scope, Studio);
  *studio = (Studio){shop, target, formulas_new(scope), net_new(scope, target), NULL, NULL};
  studio->resub = mapped_resub_new(scope, shop->editor, &studio->net, catalog, studio->formulas);
  return studio;
}

static void add_restructured(Studio *studio, Scope *scope, Structures *structures, Stimuli stimuli,
                             const RemapOptions *options) {
  Workshop *shop = studio->shop;
  Aig *aig = shop->editor->aig;
  const Circuit *circuit = structures->circuit;
  aig_load(aig, circuit, NEW_ARRAY(scope, Lit, circuit->count));
  if (studio->witness)
    witness_enter(studio->witness, aig);
  signatures_start(shop->editor->signatures, stimuli.sources, stimuli.keys);
  for (const Step *step = options->steps; step < options->steps + options->step_count; step++) {
    int64_t removed = shop->stats.phases[step->phase].removed; // These gates are not the result's.
    workshop_run_step(shop, step);
    shop->stats.phases[step->phase].removed = removed;
  }
  if (studio->witness)
    witness_leave(aig);
  structures_add_graph(structures, aig, circuit->outputs.count);
}

Mapping *studio_remap(Studio *studio, Scope *scope, const Mapping *mapping, const Timing *timing,
                      Stimuli stimuli, const RemapOptions *options) {
  Scope *work = scope_child(scope);
  Structures structures = structures_new(work, mapping->inputs);
  structures.witness = studio->witness;
  Lit *images = structures_add_mapping(work, &structures, mapping, studio->formulas);
  if (options->step_count)
    add_restructured(studio, work, &structures, stimuli, options);
  Workshop *shop = studio->shop;
  uint64_t start = clock_nanoseconds();
  Choices choices = structures_compare(work, &structures,
                                       (SweepSetup){.sources = stimuli.sources,
                                                    .keys = stimuli.keys,
                                                    .seed = random_next(&shop->editor->random),
                                                    .kernels = shop->editor->signatures->kernels,
                                                    .control = shop->editor->control,
                                                    .stats = &shop->stats},
                                       &options->sweep);
  start = workshop_book(shop, PHASE_CHOICES, start);
  choices_translate(&choices, images, mapping->count);
  Mapping *result =
      map_choices(scope, &(MapJob){studio->target, &choices, *timing, options->effort, mapping,
                                   images, 0, random_next(&shop->editor->random), NULL});
  scope_release(work);
  workshop_book(shop, PHASE_MAP, start);
  return result;
}

Mapping *studio_resubstitute(Studio *studio, Scope *scope, const Mapping *mapping,
                             const Timing *timing, const Lit *inputs,
                             const MappedResubOptions *options) {
  uint64_t start = clock_nanoseconds();
  net_load(&studio->net, mapping, timing);
  mapped_resub_pass(studio->resub, inputs, options, studio->witness,
                    &studio->shop->stats.phases[PHASE_MAPPED_RESUB]);
  Mapping *result = net_save(scope, &studio->net);
  workshop_book(studio->shop, PHASE_MAPPED_RESUB, start);
  return result;
}
