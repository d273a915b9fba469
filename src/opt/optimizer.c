#include "opt/optimizer.h"

#include "aig/check.h"
#include "opt/sweep/edit.h"
#include "patgen/stuck_at.h"
#include "sim/check.h"

Optimizer *optimizer_new(Scope *scope, unsigned thread, const Kernels *kernels, Control *control,
                         bool tracing) {
  Optimizer *optimizer = NEW(scope, Optimizer);
  optimizer->scope = scope;
  optimizer->thread = thread;
  optimizer->editor = editor_new(scope, kernels, &optimizer->stats, control);
  optimizer->resub = resub_new(scope, optimizer->editor);
  optimizer->rewriter = rewriter_new(scope, optimizer->editor);
  optimizer->reassociator = reassociator_new(scope, optimizer->editor);
  optimizer->trace.scope = tracing ? scope : NULL;
  return optimizer;
}

uint64_t optimizer_book(Optimizer *optimizer, Phase phase, uint64_t start) {
  return book_phase(&optimizer->stats, &optimizer->trace, phase,
                    (TraceSpan){.start = start,
                                .thread = optimizer->thread,
                                .nodes = optimizer->editor->aig->gates});
}

void optimizer_restore(Optimizer *optimizer, const Snapshot *state, Phase phase) {
  uint64_t start = clock_nanoseconds();
  optimizer->stats.phases[phase].removed +=
      (int64_t)optimizer->editor->aig->gates - snapshot_gates(state);
  aig_restore(optimizer->editor->aig, state);
  optimizer_book(optimizer, phase, start);
}

void optimizer_run_step(Optimizer *optimizer, const Step *step) {
  Editor *editor = optimizer->editor;
  if (control_stopped(editor->control))
    return;
  PhaseStats *stats = &optimizer->stats.phases[step->phase];
  uint32_t before = editor->aig->gates;
  uint64_t start = clock_nanoseconds();
  bool simulated = step_needs_signatures(step) && step->phase != PHASE_SWEEP; // That has its own.
  editor_begin_pass(editor, stats, step->walk, simulated ? &step->effort : NULL);
  if (editor->simulated)
    start = optimizer_book(optimizer, PHASE_SIMULATE, start);
  switch (step->phase) {
  case PHASE_PATTERNS:
    stuck_at_check(editor->ladder, editor->control, stats);
    break;
  case PHASE_SWEEP:
    sweep_pass(editor, &step->effort, step->sweep_rounds);
    break;
  case PHASE_RESUB:
    resub_pass(optimizer->resub, &step->resub);
    break;
  case PHASE_REWRITE:
    rewrite_pass(optimizer->rewriter, &step->rewrite);
    break;
  case PHASE_BALANCE:
    optimizer->sums = optimizer->sums ? optimizer->sums : sums_new(optimizer->scope);
    balance_pass(optimizer->scope, editor, optimizer->sums, &step->balance);
    break;
  default:
    assert(step->phase == PHASE_REASSOCIATE);
    reassociate_pass(optimizer->reassociator);
  }
  assert(!aig_check(editor->aig));
  assert(!editor->simulated || signatures_check(editor->signatures));
  stats->removed += (int64_t)before - editor->aig->gates;
  optimizer_book(optimizer, step->phase, start);
}
