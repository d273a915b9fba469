#include "timing/levels.h"

static uint32_t deadline_of(DepthLimits limits, uint32_t level) {
  if (!limits.held)
    return limits.most;
  return level <= limits.held ? limits.held : min_u32(level, limits.most);
}

uint32_t *circuit_budgets(Scope *scope, const Circuit *circuit, DepthLimits limits,
                          const Vec *bounds, bool *late) {
  uint32_t *levels = circuit_levels(scope, circuit), region = bounds->count - 1;
  if (limits.most == NO_DEADLINE)
    return levels;
  bool is_alone = region == 1;
  uint32_t *heights = NEW_ZEROED(scope, uint32_t, circuit->count);
  uint32_t limit = max_u32(limits.most, limits.held);
  const Vec *outputs = &circuit->outputs;
  Vec deadlines = vec_new(scope);
  for (uint32_t i = 0; i < outputs->count; i++) {
    Node node = lit_node(outputs->at[i]);
    vec_push(&deadlines, deadline_of(limits, levels[node]));
    heights[node] = limit - vec_top(&deadlines);
  }
  for (Node gate = circuit->count; gate-- > circuit->inputs.count + 1;) {
    for (int side = 0; side < 2; side++) {
      uint32_t *height = &heights[lit_node(circuit_fanin(circuit, gate, side))];
      *height = max_u32(*height, heights[gate] + 1);
    }
    while (gate < bounds->at[region])
      region--;
    late[region] |= levels[gate] + heights[gate] > limit;
    levels[gate] = (uint32_t)((uint64_t)limit * levels[gate] / (levels[gate] + heights[gate]));
  }
  // An output that also feeds gates keeps their slack, unless other regions may count on its time.
  for (uint32_t i = 0; is_alone && i < outputs->count; i++)
    if (circuit_is_gate(circuit, lit_node(outputs->at[i])))
      levels[lit_node(outputs->at[i])] = deadlines.at[i];
  scope_free(deadlines.at);
  scope_free(heights);
  return levels;
}
