#include "timing/model.h"

Time *mapping_arrivals(Scope *scope, const DelayModel *model, const Mapping *mapping,
                       const Timing *timing) {
  Time *arrivals = NEW_ZEROED(scope, Time, mapping->count);
  for (uint32_t i = 0; i < mapping->inputs; i++)
    arrivals[1 + i] = timing_arrival(timing, i);
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    const Time *delays = gate_price(model, mapping, gate)->delays;
    for (uint32_t i = 0; i < mapping_fanin_count(mapping, gate); i++)
      arrivals[gate] =
          max_i64(arrivals[gate], arrivals[lit_node(mapping_fanins(mapping, gate)[i])] + delays[i]);
  }
  return arrivals;
}

Cost mapping_price(Scope *scope, const DelayModel *model, const Mapping *mapping,
                   const Timing *timing) {
  Cost cost = {0, 0};
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    cost.area += gate_price(model, mapping, gate)->area;
  Time *arrivals = mapping_arrivals(scope, model, mapping, timing);
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    cost.delay = max_i64(cost.delay,
                         arrivals[lit_node(mapping->outputs.at[i])] - timing_deadline(timing, i));
  scope_free(arrivals);
  return cost;
}

Time *mapping_budgets(Scope *scope, const DelayModel *model, const Mapping *mapping, Time limit) {
  Time *times = mapping_arrivals(scope, model, mapping, &(Timing){0});
  Time *heights = NEW_ZEROED(scope, Time, mapping->count);
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    limit = max_i64(limit, times[gate]);
  for (Node gate = mapping->count; gate-- > mapping->inputs + 1;) {
    const Time *delays = gate_price(model, mapping, gate)->delays;
    for (uint32_t i = 0; i < mapping_fanin_count(mapping, gate); i++) {
      Time *height = &heights[lit_node(mapping_fanins(mapping, gate)[i])];
      *height = max_i64(*height, heights[gate] + delays[i]);
    }
    if (times[gate])
      times[gate] = (Time)((__int128)limit * times[gate] / (times[gate] + heights[gate])) /
                    model->grain * model->grain;
  }
  scope_free(heights);
  return times;
}
