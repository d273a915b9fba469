// Building a netlist of tables or cells in memory, and reading one back.
#include "api/netlist.h"

#include "netlist/mapping_logic.h"

#include <string.h>

typedef struct {
  simresub_netlist *handle;
  const Lit *inputs;
  uint32_t count;
  const Word *table;
  const simresub_library *library;
  const char *cell;
  Lit result;
} Addition;

// The first gate turns the ports so far into a mapping, in which they keep their literals.
static Mapping *mapping_to_extend(simresub_netlist *handle, const simresub_library *library) {
  Netlist *netlist = handle->netlist;
  const Circuit *logic = netlist->logic;
  const CellLibrary *cells = library ? library->cells : NULL;
  if (circuit_gate_count(logic) && !handle->images.count)
    scope_fail(handle->root, STATUS_BAD_USAGE, "tables and cells cannot be added to AND gates");
  if (!handle->images.count) {
    netlist_drop_mapping(handle);
    netlist_use_library(handle, library);
    for (Node node = 0; node < logic->count; node++)
      vec_push(&handle->images, lit_of(node));
    netlist->mapping = mapping_new(netlist->scope, cells, logic->inputs.count);
    for (uint32_t i = 0; i < logic->outputs.count; i++)
      vec_push(&netlist->mapping->outputs, netlist_image(handle, logic->outputs.at[i]));
  }
  if (netlist->mapping->library != cells)
    scope_fail(handle->root, STATUS_BAD_USAGE,
               "a mapped netlist has either tables or the cells of one library");
  return netlist->mapping;
}

static void check_inputs(const Addition *addition) {
  if (addition->count && !addition->inputs)
    scope_fail(addition->handle->root, STATUS_BAD_USAGE, "the argument 'inputs' is NULL");
  for (uint32_t i = 0; i < addition->count; i++)
    netlist_image(addition->handle, addition->inputs[i]);
}

// Gives the mapping's last node its AND gates, by way of a mapping of that gate alone.
static void add_image(simresub_netlist *handle) {
  const Mapping *mapping = handle->netlist->mapping;
  Node gate = mapping->count - 1;
  uint32_t count = mapping_fanin_count(mapping, gate);
  if (!handle->formulas)
    handle->formulas = formulas_new(handle->root);
  Mapping *alone = mapping_new(handle->root, mapping->library, count);
  Lit *inputs = NEW_ARRAY(alone->scope, Lit, count),
      *images = NEW_ARRAY(alone->scope, Lit, count + 2);
  for (uint32_t i = 0; i < count; i++) {
    inputs[i] = lit_of(1 + i);
    images[1 + i] = netlist_image(handle, mapping_fanins(mapping, gate)[i]);
  }
  if (mapping->library)
    mapping_add_cell(alone, mapping_function(mapping, gate), inputs);
  else
    mapping_add_table(alone, inputs, count, mapping_table(mapping, gate));
  mapping_add_logic(handle->netlist->logic, alone, handle->formulas, images);
  vec_push(&handle->images, images[count + 1]);
  mapping_release(alone);
}

// The caller's arrays may be a gate's own, which adding a gate can move.
static Lit *copy_inputs(const Addition *addition) {
  Lit *copy = NEW_ARRAY(addition->handle->root, Lit, addition->count);
  for (uint32_t i = 0; i < addition->count; i++)
    copy[i] = addition->inputs[i];
  return copy;
}

static void add_table(Scope *root, void *argument) {
  Addition *addition = argument;
  uint32_t count = addition->count;
  if (!addition->table)
    scope_fail(root, STATUS_BAD_USAGE, "the argument 'table' is NULL");
  if (count > TABLE_MOST_INPUTS)
    scope_fail(root, STATUS_BAD_USAGE, "a table has at most %d inputs, not %u", TABLE_MOST_INPUTS,
               count);
  Mapping *mapping = mapping_to_extend(addition->handle, NULL);
  check_inputs(addition);
  Word table[TABLE_MOST_WORDS];
  memcpy(table, addition->table, table_words(count) * sizeof(Word));
  for (uint32_t variable = count; variable < VARIABLES_IN_WORD; variable++) {
    table[0] &= ~table_variable(variable, 0);
    table[0] |= table[0] << (1U << variable);
  }
  Lit *inputs = copy_inputs(addition);
  addition->result = mapping_add_table(mapping, inputs, count, table);
  scope_free(inputs);
  add_image(addition->handle);
}

