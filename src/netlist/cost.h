// What a mapped network costs. Areas and times are whole millionths of a table and a level, or of
// the library's units, so that no decision depends on how a machine rounds.
#pragma once

#include "netlist/mapping.h"

typedef int64_t Area;
typedef int64_t Time;

enum { COST_UNIT = 1000000 };

typedef struct {
  Area area;
  Time delay;
} Cost;

// Later tools buffer and size, so every cell is timed as if it drove the same, typical load.
double library_typical_load(const CellLibrary *library);
Time cell_arc_delay(CellArc arc, double load);
Area cell_area(const Cell *cell);

// A table that is a constant or passes its input on is free. `scope` lends memory.
Cost mapping_cost(Scope *scope, const Mapping *mapping);
