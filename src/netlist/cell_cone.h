// The part of a library's logic that makes up one cell.
#pragma once

#include "netlist/library.h"

typedef struct {
  const CellLibrary *library;
  Vec *gates;   // per cell: its gates in rising order, found when it is first copied
  Vec visitors; // per node of the library's logic: the last cell whose gates were looked for there
  Lit *images;
} CellCones;

typedef Lit AddGate(void *graph, Lit a, Lit b);

CellCones cell_cones_new(Scope *scope, const CellLibrary *library);
// Adds the gates of a cell that is logic to some graph. `pins` has a literal of that graph per pin:
// the caller gives those of the inputs, and gets those of the outputs.
void cell_cones_copy(CellCones *cones, const Cell *cell, Lit *pins, AddGate *add, void *graph);
