// genlib, the cell library format of SIS and ABC.
#pragma once

#include "io/nets/faulty_cells.h"

// Adds the cells of `faulty->source` to `faulty->library`. Returns how many it left out because the
// library has their names already.
uint32_t genlib_read(FaultyCells *faulty);
