#include "timing/loaded/cells.h"

#include "timing/loaded/waveform.h"

#include <math.h>

// Tables with different axes share the points of all, up to this many.
enum { MOST_POINTS = 24 };
static const float WIDEST_LOAD_STEP = 3; // from one load to the next
// Keeps absurd tables within a float's range.
static const float LARGEST_VALUE = 1e9F, LEAST_STEP = 1e-12F;

typedef struct {
  Scope *scope;
  const CellLibrary *library;
  RampResponses responses[EDGES];
  const TimedPin *pins; // of the cell at hand
  float wire_load;      // of a single sink
} Builder;

// The tables of one pin, or of one of its inputs.
typedef struct {
  const CellTable *first, *end;
} Tables;

static float bounded(double value) {
  return (float)fmin(fmax(value, -LARGEST_VALUE), LARGEST_VALUE);
}

static void add_point(float *points, uint32_t *count, float point) {
  uint32_t at = 0;
  while (at < *count && point - points[at] >= LEAST_STEP)
    at++;
  if (*count == MOST_POINTS || (at < *count && points[at] - point < LEAST_STEP))
    return;
  for (uint32_t i = (*count)++; i > at; i--)
    points[i] = points[i - 1];
  points[at] = point;
}

static Axis common_axis(const Builder *builder, Tables tables, bool of_loads) {
  float points[MOST_POINTS];
  uint32_t count = 0;
  for (const CellTable *table = tables.first; table < tables.end; table++) {
    TableAxis axis = of_loads ? table->loads : table->slews;
    for (uint32_t i = 0; axis.count > 1 && i < axis.count; i++)
      add_point(points, &count, bounded(axis.points[i]));
  }
  for (int point = 0; count < 2; point++)
    add_point(points, &count, (float)point);
  // A stretched slew is no straight line between loads that lie far apart.
  for (uint32_t i = 1; of_loads && builder->library->timing.wire.resistance > 0 && i < count; i++)
    if (points[i - 1] > 0 && points[i] > 2 * WIDEST_LOAD_STEP * points[i - 1])
      add_point(points, &count, WIDEST_LOAD_STEP * points[i - 1]);
  float *kept = NEW_ARRAY(builder->scope, float, 2 * (size_t)count);
  for (uint32_t i = 0; i < count; i++) {
    kept[i] = points[i];
    kept[count + i] = i + 1 < count ? 1 / (points[i + 1] - points[i]) : 0;
  }
  return (Axis){kept, kept + count, count};
}

static ArcSense sense_of_logic(const CellLibrary *library, const Cell *cell, uint32_t input,
                               uint32_t output) {
  if (!cell->is_logic || cell->input_count > CELL_TABLE_INPUTS)
    return SENSE_NON_UNATE;
  uint64_t table = library->functions[cell->first_function + output - cell->input_count].table;
  uint64_t high = table & cell_input_table(input);
  uint64_t low = (table & ~cell_input_table(input)) << (1U << input);
  return !(low & ~high) ? SENSE_POSITIVE : !(high & ~low) ? SENSE_NEGATIVE : SENSE_NON_UNATE;
}

static bool sense_joins(ArcSense sense, Transition from, Transition to) {
  switch (sense) {
  case SENSE_POSITIVE:
    return from == to;
  case SENSE_NEGATIVE:
    return from != to;
  case SENSE_RISING:
  case SENSE_CLOCKED:
    return from == RISE;
  case SENSE_FALLING:
    return from == FALL;
  default:
    return true;
  }
}

static void keep_slowest(const TimedPin *pin, const CellTable *table, float *values) {
  // The clock is ideal, so its slew is 0.
  bool is_setup = table->kind >= RISE_SETUP;
  for (uint32_t i = 0; i < pin->slews.count; i++)
    for (uint32_t j = 0; j < pin->loads.count; j++, values += 2)
      *values = max_float(*values, bounded(cell_table_at(table, pin->slews.points[i],
                                                         is_setup ? 0 : pin->loads.points[j])));
}

