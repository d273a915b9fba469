// XAIGER's record 'm': look-up tables, each as a root and leaves among the AND gates. A table's
// function is that of the gates between them, and its leaves are in the order of its pins.
#pragma once

#include "io/stream/sink.h"
#include "netlist/mapping.h"

// NULL unless the record's tables have up to TABLE_MOST_INPUTS leaves and cover all outputs. The
// logic has the file's numbering. `work` lends memory.
Mapping *xaiger_read_tables(Scope *parent, Scope *work, Span payload, const Circuit *logic);

typedef struct {
  Circuit *logic;
  Vec tables; // for each: its root, the number of its leaves, and those
  uint32_t count, largest;
} TableGates;

// Gates for a mapping of tables. No two tables share one, and each root is a gate.
TableGates xaiger_table_gates(Scope *scope, const Mapping *mapping);
