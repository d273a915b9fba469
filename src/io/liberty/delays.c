#include "io/liberty/delays.h"

#include <stdlib.h>

enum {
  BASIC_INPUTS = 3,   // the smallest cell of each function this small shows what is typical
  TYPICAL_FANOUT = 3, // in the capacitance of a typical input
  SLEW_ROUNDS = 4,    // a slew depends on the one before it, but forgets it quickly
  LEAST_FANOUT_RANGE = 4,
  MOST_FANOUT_RANGE = 64,
  SLEW_TOLERANCE = 2, // sizing lets a cell drive a load until its slew is this many typical ones
  FIT_POINTS = 4,
};
#define LARGEST_DELAY 1e15

// The tables of one input and one output.
typedef struct {
  const CellTable *first, *end;
} Arc;

typedef struct {
  double capacitance, slew;
} Typical;

void delays_add(Delays *delays, CellTable table) {
  delays->tables = scope_reserve(delays->scope, delays->tables, &delays->capacity,
                                 delays->count + 1, sizeof table);
  table.number = (uint32_t)delays->count;
  delays->tables[delays->count++] = table;
}

static double blend(double from, double to, double share) {
  return from + (to - from) * share;
}

// Also turns what is not a number into 0, which absurd tables can give.
static double bounded(double delay) {
  return delay > LARGEST_DELAY ? LARGEST_DELAY : delay > 0 ? delay : 0;
}

// The mean of rise and fall, each under its worst condition; along a path they mostly alternate.
static double measure(Arc arc, TableKind rise, double slew, double load) {
  double worst[2] = {-1, -1};
  for (const CellTable *table = arc.first; table < arc.end; table++) {
    if (table->kind != rise && table->kind != rise + 1)
      continue;
    double value = bounded(cell_table_at(table, slew, load)), *known = &worst[table->kind - rise];
    *known = value > *known ? value : *known;
  }
  if (worst[0] < 0 || worst[1] < 0)
    return bounded(worst[worst[0] < 0]);
  return (worst[0] + worst[1]) / 2;
}

static int compare_arcs(const CellTable *a, const CellTable *b) {
  if (a->cell != b->cell)
    return a->cell < b->cell ? -1 : 1;
  if (a->to != b->to)
    return a->to < b->to ? -1 : 1;
  return (a->from > b->from) - (a->from < b->from);
}

// No two tables compare equal, so that every qsort gives the same order.
static int compare_tables(const void *left, const void *right) {
  const CellTable *a = left, *b = right;
  int order = compare_arcs(a, b);
  return order ? order : (a->number > b->number) - (a->number < b->number);
}

static CellFunction *function_of(const CellLibrary *library, Arc arc) {
  const Cell *cell = &library->cells[arc.first->cell];
  return &library->functions[cell->first_function + arc.first->to - cell->input_count];
}

static Arc arc_at(const Delays *delays, const CellTable *first) {
  Arc arc = {first, first};
  while (arc.end < delays->tables + delays->count && compare_arcs(first, arc.end) == 0)
    arc.end++;
  return arc;
}

