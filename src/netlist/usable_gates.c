#include "netlist/usable_gates.h"

typedef enum { KIND_INVERTER, KIND_AND, KIND_XOR, KIND_OTHER, KIND_COUNT } GateKind;

// A function of two inputs is known by the first four bits of its table.
enum { SMALL_ROWS = 4, SMALL_FUNCTIONS = 16, SMALL_NOT = 0x5, SMALL_XOR = 0x6, SMALL_XNOR = 0x9 };
enum { TIE_BITS = 2, TIE_CHOICES = 4 };

static GateKind kind_of(const UsableGate *gate) {
  uint32_t small = gate->table % SMALL_FUNCTIONS;
  if (gate->input_count == 1)
    return small == SMALL_NOT ? KIND_INVERTER : KIND_OTHER;
  if (gate->input_count != 2)
    return KIND_OTHER;
  if (small == SMALL_XOR || small == SMALL_XNOR)
    return KIND_XOR;
  return __builtin_parity(small) ? KIND_AND : KIND_OTHER;
}

static bool depends_on_all(uint64_t table, uint32_t inputs) {
  for (uint32_t i = 0; i < inputs; i++)
    if (!((table ^ table << (1U << i)) & cell_input_table(i)))
      return false;
  return true;
}

static bool is_usable(const Cell *cell) {
  return !cell->dont_use && cell->input_count <= CELL_TABLE_INPUTS;
}

// Each two bits of `choice` tie one input of the cell.
static UsableGate tied_gate(const CellLibrary *library, uint32_t function, uint32_t choice) {
  static const uint8_t ties[TIE_CHOICES] = {0, 1, TIED_TO_0, TIED_TO_1};
  static const uint8_t rows_set[TIE_CHOICES] = {0xa, 0xc, 0x0, 0xf};
  UsableGate gate = {.function = function};
  uint32_t minterms[SMALL_ROWS] = {0};
  for (uint32_t i = 0; i < library_cell_of(library, function)->input_count; i++) {
    uint32_t tie = (choice >> TIE_BITS * i) % TIE_CHOICES;
    gate.ties[i] = ties[tie];
    if (ties[tie] < TIED_TO_0)
      gate.input_count = max_u32(gate.input_count, tie + 1);
    for (uint32_t row = 0; row < SMALL_ROWS; row++)
      minterms[row] |= (rows_set[tie] >> row & 1U) << i;
  }
  for (uint32_t row = 0; row < SMALL_ROWS; row++)
    gate.table |= (library->functions[function].table >> minterms[row] & 1) << row;
  gate.table *= UINT64_MAX / (SMALL_FUNCTIONS - 1);
  return gate;
}

// A constant may need a cell of its own, so at equal area tying inputs together is better.
static bool is_cheaper(const CellLibrary *library, const UsableGate *a, const UsableGate *b) {
  double area = library_cell_of(library, a->function)->area;
  double other_area = library_cell_of(library, b->function)->area;
  int more_constants = 0;
  for (uint32_t i = 0; i < CELL_TABLE_INPUTS; i++)
    more_constants += (a->ties[i] >= TIED_TO_0) - (b->ties[i] >= TIED_TO_0);
  return area == other_area ? more_constants < 0 : area < other_area;
}

static void find_kinds(const CellLibrary *library, bool found[KIND_COUNT]) {
  for (uint32_t i = 0; i < library->gate_count; i++)
    found[kind_of(&library->gates[i])] = true;
}

static void add_tied_gates(CellLibrary *library) {
  bool found[KIND_COUNT] = {[KIND_OTHER] = true};
  find_kinds(library, found);
  if (found[KIND_INVERTER] && found[KIND_AND] && found[KIND_XOR])
    return;
  UsableGate best[SMALL_FUNCTIONS] = {0};
  for (uint32_t function = 0; function < library->function_count; function++) {
    const Cell *cell = library_cell_of(library, function);
    for (uint32_t choice = 0; is_usable(cell) && !(choice >> TIE_BITS * cell->input_count);
         choice++) {
      UsableGate gate = tied_gate(library, function, choice);
      UsableGate *rival = &best[gate.table % SMALL_FUNCTIONS];
      if (!found[kind_of(&gate)] && (!rival->input_count || is_cheaper(library, &gate, rival)))
        *rival = gate;
    }
  }
  for (uint32_t i = 0; i < SMALL_FUNCTIONS; i++)
    if (best[i].input_count)
      library->gates[library->gate_count++] = best[i];
}

void library_list_gates(CellLibrary *library) {
  library->gate_count = 0;
  library->gates =
      NEW_ARRAY(library->scope, UsableGate, (size_t)library->function_count + SMALL_FUNCTIONS);
  for (uint32_t i = 0; i < library->function_count; i++) {
    const Cell *cell = library_cell_of(library, i);
    UsableGate gate = {i, cell->input_count, {0, 1, 2, 3, 4, 5}, library->functions[i].table};
    if (is_usable(cell) && cell->pin_count == cell->input_count + 1 &&
        depends_on_all(gate.table, gate.input_count))
      library->gates[library->gate_count++] = gate;
  }
  add_tied_gates(library);
}

void library_check_complete(Scope *scope, const CellLibrary *library) {
  bool found[KIND_COUNT] = {0};
  find_kinds(library, found);
  if (found[KIND_INVERTER] && found[KIND_AND])
    return;
  uint32_t usable = 0, barred = 0, undescribed = 0;
  for (uint32_t i = 0; i < library->cell_count; i++) {
    usable += library->cells[i].is_logic && is_usable(&library->cells[i]);
    barred += library->cells[i].is_logic && library->cells[i].dont_use;
    undescribed += library->cells[i].lacks_function;
  }
  const char *lack = found[KIND_AND]        ? "an inverter"
                     : found[KIND_INVERTER] ? "an AND, OR, NAND or NOR gate"
                                            : "an inverter or an AND, OR, NAND or NOR gate";
  if (undescribed)
    scope_fail(scope, STATUS_BAD_INPUT,
               "the library cannot express all logic: no usable cell makes %s, and %u of its %u "
               "cells have an output without a function, as in a library for timing alone",
               lack, undescribed, library->cell_count);
  scope_fail(scope, STATUS_BAD_INPUT,
             "the library cannot express all logic: no usable cell makes %s, even with tied inputs "
             "(cells: %u; usable, that is logic of up to %d inputs: %u; dont_use: %u)",
             lack, library->cell_count, CELL_TABLE_INPUTS, usable, barred);
}
