#include "opt/snapshot.h"

#include "aig/draft.h"

Snapshot snapshot_new(Scope *scope) {
  Vec empty = vec_new(scope);
  return (Snapshot){0, empty, empty, empty, empty, .names = empty};
}

static Lit renumbered(const Aig *aig, Lit lit) {
  Lit moved = lit_of(aig->first_gate) + node_set_operand(&aig->visited, lit);
  return lit ^ ((lit ^ moved) & -(Lit)aig_is_editable(aig, lit_node(lit)));
}

void aig_save(Aig *aig, Snapshot *snapshot) {
  const Vec *order = aig_order(aig);
  snapshot->first_gate = aig->first_gate;
  vec_fill(&snapshot->fanins, 2 * (size_t)order->count, 0);
  vec_fill(&snapshot->todo, order->count, 0);
  for (size_t i = 0; i < order->count; i++) {
    snapshot->fanins.at[2 * i] = renumbered(aig, aig_fanin(aig, order->at[i], 0));
    snapshot->fanins.at[2 * i + 1] = renumbered(aig, aig_fanin(aig, order->at[i], 1));
    snapshot->todo.at[i] = aig->todo[order->at[i]];
  }
  vec_fill(&snapshot->outputs, aig->outputs.count, 0);
  for (uint32_t i = 0; i < aig->outputs.count; i++)
    snapshot->outputs.at[i] = renumbered(aig, aig_resolve(aig, aig->outputs.at[i]));
  vec_clear(&snapshot->deadlines);
  vec_append(&snapshot->deadlines, aig->deadlines.at, aig->deadlines.count);
  proof_save(aig, order, &snapshot->names, &snapshot->mark);
}

void aig_restore(Aig *aig, const Snapshot *snapshot) {
  aig_clear_gates(aig);
  for (size_t i = 0; i < snapshot_gates(snapshot); i++) {
    Lit lit =
        aig_append(aig, fanins_of(snapshot->fanins.at[2 * i], snapshot->fanins.at[2 * i + 1]));
    aig->todo[lit_node(lit)] = (uint8_t)snapshot->todo.at[i];
  }
  for (uint32_t i = 0; i < snapshot->outputs.count; i++)
    aig_add_output(aig, snapshot->outputs.at[i], snapshot->deadlines.at[i]);
  aig_finish(aig);
  proof_restore(aig, &snapshot->names, snapshot->mark);
}

void aig_compact(Aig *aig, Snapshot *spare) {
  aig_draft_clear(aig);
  if (aig->gates == aig->count - aig->first_gate)
    return; // Every replacement leaves a dead node.
  aig_save(aig, spare);
  aig_restore(aig, spare);
}