static void stretch_slews(const RampResponses *responses, const TimedPin *pin, float *values) {
  const float *loads = pin->loads.points;
  for (uint32_t i = 0; i < pin->slews.count; i++, values += 2 * (size_t)pin->loads.count)
    for (size_t j = 0; j < pin->loads.count; j++) {
      size_t low = j ? j - 1 : 0, high = j + 1 < pin->loads.count ? j + 1 : j;
      double resistance = fabsf(values[2 * high] - values[2 * low]) / (loads[high] - loads[low]);
      values[2 * j + 1] = bounded(ramp_slew(responses, values[2 * j + 1], resistance * loads[j]));
    }
}

// NULL unless some table gives a delay between these edges.
static float *merge_tables(const Builder *builder, const TimedPin *pin, Tables tables,
                           ArcSense unstated, TimingArc *arc) {
  size_t size = 2 * (size_t)pin->slews.count * pin->loads.count;
  float *values = NULL;
  for (int is_slew = 0; is_slew < 2 && (values || !is_slew); is_slew++)
    for (const CellTable *table = tables.first; table < tables.end; table++) {
      if (table->kind % EDGES != arc->to || (table->kind / EDGES == 1) != is_slew ||
          !sense_joins(table->sense ? table->sense : unstated, arc->from, arc->to))
        continue;
      if (!values) {
        values = NEW_ZEROED(builder->scope, float, size);
        for (size_t i = 0; i < size; i += 2)
          values[i] = -LARGEST_VALUE;
      }
      keep_slowest(pin, table, values + is_slew);
      arc->is_clocked |= table->sense == SENSE_CLOCKED;
    }
  if (values && builder->library->timing.wire.resistance > 0)
    stretch_slews(&builder->responses[arc->to], pin, values);
  return values;
}

// Logic without tables, as in genlib, has its line and no slew.
static float *tabulate_line(const Builder *builder, const TimedPin *pin, CellArc line) {
  size_t points = (size_t)pin->slews.count * pin->loads.count;
  float *values = NEW_ZEROED(builder->scope, float, 2 * points);
  for (size_t i = 0; i < points; i++)
    values[2 * i] = bounded(line.intrinsic + line.slope * pin->loads.points[i % pin->loads.count]);
  return values;
}

static void add_arcs(const Builder *builder, const Cell *cell, uint32_t to, Tables all,
                     TimedPin *pin) {
  const CellLibrary *library = builder->library;
  bool is_setup = to < cell->input_count, is_logic = cell->is_logic && !is_setup;
  if (all.first == all.end && !is_logic)
    return;
  pin->slews = common_axis(builder, all, false);
  pin->loads = common_axis(builder, is_setup ? (Tables){0} : all, true);
  size_t most = EDGES * ((size_t)(all.end - all.first) + (is_logic ? 2 * cell->input_count : 0));
  TimingArc *arcs = NEW_ARRAY(builder->scope, TimingArc, most);
  pin->arcs = arcs;
  Tables tables = {all.first, all.first};
  for (uint32_t input = 0; input < cell->input_count; input++) {
    for (tables.first = tables.end; tables.end < all.end && tables.end->from == input;)
      tables.end++;
    ArcSense sense = is_setup ? SENSE_POSITIVE : sense_of_logic(library, cell, input, to);
    uint32_t before = pin->arc_count;
    for (int by_line = 0; by_line <= is_logic && pin->arc_count == before; by_line++)
      for (int edges = 0; edges < EDGES * EDGES; edges++) {
        TimingArc arc = {
            .input = input, .from = (uint8_t)(edges / EDGES), .to = (uint8_t)(edges % EDGES)};
        arc.capacitance = builder->pins[input].load.capacitances[arc.from] + builder->wire_load;
        if (!by_line)
          arc.values = merge_tables(builder, pin, tables, sense, &arc);
        else if (sense_joins(sense, arc.from, arc.to))
          arc.values = tabulate_line(
              builder, pin,
              library->functions[cell->first_function + to - cell->input_count].arcs[input]);
        if (arc.values)
          arcs[pin->arc_count++] = arc;
      }
  }
}

