#include "netlist/cost.h"

#include <math.h>

// A million units, in millionths. It keeps sums over a million such cells within 62 bits.
static const double MOST_COST = 1e12;
// The load of a net, in input pins of the library's small gates.
static const double TYPICAL_FANOUT = 2;

// A float has six good digits; the others would make 0.1 + 0.2 later than 0.3.
static int64_t to_millionths(double value) {
  double scaled = fmin(fmax(value * COST_UNIT, 0), MOST_COST);
  int64_t step = 1;
  while (scaled >= (double)step * COST_UNIT)
    step *= 10;
  return llround(scaled / (double)step) * step;
}

// Goes by the smallest cell of two inputs, whatever cells a run may use. Tools that read genlib
// files count the block delays alone.
double library_typical_load(const CellLibrary *library) {
  if (!*library->time_unit)
    return 0;
  const Cell *smallest = NULL;
  for (const Cell *cell = library->cells; cell < library->cells + library->cell_count; cell++)
    if (cell->is_logic && cell->input_count == 2 && (!smallest || cell->area < smallest->area))
      smallest = cell;
  return smallest ? TYPICAL_FANOUT * smallest->pins[0].capacitance : 0;
}

Time cell_arc_delay(CellArc arc, double load) {
  return to_millionths(arc.intrinsic) + to_millionths(arc.slope * load);
}

Area cell_area(const Cell *cell) {
  return llround(fmin(fmax(cell->area * COST_UNIT, 0), MOST_COST));
}

static bool is_free(const Mapping *mapping, Node table) {
  uint32_t count = mapping_fanin_count(mapping, table);
  return !count || (count == 1 && mapping_table(mapping, table)[0] == table_variable(0, 0));
}

Cost mapping_cost(Scope *scope, const Mapping *mapping) {
  const CellLibrary *library = mapping->library;
  double load = library ? library_typical_load(library) : 0;
  Time *arrivals = NEW_ZEROED(scope, Time, mapping->count);
  Cost cost = {0, 0};
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++) {
    uint32_t function = mapping_function(mapping, gate);
    Time delay = library || is_free(mapping, gate) ? 0 : COST_UNIT;
    Area area = delay;
    if (library && !mapping_shares_instance(mapping, gate))
      area = cell_area(library_cell_of(library, function));
    if (__builtin_add_overflow(cost.area, area, &cost.area))
      cost.area = INT64_MAX;
    for (uint32_t i = 0; i < mapping_fanin_count(mapping, gate); i++) {
      Time arrival = arrivals[lit_node(mapping_fanins(mapping, gate)[i])] +
                     (library ? cell_arc_delay(library->functions[function].arcs[i], load) : delay);
      arrivals[gate] = arrival > arrivals[gate] ? arrival : arrivals[gate];
    }
  }
  for (uint32_t i = 0; i < mapping->outputs.count; i++)
    if (arrivals[lit_node(mapping->outputs.at[i])] > cost.delay)
      cost.delay = arrivals[lit_node(mapping->outputs.at[i])];
  scope_free(arrivals);
  return cost;
}
