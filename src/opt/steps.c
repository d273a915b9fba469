#include "opt/steps.h"

#include "aig/check.h"
#include "opt/sweep/edit.h"
#include "patgen/stuck_at.h"
#include "sim/check.h"

Workshop *workshop_new(Scope *scope, unsigned thread, const Kernels *kernels, Control *control,
                       bool tracing) {
  Workshop *shop = NEW(scope, Workshop);
  shop->scope = scope;
  shop->thread = thread;
  shop->editor = editor_new(scope, kernels, &shop->stats, control);
  shop->resub = resub_new(scope, shop->editor);
  shop->rewriter = rewriter_new(scope, shop->editor);
  shop->reassociator = reassociator_new(scope, shop->editor);
  shop->trace.scope = tracing ? scope : NULL;
  return shop;
}

uint64_t workshop_book(Workshop *shop, Phase phase, uint64_t start) {
  return book_phase(
      &shop->stats, &shop->trace, phase,
      (TraceSpan){.start = start, .thread = shop->thread, .nodes = shop->editor->aig->gates});
}

void workshop_go_back(Workshop *shop, const Snapshot *state, Phase phase) {
  uint64_t start = clock_nanoseconds();
  shop->stats.phases[phase].removed += (int64_t)shop->editor->aig->gates - snapshot_gates(state);
  aig_restore(shop->editor->aig, state);
  workshop_book(shop, phase, start);
}

void workshop_run_step(Workshop *shop, const Step *step) {
  Editor *editor = shop->editor;
  if (control_stopped(editor->control))
    return;
  PhaseStats *stats = &shop->stats.phases[step->phase];
  uint32_t before = editor->aig->gates;
  uint64_t start = clock_nanoseconds();
  bool simulated = step_needs_signatures(step) && step->phase != PHASE_SWEEP; // That has its own.
  editor_begin_pass(editor, stats, step->walk, simulated ? &step->effort : NULL);
  if (editor->simulated)
    start = workshop_book(shop, PHASE_SIMULATE, start);
  switch (step->phase) {
  case PHASE_PATTERNS:
    stuck_at_check(editor->ladder, editor->control, stats);
    break;
  case PHASE_SWEEP:
    sweep_pass(editor, &step->effort, step->sweep_rounds);
    break;
  case PHASE_RESUB:
    resub_pass(shop->resub, &step->resub);
    break;
  case PHASE_REWRITE:
    rewrite_pass(shop->rewriter, &step->rewrite);
    break;
  case PHASE_BALANCE:
    shop->sums = shop->sums ? shop->sums : sums_new(shop->scope);
    balance_pass(shop->scope, editor, shop->sums, &step->balance);
    break;
  default:
    assert(step->phase == PHASE_REASSOCIATE);
    reassociate_pass(shop->reassociator);
  }
  assert(!aig_check(editor->aig));
  assert(!editor->simulated || signatures_check(editor->signatures));
  stats->removed += (int64_t)before - editor->aig->gates;
  workshop_book(shop, step->phase, start);
}
