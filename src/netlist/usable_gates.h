// What the mapper may build logic from.
#pragma once

#include "netlist/library.h"

// Fills the library's `gates`. First come the cells of one output that are not dont_use, as they
// are, constants and buffers included. If those hold no inverter, no two-input AND up to negations,
// or no two-input XOR or XNOR, then each function of that kind that a usable cell gives with tied
// inputs follows, in its smallest form. Its cell may have further outputs.
void library_list_gates(CellLibrary *library);

// Fails with STATUS_BAD_INPUT and the reason, unless `gates` holds an inverter and a two-input AND
// up to negations. No other library can express all logic.
void library_check_complete(Scope *scope, const CellLibrary *library);
