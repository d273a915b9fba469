#include "opt/editor.h"

enum { ROOTS_PER_POLL = 16 };
// How far above a change the gates are revisited. Few gains lie further off, or beyond a very busy
// node.
enum { REVISIT_LEVELS = 2, REVISIT_LEVELS_AT_NO_GAIN = 1, REVISIT_FANOUTS = 30 };

Editor *editor_new(Scope *scope, const Kernels *kernels, Stats *stats, Control *control) {
  Editor *editor = NEW(scope, Editor);
  editor->aig = aig_new(scope);
  editor->signatures = signatures_new(scope, editor->aig, kernels);
  editor->ladder = ladder_new(scope, editor->signatures, stats, control);
  editor->mffc = mffc_new(scope, editor->aig);
  editor->shapes.aig = editor->aig;
  editor->shapes.hashes = vec_new(scope);
  editor->control = control;
  editor->order = vec_new(scope);
  editor->spare = snapshot_new(scope);
  return editor;
}

// Compacting also brings the required times up to date, and keeps dead nodes from piling up. Where
// neither matters, a list of the gates in order takes a quarter of the time.
static void order_gates(Editor *editor, Walk walk) {
  Aig *aig = editor->aig;
  aig_draft_clear(aig);
  vec_clear(&editor->order);
  if (walk.any_order || aig->gates == aig->count - aig->first_gate)
    return;
  if (!walk.keeps_numbers && (!walk.is_final || aig->timed || !aig->gates)) {
    aig_compact(aig, &editor->spare);
    return;
  }
  const Vec *order = aig_order(aig);
  vec_append(&editor->order, order->at, order->count);
}

void editor_begin_pass(Editor *editor, PhaseStats *stats, Walk walk, const Effort *effort) {
  Aig *aig = editor->aig;
  order_gates(editor, walk);
  editor->stats = stats;
  editor->walk = walk;
  editor->next_root = editor->aig->first_gate;
  editor->end_root = editor->order.count ? aig->first_gate + editor->order.count : aig->count;
  editor->simulated = effort != NULL;
  if (walk.patience)
    shapes_reset(&editor->shapes);
  if (effort) {
    if (editor->order.count)
      signatures_simulate_in_order(editor->signatures, &editor->order);
    else
      signatures_simulate(editor->signatures);
    ladder_start(editor->ladder, effort, random_next(&editor->random));
  }
}

static bool is_skipped(Editor *editor, Node gate) {
  const Aig *aig = editor->aig;
  Walk walk = editor->walk;
  return (walk.todo && !(aig->todo[gate] & walk.todo)) ||
         (walk.only_late && aig->level[gate] <= aig_deadline(aig, gate)) ||
         (walk.skip_lone && gate_is_lone(aig, gate)) ||
         (walk.one_in && random_below(&editor->random, walk.one_in)) ||
         (walk.patience && !shapes_worth_trying(&editor->shapes, gate, walk.patience));
}

Node editor_next_root(Editor *editor) {
  Aig *aig = editor->aig;
  aig_draft_clear(aig);
  while (editor->next_root < editor->end_root) {
    Node gate = editor->next_root++;
    if (editor->order.count)
      gate = editor->order.at[gate - aig->first_gate];
    if (aig_is_dead(aig, gate))
      continue;
    aig_refresh_level(aig, gate);
    if (editor->walk.patience)
      shapes_describe(&editor->shapes, gate);
    if (is_skipped(editor, gate))
      continue;
    if (editor->stats->roots++ % ROOTS_PER_POLL == 0 && control_stopped(editor->control))
      break;
    aig->todo[gate] &= (uint8_t)~editor->walk.todo;
    return gate;
  }
  return 0;
}

static void mark_neighbourhood(Aig *aig, uint32_t levels) {
  Vec *nodes = &aig->touched;
  for (uint32_t level = 0, i = 0; level <= levels; level++)
    for (uint32_t end = nodes->count; i < end; i++) {
      Node node = nodes->at[i];
      aig->todo[node] = TODO_ALL;
      if (level < levels && aig->refs[node] <= REVISIT_FANOUTS)
        FOR_EACH_FANOUT (aig, node, edge) {
          vec_push(nodes, edge_gate(edge));
        }
    }
}

int32_t editor_commit(Editor *editor, Node root, Lit candidate, const ProofHints *hints) {
  Aig *aig = editor->aig;
  uint32_t before = aig->gates;
  Node first_new = aig->count;
  Lit lit = aig_draft_realise(aig, candidate, root);
  if (lit == LIT_NONE)
    return 0;
  bool changes_values = false;
  if (editor->simulated) {
    signatures_extend(editor->signatures, first_new);
    changes_values = !signatures_equal(editor->signatures, lit_of(root), lit);
  }
  proof_replace(aig, root, lit, hints);
  if (editor->walk.patience) {
    for (Node gate = first_new; gate < aig->count; gate++)
      shapes_describe(&editor->shapes, gate);
    if (aig->gates < before || editor->walk.only_late)
      shapes_reward(&editor->shapes);
  }
  if (changes_values)
    signatures_follow_replacement(editor->signatures);
  mark_neighbourhood(aig, editor->walk.is_final ? 0
                          : aig->gates < before ? REVISIT_LEVELS
                                                : REVISIT_LEVELS_AT_NO_GAIN);
  editor->stats->replacements++;
  return (int32_t)(before - aig->gates);
}

void editor_drop_outputs(Editor *editor, uint32_t count) {
  Aig *aig = editor->aig;
  aig->outputs.count = aig->deadlines.count = count;
  aig_draft_clear(aig);
  aig_save(aig, &editor->spare);
  aig_restore(aig, &editor->spare);
}