static const Cell *named_cell(Scope *root, const Addition *addition) {
  if (!addition->library || !addition->cell)
    scope_fail(root, STATUS_BAD_USAGE, "the argument '%s' is NULL",
               addition->cell ? "library" : "cell");
  const CellLibrary *cells = addition->library->cells;
  uint32_t index = library_find(cells, span_of(addition->cell));
  const Cell *cell = index == NOT_FOUND ? NULL : &cells->cells[index];
  if (!cell || !cell->is_logic || cell->pin_count == cell->input_count)
    scope_fail(root, STATUS_BAD_USAGE, "the library has no combinational cell '%s'",
               addition->cell);
  if (cell->input_count != addition->count)
    scope_fail(root, STATUS_BAD_USAGE, "the cell '%s' has %u inputs, not %u", cell->name,
               cell->input_count, addition->count);
  return cell;
}

static void add_cell(Scope *root, void *argument) {
  Addition *addition = argument;
  const Cell *cell = named_cell(root, addition);
  Mapping *mapping = mapping_to_extend(addition->handle, addition->library);
  check_inputs(addition);
  Lit *inputs = copy_inputs(addition);
  addition->result = mapping_add_cell(mapping, cell->first_function, inputs);
  scope_free(inputs);
  add_image(addition->handle);
  for (uint32_t output = 1; output < cell->pin_count - cell->input_count; output++) {
    mapping_add_cell_output(mapping, cell->first_function + output);
    add_image(addition->handle);
  }
}

simresub_literal simresub_add_table(simresub_netlist *netlist, const simresub_literal *inputs,
                                    uint32_t count, const uint64_t *table) {
  Addition addition = {netlist, inputs, count, .table = table};
  return netlist_build(netlist, add_table, &addition) ? addition.result : LIT_NONE;
}

simresub_literal simresub_add_cell(simresub_netlist *netlist, const simresub_library *library,
                                   const char *cell, const simresub_literal *inputs,
                                   uint32_t count) {
  Addition addition = {netlist, inputs, count, .library = library, .cell = cell};
  return netlist_build(netlist, add_cell, &addition) ? addition.result : LIT_NONE;
}

// A failed building call may have left the mapping half changed.
static const Mapping *mapping_of(const simresub_netlist *handle) {
  return handle && handle->spoiled.status == STATUS_OK ? handle->netlist->mapping : NULL;
}

uint32_t simresub_mapped_node_count(const simresub_netlist *netlist) {
  return mapping_of(netlist) ? mapping_of(netlist)->count : 0;
}

bool simresub_mapped_gate(const simresub_netlist *netlist, uint32_t node, simresub_gate *gate) {
  const Mapping *mapping = mapping_of(netlist);
  if (!mapping || node >= mapping->count || !mapping_is_gate(mapping, node))
    return false;
  if (!gate)
    return true;
  *gate = (simresub_gate){mapping_fanins(mapping, node), mapping_fanin_count(mapping, node),
                          .same_instance = mapping_shares_instance(mapping, node)};
  if (!mapping->library) {
    gate->table = mapping_table(mapping, node);
    return true;
  }
  const CellFunction *function = &mapping->library->functions[mapping_function(mapping, node)];
  const Cell *cell = &mapping->library->cells[function->cell];
  gate->table = mapping_has_table(mapping, node) ? &function->table : NULL;
  gate->cell = cell->name;
  gate->pin = cell->pins[function->pin].name;
  return true;
}

simresub_literal simresub_mapped_port(const simresub_netlist *netlist, simresub_port_kind kind,
                                      uint32_t index) {
  if (!mapping_of(netlist) || simresub_port_literal(netlist, kind, index) == LIT_NONE)
    return LIT_NONE;
  uint32_t position = netlist_position(netlist->netlist, (Port){(PortKind)kind, index});
  return port_is_source((PortKind)kind) ? lit_of(1 + position)
                                        : mapping_of(netlist)->outputs.at[position];
}

simresub_literal simresub_mapped_next(const simresub_netlist *netlist, uint32_t index) {
  if (!mapping_of(netlist) || index >= simresub_port_count(netlist, SIMRESUB_LATCH))
    return LIT_NONE;
  return mapping_of(netlist)->outputs.at[netlist->netlist->latches[index].next];
}
