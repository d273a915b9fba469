// A library of standard cells, as Liberty and genlib files describe one. It does not change once
// it has been read, so threads may share it.
#pragma once

#include "aig/circuit.h"
#include "netlist/cell_tables.h"
#include "netlist/names.h"
#include "netlist/port.h"

// A function of up to this many inputs has a truth table, and can be chosen by the mapper.
enum { CELL_TABLE_INPUTS = 6 };

typedef enum { PIN_INPUT, PIN_OUTPUT, PIN_INOUT } PinDirection;

typedef struct {
  const char *name;
  PinDirection direction;
  Shape shape;
  float capacitance; // in the library's unit; genlib's input load
  uint32_t position; // among the cell's pins, in the order of its file
  bool is_clock;
  bool is_sampled; // an input that reaches no output without a clock edge
  bool may_float;  // an output with three states, or an open drain or source
  PinRatings ratings;
} CellPin;

typedef struct {
  const char *name;
  double area, leakage;
  // Whether every output is a function of the inputs alone. Flip-flops, latches, three-state
  // cells, clock gates and macros are not logic, and have no functions.
  bool is_logic;
  bool lacks_function; // it is not logic only because an output has no function
  bool dont_use;
  bool dont_touch; // its instances stay, even if it is logic
  CellPin *pins;   // no power pins; for logic the inputs come first, then the outputs
  uint32_t pin_count, input_count;
  uint32_t first_function;  // for logic: one per output pin, in the pins' order
  const Circuit *behaviour; // for others, if Liberty tells it; see netlist/behaviour.h
} Cell;

// The delay from an input to an output, as a line through the timing tables at a typical slew.
typedef struct {
  float intrinsic; // in the library's time unit
  float slope;     // the same, per unit of capacitance on the output
} CellArc;

// One output of a cell that is logic.
typedef struct {
  uint32_t cell, pin;
  // Input i is bit i of the minterm, and the table repeats to fill the word. Only for cells of up
  // to CELL_TABLE_INPUTS inputs.
  uint64_t table;
  CellArc *arcs; // per input
} CellFunction;

enum { TIED_TO_0 = CELL_TABLE_INPUTS, TIED_TO_1 };

// A way to use a function: as it is, or with its cell's inputs tied together or to constants.
typedef struct {
  uint32_t function, input_count;
  uint8_t ties[CELL_TABLE_INPUTS]; // per input of the cell: the gate's input, or TIED_TO_0 or _1
  uint64_t table;                  // over the gate's inputs, and it depends on each of them
} UsableGate;

typedef struct CellLibrary {
  Scope *scope;                    // its own
  const struct CellLibrary *whole; // itself, or the library of which this one bars more cells
  Cell *cells;
  CellFunction *functions;
  uint32_t cell_count, function_count;
  NameTable names;       // numbered as the cells
  const char *time_unit; // such as "1ns"; "" for genlib
  double load_unit;      // in farads; 0 for genlib
  Circuit *logic;        // output f is function f, and input i stands for input i of its cell
  NameTable power_pins;  // of all cells
  UsableGate *gates;     // see netlist/usable_gates.h
  uint32_t gate_count;
  CellTables timing;
  uint64_t *tables; // of the first `table_count` nodes of `logic`
  Node table_count;
  size_t cell_capacity, function_capacity, table_capacity;
} CellLibrary;

// For readers: add each cell, then its functions in the order of their pins.
CellLibrary *library_new(Scope *parent);
// A copy that ends in NUL and lives as long as the library.
const char *library_keep(CellLibrary *library, Span text);
// What a function is built on in `logic`.
Lit library_input(CellLibrary *library, uint32_t index);
// The name is new. Copies the pins, inputs first. The result is valid until the next cell is added.
Cell *library_add_cell(CellLibrary *library, Span name, double area, const CellPin *pins,
                       uint32_t pin_count);
// Takes back the last cell, with its functions.
void library_drop_last_cell(CellLibrary *library);
// Makes the last cell logic, and gives its next output a function. Returns the arcs, all zero.
CellArc *library_add_function(CellLibrary *library, Lit function);
// The truth table of a literal of `logic`. Inputs beyond CELL_TABLE_INPUTS get arbitrary values.
uint64_t library_table(CellLibrary *library, Lit function);

// The pin's index in the cell, or NOT_FOUND.
uint32_t cell_find_pin(const Cell *cell, Span name);

// The table of input `index`, which is below CELL_TABLE_INPUTS.
static inline uint64_t cell_input_table(uint32_t index) {
  return ~(UINT64_MAX / (((uint64_t)1 << (1U << index)) + 1));
}

// The cell's index, or NOT_FOUND.
static inline uint32_t library_find(const CellLibrary *library, Span name) {
  return names_find(&library->names, name);
}

static inline const Cell *library_cell_of(const CellLibrary *library, uint32_t function) {
  return &library->cells[library->functions[function].cell];
}
