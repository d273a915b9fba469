#include "flow/map.h"

#include "flow/optimize.h"
#include "flow/presets.h"
#include "map/mapper.h"
#include "map/structures.h"

Mapping *optimize_mapped(Scope *scope, Run *run, const Circuit *logic, const Mapping *start,
                         const Patterns *given, Patterns **saved, Warnings *warnings) {
  (void)start, (void)warnings;
  Scope *work = scope_child(scope);
  const Settings asked = run->settings;
  Target *target = run->library ? target_of_cells(work, run->library)
                                : target_of_tables(work, (uint32_t)asked.lut);
  run->settings.objective = OBJECTIVE_AREA;
  run->settings.max_delay = 0;
  Circuit *small = optimize_circuit(scope, run, logic, given, saved);
  run->settings = asked;
  uint32_t inputs = logic->inputs.count;
  Structures structures = structures_new(work, inputs);
  structures_add_circuit(&structures, small);
  structures_add_circuit(&structures, logic);
  Workshop *shop = workshop_new(work, 0, asked.kernels, run->control, false);
  Recipe sweep = recipe_sweep(&asked);
  PatternSources sources = {.given = patterns_new(work, inputs, WORD_BITS, (uint64_t)asked.seed),
                            .least_words = 16,
                            .random_room = true,
                            .unlogged = true};
  Choices choices =
      structures_compare(work, &structures, shop, sweep.steps, &sources, sources.given->keys);
  MapJob job = {target, &choices, .effort = {10, 2}};
  job.timing.deadline = asked.max_delay                      ? asked.max_delay
                        : asked.objective == OBJECTIVE_DELAY ? 0
                                                             : NEVER;
  Mapping *mapping = map_choices(scope, &job);
  scope_release(work);
  return mapping;
}
