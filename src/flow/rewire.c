#include "flow/rewire.h"

#include "flow/recipes.h"

// A region gets as many turns as visit about this many gates, within these bounds: enough to be
// worth loading it, and few enough that its borders move soon.
enum { GATES_PER_VISIT = 12000, LEAST_TURNS = 1, MOST_TURNS = 24 };
// The search goes back to the best state once it is larger by one gate in this many.
enum { TOLERANCE = 50 };

void rewire_region(Optimizer *optimizer, const Settings *settings) {
  Aig *aig = optimizer->editor->aig;
  Scope *scope = scope_child(optimizer->scope);
  Snapshot best = snapshot_new(scope);
  aig_save(aig, &best);
  uint32_t turns = min_u32(LEAST_TURNS + GATES_PER_VISIT / (aig->gates + 1), MOST_TURNS);
  while (turns-- && !control_stopped(optimizer->editor->control)) {
    Recipe recipe = recipe_rewire(settings, &optimizer->editor->random);
    recipe_run(optimizer, &recipe);
    if (aig->gates <= snapshot_gates(&best))
      aig_save(aig, &best);
    else if (aig->gates - snapshot_gates(&best) > aig->gates / TOLERANCE)
      optimizer_restore(optimizer, &best, PHASE_REWIRE);
  }
  if (aig->gates > snapshot_gates(&best))
    optimizer_restore(optimizer, &best, PHASE_REWIRE);
  scope_release(scope);
}
