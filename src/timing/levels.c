#include "timing/levels.h"

#include "timing/boxes.h"

// Times beyond this many levels are all the same, which keeps their sums below NO_DEADLINE.
enum { MOST_PORT_LEVELS = NO_DEADLINE / 8 };

static uint32_t levels_of(Time time, Time unit) {
  return (uint32_t)min_i64(max_i64(time, 0) / unit, MOST_PORT_LEVELS);
}

static PortLevels port_levels_new(Scope *scope, const PortTiming *ports) {
  PortLevels levels = {NEW_ARRAY(scope, uint32_t, ports->inputs),
                       NEW_ZEROED(scope, uint32_t, ports->outputs),
                       NEW_ARRAY(scope, uint32_t, ports->outputs)};
  for (uint32_t i = 0; i < ports->outputs; i++)
    levels.required[i] = NO_DEADLINE;
  return levels;
}

PortLevels port_levels_as_given(Scope *scope, const PortTiming *ports) {
  if (!ports || ports->box_count)
    return (PortLevels){0};
  PortLevels levels = port_levels_new(scope, ports);
  for (uint32_t i = 0; i < ports->inputs; i++)
    levels.arrivals[i] = levels_of(ports->arrivals[i] + COST_UNIT - 1, COST_UNIT);
  for (uint32_t i = 0; i < ports->outputs; i++)
    if (ports->required[i] != NOT_REQUIRED)
      levels.required[i] = levels_of(ports->required[i], COST_UNIT);
  return levels;
}

// `ends` has, per node, the time that remains after it, negated.
static void find_tails(const Circuit *circuit, const PortTiming *ports, const Vec *order, Time unit,
                       Time *ends, uint32_t *tails) {
  for (uint32_t i = order->count; i-- > 0;) {
    for (int side = 0; side < 2 && order->at[i] < FIRST_BOX_STEP; side++) {
      Time *end = &ends[lit_node(circuit_fanin(circuit, order->at[i], side))];
      *end = min_i64(*end, ends[order->at[i]] - unit);
    }
    if (order->at[i] < FIRST_BOX_STEP)
      continue;
    uint32_t box = order->at[i] - FIRST_BOX_STEP;
    box_pass_back((Network){circuit, NULL}, ports, box, ends);
    for (uint32_t pin = 0; pin < port_timing_model(ports, box)->inputs; pin++)
      tails[ports->boxes[box].first_sink + pin] =
          levels_of(unit / 2 - box_pin_required(ports, box, pin, ends), unit);
  }
}

PortLevels port_levels_for_mapping(Scope *scope, const Circuit *circuit, const PortTiming *ports,
                                   Time unit) {
  if (!ports)
    return (PortLevels){0};
  PortLevels levels = port_levels_new(scope, ports);
  Scope *work = scope_child(scope);
  Vec order = timing_order(work, (Network){circuit, NULL}, ports);
  Time *times = NEW_ZEROED(work, Time, circuit->count), latest = 0;
  for (uint32_t i = 0; i < ports->inputs; i++)
    times[1 + i] = ports->arrivals[i];
  for (const uint32_t *step = order.at; step < order.at + order.count; step++)
    if (*step >= FIRST_BOX_STEP)
      box_pass_forward((Network){circuit, NULL}, ports, *step - FIRST_BOX_STEP, times);
    else
      times[*step] = unit + max_i64(times[lit_node(circuit_fanin(circuit, *step, 0))],
                                    times[lit_node(circuit_fanin(circuit, *step, 1))]);
  for (uint32_t i = 0; i < ports->inputs; i++)
    levels.arrivals[i] = levels_of(times[1 + i] + unit / 2, unit);
  for (uint32_t i = 0; i < ports->outputs; i++)
    latest = max_i64(latest, times[lit_node(circuit->outputs.at[i])]);
  for (uint32_t i = 0; i < ports->outputs; i++)
    levels.tails[i] = levels_of(latest - min_i64(ports->required[i], latest), unit);
  find_tails(circuit, ports, &order, unit, NEW_ZEROED(work, Time, circuit->count), levels.tails);
  scope_release(work);
  return levels;
}

static uint32_t *timed_levels(Scope *scope, const Circuit *circuit, PortLevels ports) {
  if (!ports.arrivals)
    return circuit_levels(scope, circuit);
  uint32_t *levels = NEW_ZEROED(scope, uint32_t, circuit->count);
  for (Node node = 1; node < circuit->count; node++)
    levels[node] = circuit_is_gate(circuit, node)
                       ? 1 + max_u32(levels[lit_node(circuit_fanin(circuit, node, 0))],
                                     levels[lit_node(circuit_fanin(circuit, node, 1))])
                       : ports.arrivals[circuit_input_index(circuit, node)];
  return levels;
}

uint32_t circuit_timed_depth(Scope *scope, const Circuit *circuit, PortLevels ports) {
  if (!ports.arrivals)
    return circuit_depth(scope, circuit);
  uint32_t *levels = timed_levels(scope, circuit, ports), depth = 0;
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    depth = max_u32(depth, levels[lit_node(circuit->outputs.at[i])] + ports.tails[i]);
  scope_free(levels);
  return depth;
}

