#include "map/cover/stages.h"

// Fills in each node's stage, and returns per stage how many nodes the earlier ones have.
static Vec find_stages(Scope *scope, const Choices *choices, uint32_t block_size,
                       uint32_t *stages) {
  Vec starts = vec_new(scope);
  vec_push(&starts, 0);
  for (Node node = choices->inputs + 1; node < choices->count; node++) {
    for (uint32_t gate = choices->starts.at[node]; gate < choices->starts.at[node + 1]; gate++)
      for (int side = 0; side < 2; side++) {
        Node fanin = lit_node(choices->gates[gate].fanins[side]);
        bool crosses = fanin > choices->inputs && fanin < node - node % block_size;
        stages[node] = max_u32(stages[node], stages[fanin] + crosses);
      }
    vec_extend(&starts, (size_t)stages[node] + 2, 0);
    starts.at[stages[node] + 1]++;
  }
  for (uint32_t stage = 1; stage < starts.count; stage++)
    starts.at[stage] += starts.at[stage - 1];
  return starts;
}

Stages stages_new(Scope *scope, const Choices *choices, uint32_t block_size) {
  uint32_t count = choices->count - 1 - choices->inputs;
  Stages order = {NEW_ARRAY(scope, Node, count), vec_new(scope), vec_new(scope)};
  Scope *work = scope_child(scope);
  uint32_t *stages = NEW_ZEROED(work, uint32_t, choices->count);
  Vec next = find_stages(work, choices, block_size, stages);
  for (Node node = choices->inputs + 1; node < choices->count; node++)
    order.nodes[next.at[stages[node]]++] = node;
  for (uint32_t i = 0; i < count; i++) {
    bool opens_stage = !i || stages[order.nodes[i]] != stages[order.nodes[i - 1]];
    if (opens_stage)
      vec_push(&order.stages, order.runs.count);
    if (opens_stage || order.nodes[i] / block_size != order.nodes[i - 1] / block_size)
      vec_push(&order.runs, i);
  }
  vec_push(&order.stages, order.runs.count);
  vec_push(&order.runs, count);
  scope_release(work);
  return order;
}
