// Reads what a Liberty library says around its timing tables: wire loads, thresholds, the limits of
// pins, and leakage.
#pragma once

#include "io/liberty/timing.h"

// The first file that has a default wire load gives it, and the thresholds, to the whole library.
void ratings_read_library(const TimingReader *reader, CellTables *tables);
// The library's defaults for its pins.
PinRatings ratings_read_defaults(const TimingReader *reader);
PinRatings ratings_read_pin(const TimingReader *reader, const Statement *pin, PinRatings defaults);
// In the unit of the cell's own file.
double ratings_read_leakage(const Source *source, const Statement *cell);
