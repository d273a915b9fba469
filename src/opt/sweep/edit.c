#include "opt/sweep/edit.h"

#include "opt/sweep/sweep.h"

static bool is_usable(const Aig *aig, Lit lit) {
  return !aig_is_dead(aig, lit_node(lit)) && !aig_is_hidden(aig, lit_node(lit));
}

// The higher node gives way, which can neither close a cycle nor deepen the graph.
static void commit(Editor *editor, Lit a, Lit b) {
  const Aig *aig = editor->aig;
  bool swap = aig_lit_level(aig, a) < aig_lit_level(aig, b);
  Lit higher = swap ? b : a, lower = swap ? a : b;
  if (a != b && aig_is_editable(aig, lit_node(higher)))
    editor_commit(editor, lit_node(higher), lit_not_if(lower, lit_negated(higher)),
                  &(ProofHints){0});
}

static void commit_merges(Scope *scope, Editor *editor, const SweepGraph *graph) {
  Aig *aig = editor->aig;
  Lit *heirs = NEW_ARRAY(scope, Lit, aig->count); // per first of a class: a member that is usable
  for (Node node = 0; node < aig->count; node++)
    heirs[node] = lit_of(node);
  for (uint32_t i = 0; i < graph->merged.count; i++) {
    Node gate = graph->merged.at[i];
    Lit first = graph->forward[gate];
    Lit a = aig_resolve(aig, heirs[gate]), b = aig_resolve(aig, lit_map(heirs, first));
    if (!is_usable(aig, b))
      heirs[lit_node(first)] = lit_not_if(a, lit_negated(first));
    else if (is_usable(aig, a))
      commit(editor, a, b);
  }
}

void sweep_pass(Editor *editor, const Effort *effort, uint32_t rounds) {
  const Aig *aig = editor->aig;
  const Signatures *signatures = editor->signatures;
  Scope *scope = scope_child(aig->scope);
  PatternSources sources = {signatures->given, signatures->carried,
                            .least_words = (uint32_t)signatures->matrix.words};
  Sweeper *sweeper =
      sweeper_new(scope, &(SweepSetup){.subject = {aig->fanins, aig->inputs, aig->count, NULL},
                                       .sources = &sources,
                                       .keys = signatures->keys.at + 1,
                                       .effort = *effort,
                                       .seed = random_next(&editor->random),
                                       .kernels = signatures->kernels,
                                       .control = editor->control,
                                       .proof = aig->proof,
                                       .stats = editor->ladder->stats});
  sweep(sweeper, rounds, UINT32_MAX);
  sweeper_release(sweeper);
  editor->simulated = false;
  commit_merges(scope, editor, sweeper->graph);
  scope_release(scope);
}
