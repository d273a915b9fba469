#include "timing/model.h"

// In parts of the smallest table's area, and in millionths of the library's unit.
enum { TABLE_FANINS_PER_AREA = 64, CELL_FANIN_AREA = 1 };

DelayModel model_of_tables(Scope *scope, const LutLibrary *library, Time wire) {
  DelayModel model = {
      NEW_ZEROED(scope, Price, TABLE_MOST_INPUTS + 1), library || wire ? 1 : COST_UNIT,
      max_i64((library ? library->areas[1] : COST_UNIT) / TABLE_FANINS_PER_AREA, 1), false};
  for (uint32_t size = 1; size <= TABLE_MOST_INPUTS; size++) {
    Price *price = &model.prices[size];
    uint32_t known = library ? min_u32(size, library->largest) : size;
    // A table that is too wide for the library takes two of the next size.
    price->area =
        ((library ? library->areas[known] : COST_UNIT) << (size - known)) + size * model.fanin_area;
    for (uint32_t pin = 0; pin < size; pin++) {
      price->delays[pin] =
          wire + (library ? library->delays[known][min_u32(pin, known - 1)] : COST_UNIT);
      model.sorts_pins |= price->delays[pin] != price->delays[0];
    }
  }
  return model;
}

// The outputs of one cell share its area. The pins for which a price has no room count as its last.
DelayModel model_of_cells(Scope *scope, const CellLibrary *library) {
  DelayModel model = {NEW_ZEROED(scope, Price, library->function_count), 1, CELL_FANIN_AREA, false};
  double load = library_typical_load(library);
  for (uint32_t function = 0; function < library->function_count; function++) {
    const Cell *cell = library_cell_of(library, function);
    Price *price = &model.prices[function];
    price->area = cell_area(cell) / (cell->pin_count - cell->input_count) +
                  cell->input_count * model.fanin_area;
    for (uint32_t i = 0; i < cell->input_count; i++) {
      Time *delay = &price->delays[min_u32(i, TABLE_MOST_INPUTS - 1)];
      *delay = max_i64(*delay, cell_arc_delay(library->functions[function].arcs[i], load));
    }
  }
  return model;
}
