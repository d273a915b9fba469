// Liberty, the format in which foundries describe their cells.
#pragma once

#include "io/liberty/timing.h"
#include "io/nets/faulty_cells.h"

// What the files of one library share.
typedef struct {
  Delays delays; // to be fitted after the last file
  Units units;   // those of the first file; zero before it
} LibertyFiles;

// Adds the cells of `faulty->source` to `faulty->library`. Returns how many it left out because the
// library has their names already.
uint32_t liberty_read(FaultyCells *faulty, LibertyFiles *files);
