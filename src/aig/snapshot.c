#include "aig/snapshot.h"

#include "aig/draft.h"

Snapshot snapshot_new(Scope *scope) {
  Vec empty = vec_new(scope);
  return (Snapshot){0, empty, empty, empty, empty, .names = empty};
}

static bool is_waiting(const Aig *aig, Node node) {
  return (int)aig_is_editable(aig, node) & !node_set_has(&aig->visited, node);
}

const Vec *aig_order(Aig *aig) {
  node_set_reset(&aig->visited, aig->capacity);
  vec_reserve(&aig->visited.nodes, aig->gates);
  vec_clear(&aig->stack);
  for (Node start = aig->first_gate; start < aig->count; start++) {
    if (aig_is_dead(aig, start) || !is_waiting(aig, start))
      continue;
    for (Node gate = start;;) {
      Node low = aig_fanin_node(aig, gate, 0), high = aig_fanin_node(aig, gate, 1);
      // All gates before `start` have their places.
      if (high >= start && (is_waiting(aig, low) || is_waiting(aig, high))) {
        vec_push(&aig->stack, gate);
        gate = is_waiting(aig, low) ? low : high;
        continue;
      }
      node_set_add(&aig->visited, gate);
      if (!aig->stack.count)
        break;
      gate = vec_pop(&aig->stack);
    }
  }
  return &aig->visited.nodes;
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
  if (!aig->ledger)
    return;
  snapshot->mark = aig->ledger->end;
  vec_fill(&snapshot->names, order->count, 0);
  for (uint32_t i = 0; i < order->count; i++)
    snapshot->names.at[i] = aig->ledger->names.at[order->at[i]];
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
  if (!aig->ledger)
    return;
  aig->ledger->end = snapshot->mark;
  aig->ledger->names.count = aig->first_gate;
  vec_append(&aig->ledger->names, snapshot->names.at, snapshot->names.count);
}

void aig_compact(Aig *aig, Snapshot *spare) {
  aig_draft_clear(aig);
  if (aig->gates == aig->count - aig->first_gate)
    return; // Every replacement leaves a dead node.
  aig_save(aig, spare);
  aig_restore(aig, spare);
}