static float limit_of(float rating) {
  return rating > 0 ? rating : NO_LIMIT;
}

static TimedPin rate_pin(const CellPin *pin) {
  const PinRatings *ratings = &pin->ratings;
  TimedPin timed = {.load = {.fanout_load = ratings->fanout_load,
                             .count = 1,
                             .max_slew = limit_of(ratings->max_transition)},
                    .max_load = limit_of(ratings->max_capacitance),
                    .max_fanout = limit_of(ratings->max_fanout)};
  for (Transition edge = RISE; edge < EDGES; edge++)
    timed.load.capacitances[edge] =
        bounded(ratings->capacitances[edge] > 0 ? ratings->capacitances[edge] : pin->capacitance);
  return timed;
}

static double wire_length(const WireLoad *wire, double fanout) {
  uint32_t i = 0;
  while (i < wire->count && wire->fanouts[i] < fanout)
    i++;
  if (!wire->count)
    return fanout * wire->slope;
  if (!i || i == wire->count) {
    i -= i > 0;
    return fmax(wire->lengths[i] + (fanout - wire->fanouts[i]) * wire->slope, 0);
  }
  double share = (fanout - wire->fanouts[i - 1]) / (wire->fanouts[i] - wire->fanouts[i - 1]);
  return wire->lengths[i - 1] + (wire->lengths[i] - wire->lengths[i - 1]) * share;
}

// Each sink has an even share of the wire to itself.
static void list_wires(TimedCells *cells, const WireLoad *wire) {
  for (uint32_t sinks = 1; sinks < LISTED_FANOUTS; sinks++) {
    cells->wire_loads[sinks] = bounded(wire_length(wire, sinks) * wire->capacitance);
    cells->wire_resistances[sinks] = bounded(wire_length(wire, sinks) * wire->resistance / sinks);
  }
  cells->wire_slope = bounded(wire->slope * wire->capacitance);
}

const TimedCells *timed_cells_new(Scope *scope, const CellLibrary *library) {
  const CellTables *timing = &library->timing;
  Builder builder = {.scope = scope, .library = library};
  for (Transition edge = RISE; edge < EDGES; edge++)
    builder.responses[edge] = ramp_responses(timing->thresholds[edge]);
  TimedCells *cells = NEW(scope, TimedCells);
  cells->library = library;
  cells->pins = NEW_ARRAY(scope, const TimedPin *, library->cell_count);
  list_wires(cells, &timing->wire);
  builder.wire_load = wire_load(cells, 1);
  size_t next = 0;
  for (uint32_t index = 0; index < library->cell_count; index++) {
    const Cell *cell = &library->cells[index];
    TimedPin *pins = NEW_ARRAY(scope, TimedPin, cell->pin_count);
    builder.pins = cells->pins[index] = pins;
    for (uint32_t pin = 0; pin < cell->pin_count; pin++) {
      size_t first = next;
      while (next < timing->count && timing->tables[next].cell == index &&
             timing->tables[next].to == pin)
        next++;
      pins[pin] = rate_pin(&cell->pins[pin]);
      add_arcs(&builder, cell, pin,
               first < next ? (Tables){&timing->tables[first], &timing->tables[next]} : (Tables){0},
               &pins[pin]);
    }
  }
  cells->functions = NEW_ARRAY(scope, TimedFunction, library->function_count);
  for (uint32_t index = 0; index < library->function_count; index++) {
    const CellFunction *function = &library->functions[index];
    const TimedPin *pins = cells->pins[function->cell];
    cells->functions[index] =
        (TimedFunction){pins, &pins[function->pin], library->cells[function->cell].input_count};
  }
  return cells;
}