bool circuit_misses_required(Scope *scope, const Circuit *circuit, PortLevels ports) {
  if (!ports.required)
    return false;
  uint32_t *levels = timed_levels(scope, circuit, ports);
  bool misses = false;
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    misses |= levels[lit_node(circuit->outputs.at[i])] > ports.required[i];
  scope_free(levels);
  return misses;
}

static uint32_t deadline_of(DepthLimits limits, uint32_t output, uint32_t level) {
  uint32_t tail = limits.ports.tails ? limits.ports.tails[output] : 0, end = level + tail;
  uint32_t limit = !limits.held         ? limits.most
                   : end <= limits.held ? limits.held
                                        : min_u32(end, limits.most);
  limit -= min_u32(limit, tail);
  return limits.ports.required ? min_u32(limit, max_u32(limits.ports.required[output], level))
                               : limit;
}

uint32_t *circuit_deadlines(Scope *scope, const Circuit *circuit, DepthLimits limits) {
  uint32_t *levels = timed_levels(scope, circuit, limits.ports);
  uint32_t *deadlines = NEW_ARRAY(scope, uint32_t, circuit->outputs.count);
  for (uint32_t i = 0; i < circuit->outputs.count; i++)
    deadlines[i] = deadline_of(limits, i, levels[lit_node(circuit->outputs.at[i])]);
  scope_free(levels);
  return deadlines;
}

// Budgets become the levels of regions' inputs, and queues take memory for each level. So where
// only required times bind, the other paths get twice the depth rather than no end of it.
static uint32_t finite_limit(const Circuit *circuit, DepthLimits limits, const uint32_t *levels) {
  if (limits.most < NO_DEADLINE)
    return max_u32(limits.most, limits.held);
  uint32_t depth = 0;
  for (Node node = 0; node < circuit->count; node++)
    depth = max_u32(depth, levels[node]);
  return min_u32(2 * depth, NO_DEADLINE);
}

// A node's height is the number of levels after it.
static inline void pass_height_down(const Circuit *circuit, Node gate, uint32_t *heights) {
  for (int side = 0; side < 2; side++) {
    uint32_t *height = &heights[lit_node(circuit_fanin(circuit, gate, side))];
    *height = max_u32(*height, heights[gate] + 1);
  }
}

uint32_t circuit_late_gates(Scope *scope, const Circuit *circuit, DepthLimits limits) {
  uint32_t *levels = timed_levels(scope, circuit, limits.ports), count = 0;
  uint32_t *heights = NEW_ZEROED(scope, uint32_t, circuit->count);
  for (uint32_t i = 0; limits.ports.tails && i < circuit->outputs.count; i++) {
    uint32_t *height = &heights[lit_node(circuit->outputs.at[i])];
    *height = max_u32(*height, limits.ports.tails[i]);
  }
  for (Node gate = circuit->count; gate-- > circuit->inputs.count + 1;) {
    pass_height_down(circuit, gate, heights);
    count += levels[gate] + heights[gate] > limits.most;
  }
  scope_free(heights);
  scope_free(levels);
  return count;
}

uint32_t *circuit_budgets(Scope *scope, const Circuit *circuit, DepthLimits limits,
                          const Vec *bounds, bool *late) {
  uint32_t *levels = timed_levels(scope, circuit, limits.ports), region = bounds->count - 1;
  if (!depth_limits_bind(limits))
    return levels;
  bool is_alone = region == 1;
  uint32_t *heights = NEW_ZEROED(scope, uint32_t, circuit->count);
  uint32_t limit = finite_limit(circuit, limits, levels);
  const Vec *outputs = &circuit->outputs;
  Vec deadlines = vec_new(scope);
  for (uint32_t i = 0; i < outputs->count; i++) {
    Node node = lit_node(outputs->at[i]);
    vec_push(&deadlines, min_u32(deadline_of(limits, i, levels[node]), limit));
    heights[node] = max_u32(heights[node], limit - vec_top(&deadlines));
  }
  for (Node gate = circuit->count; gate-- > circuit->inputs.count + 1;) {
    pass_height_down(circuit, gate, heights);
    while (gate < bounds->at[region])
      region--;
    late[region] |= levels[gate] + heights[gate] > limit;
    levels[gate] = (uint32_t)((uint64_t)limit * levels[gate] / (levels[gate] + heights[gate]));
  }
  // An output that also feeds gates keeps their slack, unless other regions may count on its time.
  for (int pass = 0; is_alone && pass < 2; pass++)
    for (uint32_t i = 0; i < outputs->count; i++) {
      uint32_t *level = &levels[lit_node(outputs->at[i])];
      if (circuit_is_gate(circuit, lit_node(outputs->at[i])))
        *level = pass ? min_u32(*level, deadlines.at[i]) : NO_DEADLINE;
    }
  scope_free(deadlines.at);
  scope_free(heights);
  return levels;
}