static int compare_numbers(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

static double median(double *numbers, size_t count) {
  qsort(numbers, count, sizeof *numbers, compare_numbers);
  return numbers[count / 2];
}

// Cells come in many strengths, but a netlist is mostly made of the weakest.
static size_t find_basic_arcs(const Arc *arcs, size_t count, const CellLibrary *library,
                              Arc *basic) {
  const Cell *smallest[1 << (1 << BASIC_INPUTS)] = {0};
  for (size_t i = 0; i < count; i++) {
    const CellFunction *function = function_of(library, arcs[i]);
    const Cell *cell = &library->cells[function->cell],
               **rival = &smallest[(uint8_t)function->table];
    if (cell->input_count <= BASIC_INPUTS && (!*rival || cell->area < (*rival)->area))
      *rival = cell;
  }
  size_t found = 0;
  for (size_t i = 0; i < count; i++) {
    const CellFunction *function = function_of(library, arcs[i]);
    if (smallest[(uint8_t)function->table] == &library->cells[function->cell])
      basic[found++] = arcs[i];
  }
  return found;
}

static Typical find_typical(Scope *scope, const Arc *arcs, size_t count,
                            const CellLibrary *library) {
  Arc *basic = NEW_ARRAY(scope, Arc, count);
  size_t basic_count = find_basic_arcs(arcs, count, library, basic);
  if (basic_count) {
    arcs = basic;
    count = basic_count;
  }
  double *numbers = NEW_ARRAY(scope, double, count);
  for (size_t i = 0; i < count; i++)
    numbers[i] = library->cells[arcs[i].first->cell].pins[arcs[i].first->from].capacitance;
  Typical typical = {.capacitance = median(numbers, count)};
  for (int round = 0; round < SLEW_ROUNDS; round++) {
    for (size_t i = 0; i < count; i++)
      numbers[i] = measure(arcs[i], RISE_SLEW, typical.slew, TYPICAL_FANOUT * typical.capacitance);
    typical.slew = median(numbers, count);
  }
  return typical;
}

// Least squares, from one typical input up to the most that the cell would be left to drive.
static CellArc fit(Arc arc, Typical typical) {
  double most = LEAST_FANOUT_RANGE;
  while (most < MOST_FANOUT_RANGE &&
         measure(arc, RISE_SLEW, typical.slew, 2 * most * typical.capacitance) <
             SLEW_TOLERANCE * typical.slew)
    most *= 2;
  double middle = blend(1, most, 0.5) * typical.capacitance, mean = 0, moment = 0, spread = 0;
  for (int i = 0; i < FIT_POINTS; i++) {
    double load = blend(1, most, (double)i / (FIT_POINTS - 1)) * typical.capacitance;
    double delay = measure(arc, RISE_DELAY, typical.slew, load);
    mean += delay / FIT_POINTS;
    moment += (load - middle) * delay;
    spread += (load - middle) * (load - middle);
  }
  double slope = spread > 0 ? bounded(moment / spread) : 0;
  return (CellArc){(float)bounded(mean - slope * middle), (float)slope};
}

static CellArc slower(CellArc a, CellArc b, Typical typical) {
  double load = TYPICAL_FANOUT * typical.capacitance;
  return a.intrinsic + a.slope * load < b.intrinsic + b.slope * load ? b : a;
}

// An arc without tables is as slow as its function's slowest, or else as the library's slowest.
static void fill_gaps(CellArc *arcs, uint32_t count, CellArc slowest, Typical typical) {
  CellArc own = {.intrinsic = -1};
  for (uint32_t i = 0; i < count; i++)
    own = slower(own, arcs[i], typical);
  for (uint32_t i = 0; i < count; i++)
    if (arcs[i].intrinsic < 0)
      arcs[i] = own.intrinsic < 0 ? slowest : own;
}

static size_t find_logic_arcs(const Delays *delays, const CellLibrary *library, Arc *arcs) {
  size_t count = 0;
  for (size_t next = 0; next < delays->count;) {
    arcs[count] = arc_at(delays, &delays->tables[next]);
    next = (size_t)(arcs[count].end - delays->tables);
    count += library->cells[arcs[count].first->cell].is_logic;
  }
  return count;
}

void delays_finish(Delays *delays, CellLibrary *library) {
  const Vec *functions = &delays->functions;
  for (uint32_t f = 0; f < functions->count; f++)
    for (uint32_t i = 0; i < library_cell_of(library, functions->at[f])->input_count; i++)
      library->functions[functions->at[f]].arcs[i].intrinsic = -1;
  if (delays->count)
    qsort(delays->tables, delays->count, sizeof *delays->tables, compare_tables);
  Scope *work = scope_child(delays->scope);
  Arc *arcs = NEW_ARRAY(work, Arc, delays->count);
  size_t count = find_logic_arcs(delays, library, arcs);
  CellArc slowest = {.intrinsic = count ? 0 : 1};
  Typical typical = count ? find_typical(work, arcs, count, library) : (Typical){0};
  for (size_t i = 0; i < count; i++) {
    CellArc line = fit(arcs[i], typical);
    function_of(library, arcs[i])->arcs[arcs[i].first->from] = line;
    slowest = slower(slowest, line, typical);
  }
  for (uint32_t f = 0; f < functions->count; f++)
    fill_gaps(library->functions[functions->at[f]].arcs,
              library_cell_of(library, functions->at[f])->input_count, slowest, typical);
  scope_release(work);
  scope_move(delays->scope, library->scope);
  library->timing.tables = delays->tables;
  library->timing.count = delays->count;
}
