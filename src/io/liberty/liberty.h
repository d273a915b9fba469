// Liberty, the format in which foundries describe their cells.
#pragma once

#include "io/liberty/timing.h"
#include "io/stream/warnings.h"

// What the files of one library share.
typedef struct {
  Delays delays; // to be fitted after the last file
  Units units;   // those of the first file; zero before it
} LibertyFiles;

// Adds the file's cells. Returns how many it left out because the library has their names already.
uint32_t liberty_read(const Source *source, CellLibrary *library, LibertyFiles *files,
                      Warnings *warnings);
