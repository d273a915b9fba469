#include "netlist/mapping.h"

#include <string.h>

Mapping *mapping_new(Scope *parent, const CellLibrary *library, uint32_t inputs) {
  Scope *scope = scope_child(parent);
  Mapping *mapping = NEW(scope, Mapping);
  *mapping = (Mapping){.scope = scope, .library = library, .inputs = inputs, .count = inputs + 1};
  mapping->starts = mapping->fanins = mapping->functions = mapping->outputs = vec_new(scope);
  vec_fill(&mapping->starts, (size_t)inputs + 2, 0);
  vec_fill(&mapping->functions, (size_t)inputs + 1, 0);
  vec_reserve(&mapping->fanins, 1);
  return mapping;
}

void mapping_release(Mapping *mapping) {
  scope_release(mapping->scope);
}

static Lit add_node(Mapping *mapping, const Lit *fanins, uint32_t count, uint32_t function) {
  if (mapping->count == NODE_LIMIT)
    scope_fail(mapping->scope, STATUS_NO_MEMORY, "out of memory: more than %d nodes", NODE_LIMIT);
  vec_append(&mapping->fanins, fanins, count);
  vec_push(&mapping->starts, mapping->fanins.count);
  vec_push(&mapping->functions, function);
  return lit_of(mapping->count++);
}

Lit mapping_add_table(Mapping *mapping, const Lit *fanins, uint32_t count, const Word *table) {
  size_t start = mapping->table_count, words = table_words(count);
  mapping->tables = scope_reserve(mapping->scope, mapping->tables, &mapping->table_capacity,
                                  start + words, sizeof(Word));
  memcpy(mapping->tables + start, table, words * sizeof(Word));
  mapping->table_count += words;
  return add_node(mapping, fanins, count, (uint32_t)start);
}

Lit mapping_add_cell(Mapping *mapping, uint32_t function, const Lit *fanins) {
  return add_node(mapping, fanins, library_cell_of(mapping->library, function)->input_count,
                  function);
}

Lit mapping_add_cell_output(Mapping *mapping, uint32_t function) {
  uint32_t count = mapping_fanin_count(mapping, mapping->count - 1);
  vec_reserve(&mapping->fanins, (size_t)mapping->fanins.count + count); // They must not move.
  return add_node(mapping, mapping_fanins(mapping, mapping->count - 1), count,
                  function | SAME_INSTANCE);
}

bool mapping_has_all_tables(const Mapping *mapping) {
  for (Node gate = mapping->inputs + 1; gate < mapping->count; gate++)
    if (!mapping_has_table(mapping, gate))
      return false;
  return true;
}

LocalFunction mapping_local_function(const Mapping *mapping, Node gate) {
  LocalFunction function = {.count = mapping_fanin_count(mapping, gate)};
  memcpy(function.inputs, mapping_fanins(mapping, gate), function.count * sizeof(Lit));
  function.truth =
      mapping->library
          ? truth_of_table(&mapping->library->functions[mapping_function(mapping, gate)].table, 1)
          : truth_of_table(mapping_table(mapping, gate), table_words(function.count));
  return function;
}

Lit mapping_copy_gate(Mapping *to, const Mapping *from, Node gate, const Lit *images) {
  uint32_t count = mapping_fanin_count(from, gate);
  const Lit *fanins = mapping_fanins(from, gate);
  Lit copy = from->library ? add_node(to, fanins, count, from->functions.at[gate])
                           : mapping_add_table(to, fanins, count, mapping_table(from, gate));
  for (uint32_t at = to->fanins.count - count; at < to->fanins.count; at++)
    to->fanins.at[at] = lit_map(images, to->fanins.at[at]);
  return copy;
}
