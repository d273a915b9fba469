// What may take a cell's place: its other sizes, and the other orders of its pins. Also what the
// library has to repeat a signal. It does not change once it is made, so threads may share it.
#pragma once

#include "timing/loaded/model.h"

// A cell with the same function as another, over that one's inputs in some order.
typedef struct {
  uint32_t function;
  uint8_t inputs[CELL_TABLE_INPUTS]; // per input of this cell: the other's
} Variant;

typedef struct {
  const Variant *sizes; // that may be used and are worth it, the smallest first
  const Variant *swaps; // of the same cell
  uint32_t size_count, swap_count;
  // The area of its cell, with a little for its leakage, so that this decides between equals.
  float area;
} Variants;

typedef struct {
  const LoadedModel *model;
  Variants *variants; // per function; only cells of one output with a table have any
  float unit_area;    // of the smallest inverter
  // Typical of the library's small gates: an input's capacitance with its wire, an output's slew,
  // and the delay that a gate adds per load, by way of its slew too.
  float typical_load, typical_slew, typical_resistance;
  uint32_t inverter, buffer; // for some ten sinks; either may be NOT_FOUND
} Sizes;

// `library` says which cells may be used.
const Sizes *sizes_new(Scope *scope, const LoadedModel *model, const CellLibrary *library);

// The mean over both edges of the delay from one input, at a typical slew, and of what the output's
// slew adds to the delay of the next cell.
float sizes_stage_delay(const Sizes *sizes, uint32_t function, uint32_t input, float load);
