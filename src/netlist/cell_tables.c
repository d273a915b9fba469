#include "netlist/cell_tables.h"

// Moves `*offset` to the segment for `x`, and returns how far along it `x` lies.
static double locate(TableAxis axis, double x, size_t *offset) {
  if (axis.count == 1)
    return 0;
  uint32_t i = 0;
  while (i + 2 < axis.count && x > axis.points[i + 1])
    i++;
  *offset += (size_t)i * axis.stride;
  return (x - axis.points[i]) / (axis.points[i + 1] - axis.points[i]);
}

static double blend(double from, double to, double share) {
  return from + (to - from) * share;
}

double cell_table_at(const CellTable *table, double slew, double load) {
  size_t offset = 0;
  double slew_share = locate(table->slews, slew, &offset);
  double load_share = locate(table->loads, load, &offset);
  size_t next_load = table->loads.count > 1 ? table->loads.stride : 0;
  const double *low = table->values + offset;
  const double *high = low + (table->slews.count > 1 ? table->slews.stride : 0);
  return blend(blend(low[0], low[next_load], load_share),
               blend(high[0], high[next_load], load_share), slew_share);
}
