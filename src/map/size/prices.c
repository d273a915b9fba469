#include "map/size/prices.h"

#include "timing/loaded/analysis.h"

// In typical pins. Buffers keep the load of most cells near this.
static const float MAPPED_FANOUT = 2;

// The sweeps give the latest signal the fastest pin, so pins that can be exchanged share a delay.
static void even_out(const Variants *variants, uint32_t count, float *delays) {
  enum { ROUNDS = 3 };
  for (int round = 0; round < ROUNDS; round++)
    for (uint32_t swap = 0; swap < variants->swap_count; swap++)
      for (uint32_t i = 0; i < count; i++) {
        float *other = &delays[variants->swaps[swap].inputs[i]];
        delays[i] = *other = (delays[i] + *other) / 2;
      }
}

Target *target_of_sized_cells(Scope *scope, const CellLibrary *library, const Sizes *sizes) {
  const TimedCells *cells = sizes->model->cells;
  DelayModel model = model_of_cells(scope, library);
  for (uint32_t function = 0; function < library->function_count; function++) {
    const TimedFunction *timed = &cells->functions[function];
    if (timed->input_count > CELL_TABLE_INPUTS)
      continue;
    float delays[CELL_TABLE_INPUTS];
    for (uint32_t i = 0; i < timed->input_count; i++) {
      float own[EDGES];
      load_with_wire(cells, &timed->inputs[i].load, own);
      delays[i] = sizes_stage_delay(sizes, function, i, MAPPED_FANOUT * sizes->typical_load) +
                  sizes->typical_resistance * ((own[RISE] + own[FALL]) / 2 - sizes->typical_load);
    }
    even_out(&sizes->variants[function], timed->input_count, delays);
    for (uint32_t i = 0; i < timed->input_count; i++)
      model.prices[function].delays[i] = loaded_time(max_float(delays[i], 0));
  }
  return target_of_priced_cells(scope, library, model);
}
