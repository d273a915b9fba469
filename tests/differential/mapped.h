// Mapped results as the tester sees them: read back gate by gate, and priced by its own library.
#pragma once

#include "api/simresub.h"
#include "support/generate.h"

enum { MOST_CELLS = 16, MOST_CELL_INPUTS = 6 };

typedef struct {
  uint32_t inputs, area, delays[MOST_CELL_INPUTS];
  uint64_t table;
} TestCell;

// Cell i is named "c<i>".
typedef struct {
  TestCell cells[MOST_CELLS];
  uint32_t count;
  const char *genlib;
} TestLibrary;

// Random cells, some of them free, that can express all logic: at times only with their inputs
// tied.
TestLibrary library_make(Scope *scope, uint64_t seed);

typedef struct {
  Model model;
  double area, delay;
  uint32_t widest; // the most inputs of a gate
} Mapped;

// `library` is NULL for tables.
Mapped mapped_of_netlist(Scope *scope, const simresub_netlist *netlist, const TestLibrary *library);
