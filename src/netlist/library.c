#include "netlist/library.h"

#include "base/random.h"

#include <string.h>

CellLibrary *library_new(Scope *parent) {
  Scope *scope = scope_child(parent);
  CellLibrary *library = NEW(scope, CellLibrary);
  *library = (CellLibrary){.scope = scope,
                           .whole = library,
                           .names = names_new(scope),
                           .time_unit = "",
                           .logic = circuit_new(scope),
                           .power_pins = names_new(scope)};
  return library;
}

const char *library_keep(CellLibrary *library, Span text) {
  return memcpy(NEW_ZEROED(library->scope, char, text.size + 1), text.at, text.size);
}

Lit library_input(CellLibrary *library, uint32_t index) {
  while (library->logic->inputs.count <= index)
    circuit_add_input(library->logic);
  return lit_of(library->logic->inputs.at[index]);
}

Cell *library_add_cell(CellLibrary *library, Span name, double area, const CellPin *pins,
                       uint32_t pin_count) {
  library->cells = scope_reserve(library->scope, library->cells, &library->cell_capacity,
                                 (size_t)library->cell_count + 1, sizeof(Cell));
  names_add(&library->names, name);
  Cell *cell = &library->cells[library->cell_count++];
  *cell = (Cell){.name = library_keep(library, name),
                 .area = area,
                 .pins = NEW_ARRAY(library->scope, CellPin, pin_count),
                 .pin_count = pin_count,
                 .first_function = library->function_count};
  for (uint32_t i = 0; i < pin_count; i++)
    cell->input_count += pins[i].direction == PIN_INPUT;
  for (uint32_t i = 0, input = 0, other = cell->input_count; i < pin_count; i++) {
    CellPin *pin = &cell->pins[pins[i].direction == PIN_INPUT ? input++ : other++];
    *pin = pins[i];
    pin->position = i;
  }
  return cell;
}

void library_drop_last_cell(CellLibrary *library) {
  library->function_count = library->cells[--library->cell_count].first_function;
  library->logic->outputs.count = library->function_count;
  names_drop_last(&library->names);
}

static uint64_t table_of(const uint64_t *tables, Lit lit) {
  return lit_negated(lit) ? ~tables[lit_node(lit)] : tables[lit_node(lit)];
}

static uint64_t input_values(uint32_t index) {
  return index < CELL_TABLE_INPUTS ? cell_input_table(index) : random_mix(index);
}

uint64_t library_table(CellLibrary *library, Lit function) {
  const Circuit *logic = library->logic;
  uint64_t *tables = library->tables = scope_reserve(
      library->scope, library->tables, &library->table_capacity, logic->count, sizeof *tables);
  for (Node node = library->table_count; node < logic->count; node++) {
    if (circuit_is_gate(logic, node))
      tables[node] = table_of(tables, circuit_fanin(logic, node, 0)) &
                     table_of(tables, circuit_fanin(logic, node, 1));
    else
      tables[node] = node ? input_values(circuit_input_index(logic, node)) : 0;
  }
  library->table_count = logic->count;
  return table_of(tables, function);
}

CellArc *library_add_function(CellLibrary *library, Lit function) {
  library->functions =
      scope_reserve(library->scope, library->functions, &library->function_capacity,
                    (size_t)library->function_count + 1, sizeof(CellFunction));
  Cell *cell = &library->cells[library->cell_count - 1];
  cell->is_logic = true;
  if (cell->input_count)
    library_input(library, cell->input_count - 1);
  vec_push(&library->logic->outputs, function);
  CellArc *arcs = NEW_ZEROED(library->scope, CellArc, cell->input_count);
  uint32_t index = library->function_count++;
  library->functions[index] =
      (CellFunction){.cell = library->cell_count - 1,
                     .pin = cell->input_count + index - cell->first_function,
                     .table = library_table(library, function),
                     .arcs = arcs};
  return arcs;
}

uint32_t cell_find_pin(const Cell *cell, Span name) {
  for (uint32_t i = 0; i < cell->pin_count; i++)
    if (strncmp(cell->pins[i].name, name.at, name.size) == 0 && !cell->pins[i].name[name.size])
      return i;
  return NOT_FOUND;
}
