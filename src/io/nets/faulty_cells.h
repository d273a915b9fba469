// A fault in one cell of a library file costs only that cell: it is left out, with a warning.
#pragma once

#include "io/stream/source.h"
#include "io/stream/warnings.h"
#include "netlist/library.h"

typedef struct {
  Source source; // what reads a cell reports its faults through this copy
  CellLibrary *library;
  Warnings *warnings;
  uint32_t count;
  Error first;
} FaultyCells;

// Runs `read`, which may add one cell. If that finds bad input, or the cell has a name that
// netlists cannot hold, the library is as before and the result is false.
bool faulty_cells_try(FaultyCells *faulty, Span name, void (*read)(Scope *, void *),
                      void *argument);
// After the file's last cell. If none was sound, the first fault is the file's.
void faulty_cells_finish(const FaultyCells *faulty, bool has_sound_cells);
