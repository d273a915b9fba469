// Mapped results as the tester sees them: read back gate by gate, and priced by its own library.
#pragma once

#include "api/simresub.h"
#include "differential/times.h"

enum { MOST_PLAIN_CELLS = 16, MOST_CELLS = 48, MOST_CELL_INPUTS = 6 };

typedef struct {
  uint32_t inputs, area, delays[MOST_CELL_INPUTS];
  uint64_t table, second_table;   // the latter is 0 unless it has two outputs
  uint32_t load, slope, max_load; // of each input; delay per load; 0 for no limit
} TestCell;

// Cell i is named "c<i>".
typedef struct {
  TestCell cells[MOST_CELLS];
  uint32_t count;
  const char *text;
  // For a library with loads.
  bool has_loads, has_driver; // The driving cell is the first.
  uint32_t output_load, max_fanout;
} TestLibrary;

const TestCell *library_cell(const TestLibrary *library, const simresub_gate *gate);

// Random cells, some of them free, that can express all logic: at times only with their inputs
// tied.
TestLibrary library_make(Scope *scope, uint64_t seed);

typedef struct {
  Model model;
  double area, delay;
  uint32_t violations; // nets beyond a limit
  uint32_t lateness;   // summed over the outputs
  uint32_t widest;     // the most inputs of a gate
  bool has_adder;
} Mapped;

// `library` is NULL for tables.
Mapped mapped_of_netlist(Scope *scope, const simresub_netlist *netlist, const TestLibrary *library,
                         TimeSeeds seeds);
