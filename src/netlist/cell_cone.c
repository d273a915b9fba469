#include "netlist/cell_cone.h"

CellCones cell_cones_new(Scope *scope, const CellLibrary *library) {
  CellCones cones = {library, NEW_ZEROED(scope, Vec, library->cell_count), vec_new(scope),
                     NEW_ZEROED(scope, Lit, library->logic->count)};
  vec_fill(&cones.visitors, library->logic->count, NOT_FOUND);
  return cones;
}

static void visit(CellCones *cones, uint32_t cell, Lit lit) {
  Node node = lit_node(lit);
  if (cones->visitors.at[node] != cell && circuit_is_gate(cones->library->logic, node))
    vec_push(&cones->gates[cell], node);
  cones->visitors.at[node] = cell;
}

static const Vec *gates_of(CellCones *cones, const Cell *cell) {
  const Circuit *logic = cones->library->logic;
  uint32_t number = (uint32_t)(cell - cones->library->cells);
  Vec *gates = &cones->gates[number], spare = vec_new(cones->visitors.scope);
  if (gates->scope)
    return gates;
  *gates = spare;
  for (uint32_t i = 0; i < cell->pin_count - cell->input_count; i++)
    visit(cones, number, logic->outputs.at[cell->first_function + i]);
  for (uint32_t i = 0; i < gates->count; i++)
    for (int side = 0; side < 2; side++)
      visit(cones, number, circuit_fanin(logic, gates->at[i], side));
  vec_sort(gates, &spare);
  scope_free(spare.at);
  return gates;
}

void cell_cones_copy(CellCones *cones, const Cell *cell, Lit *pins, AddGate *add, void *graph) {
  const Circuit *logic = cones->library->logic;
  const Vec *gates = gates_of(cones, cell);
  Lit *images = cones->images;
  for (uint32_t i = 0; i < min_u32(cell->input_count, logic->inputs.count); i++)
    images[logic->inputs.at[i]] = pins[i];
  for (uint32_t i = 0; i < gates->count; i++)
    images[gates->at[i]] = add(graph, lit_map(images, circuit_fanin(logic, gates->at[i], 0)),
                               lit_map(images, circuit_fanin(logic, gates->at[i], 1)));
  for (uint32_t i = cell->input_count; i < cell->pin_count; i++)
    pins[i] = lit_map(images, logic->outputs.at[cell->first_function + i - cell->input_count]);
}
