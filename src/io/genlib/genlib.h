// genlib, the cell library format of SIS and ABC.
#pragma once

#include "io/stream/source.h"
#include "netlist/library.h"

// Adds the file's cells. Returns how many it left out because the library has their names already.
uint32_t genlib_read(const Source *source, CellLibrary *library);
