// Logic as a network of look-up tables or of library cells, at rest: it only grows, and every node
// comes after its fanins. Node 0 is constant false and nodes 1 to `inputs` are the inputs.
//
// A signal is a literal that is never complemented, except that LIT_TRUE is the constant.
#pragma once

#include "netlist/function.h"
#include "netlist/library.h"

enum { TABLE_MOST_INPUTS = TRUTH_VARIABLES, TABLE_MOST_WORDS = TRUTH_WORDS };

typedef struct {
  Scope *scope;               // its own, a child of the one given to mapping_new
  const CellLibrary *library; // NULL for look-up tables; it must outlive the mapping
  uint32_t inputs;
  Node count;
  Vec starts;    // per node, and one more: where its fanins begin
  Vec fanins;    // signals
  Vec functions; // per node: its function in the library, or where its table begins
  Word *tables;
  size_t table_count, table_capacity;
  Vec outputs; // signals
} Mapping;

Mapping *mapping_new(Scope *parent, const CellLibrary *library, uint32_t inputs);
void mapping_release(Mapping *mapping);

// Fanin i is bit i of the minterm. A table of under six inputs repeats to fill its word.
Lit mapping_add_table(Mapping *mapping, const Lit *fanins, uint32_t count, const Word *table);
// Adds an instance of the function's cell, with a fanin for each of its inputs.
Lit mapping_add_cell(Mapping *mapping, uint32_t function, const Lit *fanins);
// Adds another output of the instance that was added last.
Lit mapping_add_cell_output(Mapping *mapping, uint32_t function);

enum { SAME_INSTANCE = 1 << 30 }; // in `functions`

static inline bool mapping_is_gate(const Mapping *mapping, Node node) {
  return node > mapping->inputs;
}
static inline uint32_t mapping_fanin_count(const Mapping *mapping, Node node) {
  return mapping->starts.at[node + 1] - mapping->starts.at[node];
}
static inline const Lit *mapping_fanins(const Mapping *mapping, Node node) {
  return mapping->fanins.at + mapping->starts.at[node];
}
static inline const Word *mapping_table(const Mapping *mapping, Node node) {
  return mapping->tables + mapping->functions.at[node];
}
static inline uint32_t mapping_function(const Mapping *mapping, Node node) {
  return mapping->functions.at[node] & ~(uint32_t)SAME_INSTANCE;
}
// Whether the node is a further output of the cell instance of the node before it.
static inline bool mapping_shares_instance(const Mapping *mapping, Node node) {
  return mapping->library && mapping->functions.at[node] & SAME_INSTANCE;
}

// Whether the gate is a table, or a cell that is narrow enough to have one.
static inline bool mapping_has_table(const Mapping *mapping, Node gate) {
  return !mapping->library || mapping_fanin_count(mapping, gate) <= CELL_TABLE_INPUTS;
}
bool mapping_has_all_tables(const Mapping *mapping);
// Of a gate that has a table.
LocalFunction mapping_local_function(const Mapping *mapping, Node gate);
// Adds a gate like this one of `from`. `images` has a signal of `to` for each of its fanins' nodes.
Lit mapping_copy_gate(Mapping *to, const Mapping *from, Node gate, const Lit *images);
