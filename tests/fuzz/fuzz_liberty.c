// The content decides between Liberty and genlib, so the two targets differ only in their seeds.
#include "fuzz/harness.h"
#include "io/libraries.h"
#include "netlist/usable_gates.h"
#include "timing/loaded/cells.h"

#include <math.h>
#include <stdlib.h>

static void require(bool condition) {
  if (!condition)
    abort();
}

static bool is_amount(double value) {
  return isfinite(value) && value >= 0;
}

void fuzz_one(Scope *scope, Span input) {
  Warnings warnings = warnings_new(scope);
  const CellLibrary *library = library_from_memory(scope, "input", input, &warnings);
  for (uint32_t i = 0; i < library->cell_count; i++) {
    const Cell *cell = &library->cells[i];
    require(library_find(library, span_of(cell->name)) == i && is_amount(cell->area));
    for (uint32_t pin = 0; pin < cell->pin_count; pin++)
      require(cell_find_pin(cell, span_of(cell->pins[pin].name)) == pin &&
              is_amount(cell->pins[pin].capacitance));
    for (uint32_t pin = cell->input_count; cell->is_logic && pin < cell->pin_count; pin++) {
      const CellFunction *function =
          &library->functions[cell->first_function + pin - cell->input_count];
      require(function->cell == i && function->pin == pin);
      for (uint32_t k = 0; k < cell->input_count; k++)
        require(is_amount(function->arcs[k].intrinsic) && is_amount(function->arcs[k].slope));
    }
  }
  timed_cells_new(scope, library);
  library_check_complete(scope, library);
}
